/* Owners' Parts joined into one network of libconstraint, and what each of its indexes stands for.
 * The mediator's is the augmented graph (section 6.2.1); an agent's is its own subgraph. */
#pragma once

#include "common/model/cost.h"
#include "common/model/job.h"

#define PART_OF(what) ENTENTE__PART__OF__##what
#define PRIMITIVE(name) ENTENTE__CONSTRAINT__PRIMITIVE_##name
#define POINT_AT(name) ENTENTE__POINT__AT__##name
#define CHOICE(form) ENTENTE__CHOICE__FORM__##form
#define EFFECT(name) ENTENTE__HOURS__EFFECT__##name

/* A Kind that lasts as long as the program. Its blank texts are NULL. */
#define KIND(...)                                                                                  \
    {                                                                                              \
        .base = PROTOBUF_C_MESSAGE_INIT(&entente__kind__descriptor), __VA_ARGS__                   \
    }

/* The label of a way of second quality. */
#define REDUCED "reduced"

static inline bool is_blank(const char *text)
{
    return !text || !*text;
}

/* A Part, with who gave it. */
struct owned_part {
    const char *owner;
    const char *name; /* interned; NULL for the plant */
    const Entente__Subgraph *subgraph;
    Entente__Part *part;
};

struct owned_part *owned_part_new(Arena *arena, const char *owner,
                                  const Entente__Subgraph *subgraph, Entente__Part *part);

/* Whose a constraint is. */
struct origin {
    const char *owner, *subject;
    const Entente__Kind *kind;
    const Entente__Constraint *told; /* NULL for one that was not in a Part */
    int activity, job, resource;     /* that it is about; or CG_NONE */
};

struct activity_entry {
    const char *order, *name;
    int64_t step;
    const struct booking *booking; /* NULL if it is new, begins anew, or is an outsider */
    const Entente__Activity *told; /* NULL if it only stands in the way */
    const struct owned_part *from;
    int restart;  /* the offer that takes it off its resource, or that it depends on; or CG_NONE */
    bool unknown; /* the hours of something that it holds are, so it can be done only as booked */
};

struct order_entry {
    const struct job *job;
    int first, count; /* its activities */
};

struct resource_entry {
    const char *name, *factory; /* `factory` may be NULL */
    bool described;
    GArray *closures; /* its constraints that close it for a span, by when they begin; or NULL */
};

struct closure {
    int constraint;
    struct cg_span span;
    cg_time reach; /* the latest end of this one and all before it */
};

struct stock_entry {
    const char *material;
    cg_price unit; /* of its quantities, in 1 / 10^8 */
};

struct network {
    Arena *arena;
    struct settings settings;
    struct cg_net net;
    GArray *constraints;
    /* Each is indexed like the net's. An offer's is the constraint that forgoes it. */
    GArray *origins, *activities, *orders, *resources, *stocks, *offers;
    GPtrArray *roles; /* their names */
    GHashTable *order_numbers, *resource_numbers;
};

#define NETWORK_AT(network, array, type, index) (&g_array_index((network)->array, type, index))
#define ACTIVITY_ENTRY(network, a) NETWORK_AT(network, activities, struct activity_entry, a)
#define ORDER_ENTRY(network, job) NETWORK_AT(network, orders, struct order_entry, job)
#define RESOURCE_ENTRY(network, r) NETWORK_AT(network, resources, struct resource_entry, r)
#define STOCK_ENTRY(network, stock) NETWORK_AT(network, stocks, struct stock_entry, stock)

/* Of a constraint, or with CG_NONE of an activity's own. */
struct origin network_origin(const struct network *network, int constraint, int activity);

/* The constraint that forgoes an offer. */
static inline int network_offer(const struct network *network, int offer)
{
    return g_array_index(network->offers, int, offer);
}

/* Whether its owner thinks that there is no plan without it. */
bool offer_is_needed(const struct network *network, int offer);

/* Returns its index. */
int network_add(struct network *network, struct cg_net_constraint constraint, struct origin origin);

/* Indexes by interned name, or CG_NONE. */
int network_find_order(const struct network *network, const char *order);
int network_find_resource(const struct network *network, const char *resource);
int network_find_activity(const struct network *network, int job, int64_t step, bool anew);

/* The version of a step that is there in a schedule, or CG_NONE. */
int network_find_placed(const struct network *network, const struct cg_net_schedule *schedule,
                        int job, int64_t step);

/* Whether every repair takes this booking out of the plan: its order is cancelled, say. */
bool network_drops(const struct network *network, const struct booking *booking);

/* Whether it bounds how late something may be, which no law of nature does. */
bool constraint_is_limit(const struct cg_net_constraint *c);
/* Whether a hard breach is one that an accepted last resort has allowed. */
bool network_excuses(const struct network *network, const struct cg_net_breach *breach);

/* The activity of an order that ends last, or CG_NONE if none is placed. */
int network_last(const struct network *network, const struct cg_net_schedule *schedule, int job);

/* A step of an order's Part, as it is; or NULL. The Part may be NULL. */
const Entente__Activity *told_activity(const struct owned_part *from, int64_t step);
/* The way that an owner told of on a resource, or NULL. The activity may be NULL. */
const Entente__Way *told_way(const Entente__Activity *activity, const char *resource);

/* How it would have the holder of a role fill that in a way, or NULL. Either of those may be NULL.
 */
const Entente__Role__Filler *told_filler(const struct owned_part *from, const Entente__Way *way,
                                         const struct assignment *held);

/* The work of an activity as it is booked; or what the booking says, if it has no such way. */
cg_time told_work(const struct owned_part *from, const Entente__Activity *activity,
                  const struct booking *booking);

/* Who fills a role of a placement's way, or CG_NONE; and how many roles there are. */
int placement_holder(const struct cg_net_activity *activity,
                     const struct cg_net_placement *placement, int role);
int placement_roles(const struct cg_net_activity *activity,
                    const struct cg_net_placement *placement);

/* Whether it has just the roles that a booking has, with the same holders. */
bool placement_is_staffed_as(const struct network *network, int a,
                             const struct cg_net_placement *placement,
                             const struct booking *booking);

/* Where a schedule has an activity, with its roles. */
Entente__Placement *network_placement(Arena *arena, const struct network *network,
                                      const struct cg_net_schedule *schedule, int a);

/* The first closure of a resource that overlaps a span and that `taken` does not waive, from the
 * one after `after` on, which may be NULL; or NULL. */
const struct closure *network_closure(const struct network *network, const bool *taken,
                                      int resource, struct cg_span span,
                                      const struct closure *after);

/* The arena owns it. */
struct cg_net_schedule *network_committed(Arena *arena, const struct network *network);

/* "O3 step 20 (paint)" */
const char *network_label(Arena *arena, const struct network *network, int activity);

static inline const char *network_resource(const struct network *network, int resource)
{
    return resource == CG_NONE ? NULL : RESOURCE_ENTRY(network, resource)->name;
}

/* The name of the factory that has a resource. */
const char *network_factory(const struct network *network, int resource);

static inline const char *kind_relaxation(const Entente__Kind *kind)
{
    return is_blank(kind->relaxation) ? kind->name : kind->relaxation;
}
