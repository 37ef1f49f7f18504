#include "frontend/picture/canvas.h"

/* A picture of no stated size is drawn at this pitch, or smaller if it would pass the longest side. */
#define USUAL_PITCH 40
#define USUAL_LONGEST_SIDE 1600

bool option_exposure(const struct arguments *arguments, sim_time *exposure, struct error *error)
{
    const char *text = option_value(arguments, "exposure");
    if (!option_quantity(arguments, "exposure", QUANTITY_TIME, exposure, error)) {
        return false;
    }
    return !text || (*exposure > 0 && *exposure <= EXPOSURE_LIMIT) ||
           fail(error, "--exposure %s: give a time from 1ns to %s", text,
                quantity_exact(QUANTITY_TIME, EXPOSURE_LIMIT).text);
}

bool option_look(const struct arguments *arguments, struct look *look, struct error *error)
{
    double gain = 1;
    *look = (struct look){0};
    const char *size = option_value(arguments, "size");
    if (size && !size_parse(size, IMAGE_SIDE_LIMIT, &look->size.width, &look->size.height)) {
        return fail(error, "--size %s: give pixels from 1 to %d, as 640 or 640x360", size, IMAGE_SIDE_LIMIT);
    }
    const bool is_valid = option_factor(arguments, "gain", 0.01, 10000, &gain, error);
    look->gain = (float)gain;
    return is_valid;
}

static int scaled_side(int side, int numerator, int denominator)
{
    const uint64_t scaled = scale_up((uint64_t)side, (uint64_t)numerator, (uint64_t)denominator);
    return scaled > IMAGE_SIDE_LIMIT ? IMAGE_SIDE_LIMIT : (int)scaled;
}

static struct size choose_size(const struct renderer *renderer, struct look look)
{
    const struct size asked = look.size;
    const struct size usual = renderer_size_at(renderer, look.pitch ? look.pitch : USUAL_PITCH);
    const int longest = usual.width > usual.height ? usual.width : usual.height;
    if (asked.width) {
        return (struct size){asked.width,
                             asked.height ? asked.height : scaled_side(usual.height, asked.width, usual.width)};
    }
    if (longest <= USUAL_LONGEST_SIDE) {
        return usual;
    }
    return (struct size){scaled_side(usual.width, USUAL_LONGEST_SIDE, longest),
                         scaled_side(usual.height, USUAL_LONGEST_SIDE, longest)};
}

bool canvas_open(struct canvas *canvas, const struct board *board, struct look look, struct error *error)
{
    *canvas = (struct canvas){.renderer = renderer_create(board)};
    if (!canvas->renderer) {
        return fail(error, "out of memory");
    }
    const struct size size = choose_size(canvas->renderer, look);
    renderer_set_gain(canvas->renderer, look.gain);
    return image_create(&canvas->image, size.width, size.height, error) &&
           (renderer_resize(canvas->renderer, size.width, size.height) || fail(error, "out of memory"));
}

void canvas_close(struct canvas *canvas)
{
    renderer_destroy(canvas->renderer);
    image_destroy(&canvas->image);
}
