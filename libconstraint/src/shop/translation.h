/* A shop as a network. Activities, jobs, resources, offers and stocks keep their indexes. */
#pragma once

#include "constraint/shop.h"
#include "memory.h"

struct translation {
    const struct cg_shop *shop;
    struct cg_net net;
    struct arena arena;
    struct cg_net_constraint *constraints;
    struct meaning {
        enum cg_rule rule;
        int subject; /* as in a breach; of an arrival's flow, the arrival */
    } * meanings;    /* by constraint */
    int meaning_count;
};

struct translation *translation_new(const struct cg_shop *shop);
void translation_free(struct translation *translation);

/* Each is new. */
struct cg_net_schedule *schedule_to_net(const struct translation *t,
                                        const struct cg_schedule *from);
struct cg_schedule *schedule_to_shop(const struct translation *t,
                                     const struct cg_net_schedule *from);

struct cg_breach breach_to_shop(const struct translation *translation,
                                const struct cg_net_breach *breach);
