/* What the files that join a network share. */
#pragma once

#include "common/network/join.h"
#include "common/tables/name.h"

/* What a resource's constraints need to know of its work. */
struct workload {
    GArray *booked;  /* of struct hold: the work in orders that is booked to hold it */
    GArray *users;   /* the activities that have a way on it; made when first needed */
    GArray *outside; /* of struct cg_span: the outsiders whose ends depend on its hours */
    bool lets_go;    /* someone has a price for taking running work off it */
};

struct hold {
    int activity, role; /* a role's name, or CG_NONE */
};

struct joiner {
    Arena *arena, *scratch;
    const struct joining *given;
    struct network *network;
    cg_time now;

    GArray *activities, *jobs;                          /* the net's */
    GArray *workloads;                                  /* by resource */
    GHashTable *families, *role_names, *sites, *stocks; /* names to their numbers plus 1 */
    GHashTable *roles;                                  /* each told Role to its cg_role */
    GHashTable *offers; /* each Subgraph to a map from its offers' numbers to theirs plus 1 */
    GArray *quantities; /* of struct quantity: the flows, until their stocks have units */
};

struct quantity {
    int constraint;
    cg_price quantity;
};

#define WORKLOAD(joiner, resource) (&g_array_index((joiner)->workloads, struct workload, resource))
#define NET_ACTIVITY(joiner, a) (&g_array_index((joiner)->activities, struct cg_net_activity, a))

/* join.c. Each gives a name a number if it has none. */
int number_of(GHashTable *numbers, const char *name);
int resource_number(struct joiner *joiner, const char *name, const char *factory);

int new_offer(struct joiner *joiner);
/* Of an Offer's number; CG_NONE if no Part that is joined has it. */
int offer_numbered(const struct joiner *joiner, const Entente__Subgraph *subgraph, uint32_t number);
/* False if it can never hold. */
bool translate_guard(const struct joiner *joiner, const Entente__Subgraph *subgraph, int32_t told,
                     cg_guard *guard);

/* activities.c. `from` has the order's activities, and may be NULL. */
void join_activities(struct joiner *joiner, int job, const struct owned_part *from);
void join_outsider(struct joiner *joiner, const struct booking *booking);

/* constraints.c */
void join_constraints(struct joiner *joiner, const struct owned_part *from);

/* stocks.c. Once every flow is there. */
void measure_stocks(struct joiner *joiner);
