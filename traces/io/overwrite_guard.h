/* Keeps a command from writing over what it reads. Each reader notes its file here and each output asks here, so no
 * command has to remember it. Files are told apart by inode, whatever their names and links. */
#ifndef TRACES_IO_OVERWRITE_GUARD_H
#define TRACES_IO_OVERWRITE_GUARD_H

#include "sim/error.h"

/* It starts off, since a program that links the library may well rewrite a file that it has read. */
void guard_enable(void);

/* Notes a file that the run reads. */
void guard_protect(const char *path);
void guard_protect_descriptor(int descriptor);

/* For a file that is rewritten on purpose, such as a golden under --update. */
void guard_exempt(const char *path);

/* Fails if the path, which may be NULL, leads to a file that the run reads. */
bool guard_check(const char *path, struct error *error);

#endif
