/* Result files in HDF5. */
#ifndef VB_ARCHIVE_FILE_H
#define VB_ARCHIVE_FILE_H

#include "archive/chunks.h"

/* Sets the digest of settled results, and makes the bytes of their file, given all their runs as
 * blocks, whose chunks it uses up. The file is built in memory because HDF5 does not recover from a
 * failed write. The caller frees the blocks and the image, also after a failure. */
vb_status archive_encode(archive_results *results, const archive_blocks *runs, archive_bytes *image,
                         vb_error *error);

/* Reads a file into empty results, which the caller clears, also after a failure. Checks its
 * checksums and structure, but not its digest. A damaged file is VB_IO_ERROR; a missing, foreign
 * or newer one is VB_BAD_INPUT. */
vb_status archive_read(const char *path, archive_results *results, vb_error *error);

/* archive_read for a command that relies on the file: it checks the digest too, and any damage is
 * VB_BAD_INPUT. */
vb_status archive_load(const char *path, archive_results *results, vb_error *error);

/* The version of HDF5 that the program runs with. */
const char *archive_hdf5_version(archive_results *keeper);

#endif
