/* A kind is one rule of the business: the rows that it reads, the constraints that they become,
 * its sentences, and what accepting a relaxation does to the rows. An owner is a list of kinds. */
#pragma once

#include "common/model/name_set.h"
#include "common/network/network.h"

/* What some changes bear on. */
struct touched {
    struct name_set *orders, *products, *resources, *materials;
    GPtrArray *lanes; /* of struct row */
    cg_time since;    /* the earliest time that they tell news of, or CG_NEVER */
};

struct touched touched_new(Arena *arena);

struct compiler;

struct kind {
    Entente__Kind words;
    Entente__Part__Of of;

    /* The rows that it reads, and their column that names what the Part is about. */
    enum table_id table;
    int column;
    bool by_product;  /* the column names the order's product */
    bool standing;    /* commitments can have a cost by it */
    column_set dates; /* its rows tell what happened at these times, which may be past */

    /* Either may be NULL. The first is called for each of those rows, and the second once. */
    void (*row)(struct compiler *c, const struct row *row);
    void (*part)(struct compiler *c);

    /* Adds what a row of any table bears on, where `column` does not say. May be NULL. */
    void (*touch)(const struct scenario *scenario, const struct row *row, struct touched *touched);
};

/* Ended by NULL. A kind may build on those before it. */
typedef const struct kind *const kind_list[];

/* Adds what a change bears on. */
void kinds_touch(kind_list kinds, const struct scenario *scenario, const struct change *change,
                 struct touched *touched);

/* Whether some row could give a standing cost to the commitments of `name`, or with NULL to any. */
bool kinds_may_cost(kind_list kinds, const struct scenario *scenario, const char *name);

/* Makes one Subgraph. */
struct compiler {
    Arena *arena;
    const struct kind *const *kinds;
    const struct scenario *scenario;
    const struct settings *settings;
    bool prices;     /* otherwise each is 0 */
    cg_time present; /* `now`, unless that has been set back */
    Entente__Subgraph *subgraph;

    /* The Part in hand. */
    const struct kind *kind;
    Entente__Part__Of of;
    const char *name;
    const struct job *job; /* of an order, unless it is order acquisition that compiles */
    const void *given;     /* what its owner adds to the rows: see each list */
    Entente__Part *part;   /* NULL while it is empty */

    uint32_t offers;
    struct steps *steps; /* see resources/steps.h */
};

/* The arena owns it, and all that it makes. */
struct compiler *compiler_new(Arena *arena, kind_list kinds, const struct scenario *scenario,
                              bool prices);

/* For kinds that read none. */
struct compiler *compiler_without_rows(Arena *arena, kind_list kinds,
                                       const struct settings *settings);

/* Adds a Part to the subgraph and gives it; or gives NULL if the kinds have nothing to say. */
Entente__Part *compile(struct compiler *c, Entente__Part__Of of, const char *name,
                       const void *given);
Entente__Part *compile_job(struct compiler *c, const struct job *job);
