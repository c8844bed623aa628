/* The agents that have joined. */
#pragma once

#include "mediator/state/state.h"

enum { MOST_MEMBERS = 1000 };

struct member {
    enum role role;
    const char *name;

    /* Durable. */
    uint64_t committed; /* the last committed transaction that changed its tables */
    uint64_t journal;   /* the id of its database, or 0 */
    uint64_t votes;     /* how many have been committed to that */
    bool no_standing_cost;
    bool needs_survey;   /* it is new, or the plan changed while it could not be asked */
    GHashTable *watched; /* a manager's resources, as a set; else NULL */

    uint64_t peer; /* its connection once it has said Hello, or 0 */
    uint32_t pid;
    uint64_t process;                /* tells its start from every other */
    int64_t challenged_us, heard_us; /* when it was last asked to show that it lives, and did */
    bool constraints;                /* it has said that it gives them, and not facts */
    bool gives_facts;                /* it has said Hello without that */
    bool slow;   /* it let a question time out, and is not waited for until it is heard from */
    bool wanted; /* an event names it, and it has never joined */
    unsigned resource_count;

    uint64_t revision;              /* of its commitments, as they should be */
    uint64_t plan_version, applied; /* as it last confirmed */
    struct {
        uint64_t id; /* or 0 */
        uint64_t plan_version, committed;
        size_t size;
    } unconfirmed;
    int64_t resent_us;
};

struct member *member_add(struct mediator *mediator, enum role role, const char *name);
struct member *member_named(const struct mediator *mediator, enum role role, const char *name);
struct member *member_of_peer(const struct mediator *mediator, const struct peer *peer);

static inline struct member *orders_member(const struct mediator *mediator)
{
    return mediator->members->pdata[0];
}

static inline struct member *resources_member(const struct mediator *mediator)
{
    return mediator->members->pdata[1];
}

static inline bool member_is_available(const struct member *member)
{
    return member->peer && !member->slow;
}

/* False for a factory that has no resources. */
static inline bool member_has_work(const struct member *member)
{
    return member->role != ROLE_FACTORY || member->resource_count;
}

/* Whether its commitments can have a standing cost. */
static inline bool member_may_cost(const struct member *member)
{
    return role_is_single(member->role) || (member_has_work(member) && !member->no_standing_cost);
}

static inline bool member_watches(const struct member *member, const char *resource)
{
    return member->watched && g_hash_table_contains(member->watched, resource);
}

bool member_owns(const struct member *member, enum table_id table);
void member_remove(struct mediator *mediator, struct member *member);
void member_free(void *member);
void member_watch(struct member *manager, char *const *resources, size_t count);
bool members_give_facts(const struct mediator *mediator);

/* Takes a manager out of the set. Gives the reply. */
void *member_dismiss(struct mediator *mediator, Arena *arena, const char *name);

/* Forgets the factories that were wanted and did not come. */
void members_drop_wanted(struct mediator *mediator);
