/* Room on the disk for what would otherwise fill memory. */
#ifndef TRACES_IO_TEMPORARY_FILE_H
#define TRACES_IO_TEMPORARY_FILE_H

#include "sim/error.h"

/* The descriptor of a file with no name, in TMPDIR or else /var/tmp; or -1. `what` it is to hold goes into errors. */
int temporary_file_open(const char *what, struct error *error);

/* Sets the error from errno, after a call on such a file failed. Always false. */
bool temporary_file_fail(const char *what, struct error *error);

#endif
