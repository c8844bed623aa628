/* How the mediator was started. */
#pragma once

#include <constraint/solve.h>

/* For searches whose request does not say. A field left at 0 takes the default. */
struct mediator_settings {
    const char *scenario; /* read only if the store is new */
    double time_limit;    /* 1 second */
    unsigned proposals;   /* 3 */
    unsigned threads;     /* 2 */
    uint64_t seed;
    uint64_t iterations; /* a work limit in place of the time limit */
    unsigned region;     /* the most activities that a search draws in: by its time limit */
    enum cg_texture texture;
    bool scripted; /* the whole past is fact, unless a row says that it is assumed */
};
