#include "archive/hdf5_common.h"

#include <stdio.h>
#include <stdlib.h>

#include "archive/file.h"

void archive_hdf5_start(void) {
    /* No file changes once it has its name, and locks fail on some cluster file systems. */
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
    /* After reading a damaged file, HDF5's own clean-up at exit can complain or crash. */
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

void archive_hdf5_close(hid_t id) {
    if (id >= 0) H5Idec_ref(id);
}

hid_t archive_hdf5_text_type(size_t width) {
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, width ? width : 1);
    H5Tset_strpad(type, H5T_STR_NULLPAD);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

const char *archive_hdf5_version(archive_results *keeper) {
    unsigned major = 0;
    unsigned minor = 0;
    unsigned release = 0;
    archive_hdf5_start();
    H5get_libversion(&major, &minor, &release);
    char text[48];
    snprintf(text, sizeof text, "%u.%u.%u", major, minor, release);
    return archive_keep(keeper, text);
}
