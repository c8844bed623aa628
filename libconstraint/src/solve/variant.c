#include "solve/variant.h"

#include "memory.h"

struct variant variant_new(const struct cg_net *net)
{
    struct variant variant = {*net, NEW(struct cg_net_constraint, net->constraint_count)};
    for (int c = 0; c < net->constraint_count; c++)
        variant.constraints[c] = net->constraints[c];
    variant.net.constraints = variant.constraints;
    return variant;
}

void variant_free(struct variant *variant)
{
    free(variant->constraints);
}

/* What is tolerated keeps its price, so the hard one is a constraint of its own. */
void variant_forbid(struct variant *variant, int c, cg_time tolerated)
{
    struct cg_net_constraint hard = variant->constraints[c];
    hard.hard = true;
    hard.price = hard.rate = 0;
    if (hard.primitive == CG_WINDOW && hard.window.latest != CG_NEVER)
        hard.window.latest += tolerated;
    if (hard.primitive == CG_ARC)
        hard.arc.most += tolerated;
    variant->net.constraints = RESIZE(variant->constraints, variant->net.constraint_count + 1);
    variant->constraints[variant->net.constraint_count++] = hard;
}

void variant_lift(struct variant *variant, int c)
{
    variant->constraints[c].hard = false;
    variant->constraints[c].price = variant->constraints[c].rate = 0;
}
