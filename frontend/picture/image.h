/* Pixels in memory, and as a PNG file. */
#ifndef FRONTEND_PICTURE_IMAGE_H
#define FRONTEND_PICTURE_IMAGE_H

#include "sim/error.h"

#include <stdint.h>
#include <stdio.h>

#define IMAGE_SIDE_LIMIT 8192

/* Each pixel is 0xAARRGGBB in sRGB, as SDL_PIXELFORMAT_ARGB8888. */
struct image {
    uint32_t *pixels;
    int width;
    int height;
    int stride; /* pixels from one row to the next */
};

struct area {
    int x;
    int y;
    int width; /* 0 if the area is empty */
    int height;
};

static inline uint32_t *image_row(const struct image *image, int y)
{
    return image->pixels + (size_t)y * (size_t)image->stride;
}

/* A view that shares the image's pixels. The area must lie inside it. */
static inline struct image image_part(const struct image *image, struct area area)
{
    return (struct image){image_row(image, area.y) + area.x, area.width, area.height, image->stride};
}

bool image_create(struct image *image, int width, int height, struct error *error);
void image_destroy(struct image *image);
void image_fill(const struct image *image, uint32_t color);

/* Alpha is dropped. A failure of the stream itself is left in the stream, for output_commit to report. */
bool image_write_png(const struct image *image, FILE *stream, struct error *error);

/* The file appears whole or not at all. NULL or "-" is standard output. */
bool image_save_png(const struct image *image, const char *path, struct error *error);

#endif
