#include "chips/catalogue.h"

/* A chip's module defines NAME_type. */
#define EACH_CHIP(X) \
    X(is31fl3730)    \
    X(is31fl3731)    \
    X(is31fl3733)    \
    X(is31fl3733b)   \
    X(is31fl3736)    \
    X(is31fl3737)    \
    X(is31fl3737b)   \
    X(is31fl3738)    \
    X(is31fl3741)    \
    X(is31fl3743a)   \
    X(is31fl3751)

#define DECLARE(name) extern const struct chip_type name##_type;
#define LIST(name) &name##_type,

EACH_CHIP(DECLARE)

static const struct chip_type *const types[] = {EACH_CHIP(LIST)};

const struct catalogue chip_catalogue = {types, COUNT_OF(types)};
