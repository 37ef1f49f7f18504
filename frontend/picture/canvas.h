/* A renderer with an image of its own, in the size and at the gain that a command line asks for. */
#ifndef FRONTEND_PICTURE_CANVAS_H
#define FRONTEND_PICTURE_CANVAS_H

#include "frontend/cli/command.h"
#include "frontend/picture/render.h"

#define OPTION_GAIN                                                               \
    {                                                                             \
        "gain", 0, "FACTOR", "Draw the LEDs this many times brighter (default 1)" \
    }
#define OPTION_SIZE                                                                              \
    {                                                                                            \
        "size", 0, "WIDTH[xHEIGHT]", "The picture's size in pixels (default: to suit the board)" \
    }

struct look {
    float gain;
    struct size size; /* a side of 0 is chosen to suit the board */
    int pitch;        /* then, the pixels from one LED to the next; 0 for the usual number */
};

bool option_look(const struct arguments *arguments, struct look *look, struct error *error);

/* Leaves `exposure` alone if --exposure was not given. */
bool option_exposure(const struct arguments *arguments, sim_time *exposure, struct error *error);

struct canvas {
    struct renderer *renderer;
    struct image image;
};

/* Call canvas_close afterwards, whatever it returns. */
bool canvas_open(struct canvas *canvas, const struct board *board, struct look look, struct error *error);
void canvas_close(struct canvas *canvas);

#endif
