/* Who may fill each role of a way to do a step. It takes only the Resource Manager's tables: a name
 * in `needs` is a skill if `skills` has it, and otherwise a resource. */
#pragma once

#include "common/tables/table.h"

struct candidate {
    const char *resource;
    const struct row *need; /* the row that applies: its amount, duration and cost */
};

struct way_role {
    const char *name;
    struct candidate *candidates; /* by name; at least one */
    int candidate_count;
};

struct way_roles {
    struct way_role *roles; /* by name */
    int count;
};

/* Costs nothing until it is asked, and then sorts that product's rows once. It and all that it
 * gives are good until a row of either table changes. One thread at a time. */
struct roles *roles_new(const struct table *needs, const struct table *skills);
void roles_free(struct roles *roles);
typedef struct roles Roles;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Roles, roles_free)

/* The roles of the way on `resource`. Never NULL. Here and below, names are interned, and their
 * order is that of their name_identity. */
const struct way_roles *roles_of_way(struct roles *roles, const char *product, int64_t step,
                                     const char *resource);

/* Each gives NULL if there is none. The second takes a NULL role too. */
const struct way_role *way_role_named(const struct way_roles *roles, const char *name);
const struct candidate *way_role_candidate(const struct way_role *role, const char *resource);

/* The rows of `skills` that give the skill that a need names. None if it names a resource. */
const GPtrArray *need_holders(const struct table *skills, const struct row *need);
