/* What the HDF5 reader and writer share. */
#ifndef VB_ARCHIVE_HDF5_COMMON_H
#define VB_ARCHIVE_HDF5_COMMON_H

#include <hdf5.h>

/* Call before any other use of HDF5. */
void archive_hdf5_start(void);

/* Closes an identifier of any kind. HDF5 calls fail cleanly on the result of a failed one, so a
 * chain of them needs one check at its end. */
void archive_hdf5_close(hid_t id);

/* The type of UTF-8 text that is padded with zeros to `width` bytes. */
hid_t archive_hdf5_text_type(size_t width);

#endif
