/* A file that appears whole or not at all: it is written under a temporary name, then renamed. */
#ifndef TRACES_IO_OUTPUT_FILE_H
#define TRACES_IO_OUTPUT_FILE_H

#include "sim/error.h"

#include <stdio.h>

struct output_file {
    FILE *stream;
    char *path;           /* NULL for standard output */
    char *temporary_path; /* NULL when writing in place, as to a pipe or device */
};

/* NULL or "-" is standard output. A file that the run reads is refused. */
bool output_open(struct output_file *file, const char *path, struct error *error);

/* Closes and renames. On any write error so far it leaves the old file as it was. */
bool output_commit(struct output_file *file, struct error *error);

/* Closes and removes what was written. */
void output_abandon(struct output_file *file);

/* Commits a file that was written whole. Otherwise it abandons it, and leaves the writer's error as it is. */
bool output_finish(struct output_file *file, bool is_whole, struct error *error);

/* Removes an earlier run's output, unless this run reads it. */
bool output_remove(const char *path);

/* Removes the temporary files of all open outputs. Safe in a signal handler. */
void output_remove_temporaries(void);

#endif
