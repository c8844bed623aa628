/* The steps of the order in hand, as the resource manager's kinds see them. */
#pragma once

#include "common/kinds/say.h"
#include "common/tables/roles.h"
#include "common/tables/routing.h"

/* Running work that may be taken off its resource comes twice: as it is, and then `anew`. */
struct step {
    int64_t number;
    bool anew;
    const struct routing_step *routed;
    const struct booking *booking; /* or NULL */
    int64_t left;                  /* of the order's quantity */
    cg_time began;                 /* its first start, if that is past; or CG_NEVER */
    Entente__Activity *activity;
    bool paced; /* it is running, and `left` is by the floor's count */
};

/* A step, and one that follows it. */
struct pair {
    const struct step *before, *after;
};

struct steps {
    GArray *steps, *pairs;
    GArray *firsts; /* by step of the routing: where it first stands in `steps` */
    const struct routing *routing;

    /* These last from order to order. */
    GHashTable *routings;
    struct roles *roles;
    GHashTable *role_indexes; /* each way_role to its place in the subgraph */
};

/* Makes this the job in hand. */
void steps_begin(struct compiler *c, const struct job *job);

/* As it is; NULL if the routing has none, or it is too late to plan it. */
const struct step *step_numbered(const struct compiler *c, int64_t number);

/* The work for some of what is left of it. After a count, there is no setting up in that. */
cg_time step_work(const struct step *step, const struct row *way, int64_t units);

#define EACH_STEP(item, c) EACH_ELEMENT (struct step, item, (c)->steps->steps)
#define EACH_PAIR(item, c) EACH_ELEMENT (const struct pair, item, (c)->steps->pairs)

static inline Point *start_of(struct compiler *c, const struct step *step)
{
    return point_of_step(c, POINT_AT(START), step->number, step->anew);
}

static inline Point *end_of(struct compiler *c, const struct step *step)
{
    return point_of_step(c, POINT_AT(END), step->number, step->anew);
}
