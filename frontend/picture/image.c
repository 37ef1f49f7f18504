#include "frontend/picture/image.h"

#include "traces/io/output_file.h"

#include <png.h>
#include <stdlib.h>

bool image_create(struct image *image, int width, int height, struct error *error)
{
    *image = (struct image){0};
    if (width < 1 || height < 1 || width > IMAGE_SIDE_LIMIT || height > IMAGE_SIDE_LIMIT) {
        return fail(error, "a picture of %dx%d pixels: each side must be from 1 to %d", width, height,
                    IMAGE_SIDE_LIMIT);
    }
    *image = (struct image){calloc((size_t)width * (size_t)height, sizeof(uint32_t)), width, height, width};
    return image->pixels || fail(error, "out of memory");
}

void image_destroy(struct image *image)
{
    free(image->pixels);
    *image = (struct image){0};
}

void image_fill(const struct image *image, uint32_t color)
{
    for (int y = 0; y < image->height; y++) {
        uint32_t *row = image_row(image, y);
        for (int x = 0; x < image->width; x++) {
            row[x] = color;
        }
    }
}

bool image_write_png(const struct image *image, FILE *stream, struct error *error)
{
    uint8_t *bytes = malloc((size_t)image->width * (size_t)image->height * 3);
    if (!bytes) {
        return fail(error, "out of memory");
    }
    uint8_t *next = bytes;
    for (int y = 0; y < image->height; y++) {
        const uint32_t *row = image_row(image, y);
        for (int x = 0; x < image->width; x++) {
            *next++ = (uint8_t)(row[x] >> 16);
            *next++ = (uint8_t)(row[x] >> 8);
            *next++ = (uint8_t)row[x];
        }
    }
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->width,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGB};
    const bool is_written = png_image_write_to_stdio(&png, stream, 0, bytes, 0, NULL);
    free(bytes);
    return is_written || ferror(stream) || fail(error, "cannot make the PNG: %s", png.message);
}

bool image_save_png(const struct image *image, const char *path, struct error *error)
{
    struct output_file file;
    return output_open(&file, path, error) && output_finish(&file, image_write_png(image, file.stream, error), error);
}
