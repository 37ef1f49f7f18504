/* What `test` and `diff` share: their options, and how those combine with what a frame set remembers. */
#ifndef FRONTEND_GOLDEN_COMPARE_OPTIONS_H
#define FRONTEND_GOLDEN_COMPARE_OPTIONS_H

#include "frontend/cli/command.h"
#include "frontend/golden/comparison.h"

/* clang-format off */
#define COMPARISON_OPTIONS \
    {"every", 0, "TIME", "Sample by time, for breath and animation, instead of taking settled pictures"}, \
    {"until", 0, "TIME", "With --every: go on sampling up to this time, if the input ends sooner"}, \
    {"settle", 0, "TIME", "How long the bus is idle before a picture counts as settled (default 2ms)"}, \
    {"tolerance", 0, "2%|5uA", "How far a level may be from the expected one; give it twice to allow either"}
/* clang-format on */

struct compare_options {
    const struct arguments *arguments;
    bool has_mode;
    struct mode mode;
    struct tolerance tolerance;
};

bool compare_options_read(struct compare_options *asked, const struct arguments *arguments, struct error *error);

/* The mode asked for; or else the remembered one, if `remembered` is not NULL; or else the default. */
struct mode choose_mode(const struct compare_options *asked, const struct frame_set *remembered);

/* Refuses a golden that was made in another mode. */
bool check_mode(struct mode mode, const struct frame_set *golden, struct error *error);

/* The chips are those of the command line; or else the remembered ones if they came from a command line; or else
 * those that the input names; or else the remembered ones. `remembered` may be NULL. */
struct replay_options choose_replay_options(const struct compare_options *asked, const struct frame_set *remembered);

#endif
