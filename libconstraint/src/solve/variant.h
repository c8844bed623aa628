/* A copy of a network in which single constraints can be made hard or lifted. Indexes stay the
 * same, so a schedule of one is a schedule of the other. */
#pragma once

#include "constraint/net.h"

struct variant {
    struct cg_net net;
    struct cg_net_constraint *constraints;
};

struct variant variant_new(const struct cg_net *net);
void variant_free(struct variant *variant);

/* Forbids a relaxation: of a window or an arc, any beyond `tolerated` ticks. */
void variant_forbid(struct variant *variant, int constraint, cg_time tolerated);

/* Makes relaxing it free. */
void variant_lift(struct variant *variant, int constraint);
