/* The augmented graph of section 6.2.1: the dossier's Parts and the plan's own rules, joined. */
#pragma once

#include "mediator/graph/dossier.h"

struct augmented {
    const struct dossier *dossier;
    struct network *network;
    GPtrArray *files; /* by job */
    /* What is searched is the network's net, which has any restrictions. What is priced is this. */
    struct cg_net plain;
    int lasting_end;      /* the restrictions that last come first, up to this constraint */
    GHashTable *loosened; /* see resorts.h: its constraints, each plus 1; or NULL */
};

enum augment {
    WITH_SURROUNDINGS = 1, /* the work outside the region that holds its resources */
    WITH_HAGGLING = 2,     /* see struct joining */
};

/* The arena owns it. It keeps nothing of the plan. */
struct augmented *augmented_new(Arena *arena, const struct dossier *dossier,
                                const struct commitments *plan, unsigned flags);

/* Just the hours of some resources, a list of struct resource_file. */
struct network *augmented_hours(Arena *arena, const struct dossier *dossier,
                                const GPtrArray *resources);

/* The open ticks that work has had by some time, or -1 if the hours of what it holds are unknown.
 */
cg_time ticks_worked(const struct dossier *dossier, const struct booking *booking, cg_time until);
/* Sets those of each running booking until its count. */
void dossier_measure_paces(const struct dossier *dossier);

static inline const struct order_file *augmented_file(const struct augmented *graph, int job)
{
    return graph->files->pdata[job];
}

/* The offer that leaves a job out, or CG_NONE. */
static inline int augmented_decline(const struct augmented *graph, int job)
{
    return graph->plain.jobs[job] < 0 ? -graph->plain.jobs[job] - 1 : CG_NONE;
}

/* Adds a hard constraint that does not take an offer. */
void augmented_forgo(struct augmented *graph, int offer, struct origin origin);
