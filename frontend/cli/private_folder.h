/* A folder for one run of a command, which no other user can enter. */
#ifndef FRONTEND_CLI_PRIVATE_FOLDER_H
#define FRONTEND_CLI_PRIVATE_FOLDER_H

#include "sim/error.h"

/* Short enough for the path of a socket in it. */
#define PRIVATE_FOLDER_SIZE 96

/* All zero is none. Its path is absolute, and needs no quoting in LD_PRELOAD or in a --board value. */
struct private_folder {
    char path[PRIVATE_FOLDER_SIZE];
};

/* In TMPDIR if that gives such a path, and else in /tmp. */
bool private_folder_create(struct private_folder *folder, struct error *error);

/* With all that is in it. */
void private_folder_remove(struct private_folder *folder);

#endif
