/* An agent is the shell and a role. A role is a list of kinds, and knows which of its commitments a
 * change can bear on. */
#pragma once

#include "agents/subgraph/carried.h"
#include "agents/subgraph/ledger.h"
#include "common/model/commitments.h"
#include "common/network/join.h"
#include "common/tables/format.h"

/* While a role is asked something, `scenario` has the changes and the clock to suppose. */
struct knowledge {
    const struct agent_role *role;
    const char *name;
    struct scenario *scenario;
    struct commitments *commitments;
    struct ledger *ledger;
    struct carried *carried;
};

/* The commitments as a request would have them. */
struct outlook {
    const struct knowledge *knowledge;
    Arena *arena;
    GPtrArray *jobs; /* that replace those committed */
    GHashTable *jobs_by_order;
    const Entente__Prepare *prepare; /* whose downtime does; may be NULL */
};

struct outlook outlook_new(Arena *arena, const struct knowledge *knowledge,
                           Entente__Job *const *jobs, size_t count);
/* NULL if there is none. */
const struct job *outlook_job(const struct outlook *outlook, const char *order);

/* Sentences about broken commitments. Past the first few they are only counted. */
struct findings {
    Arena *arena;
    GPtrArray *sentences;
    unsigned count;
};

void findings_add(struct findings *findings, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Why a subgraph is evaluated. */
enum purpose { TO_NOTICE, TO_REPAIR, TO_ACCOUNT, TO_VOTE };

struct agent_role {
    enum table_owner owner;
    const struct kind *const *kinds;
    Entente__Part__Of accounts_by; /* the order, or the resource */

    /* Puts together its subgraph around what is touched, and around the outlook's jobs. */
    void (*gather)(const struct outlook *outlook, const struct touched *touched,
                   enum purpose purpose, struct joining *joining);

    /* The rest may be NULL. */

    void (*holdings)(const struct knowledge *knowledge, Arena *arena, Entente__Holdings *holdings);
    /* Adds what differs because the clock has just moved on by so much. */
    void (*pass_time)(const struct knowledge *knowledge, cg_time ticks, struct touched *touched);
    /* Adds the orders that touched products and lanes stand for. */
    void (*widen)(const struct knowledge *knowledge, struct touched *touched);
    /* Finds what is wrong with an order's commitments before any constraint is looked at. */
    void (*check)(const struct outlook *outlook, const char *order, struct findings *findings);
    /* Adds to the Parts that a question names. May add problems instead. */
    void (*describe)(const struct outlook *outlook, const Entente__Question *question,
                     struct compiler *compiler, struct problems *problems);
    /* Enters in the ledger what the commitments of these orders draw and make. */
    void (*account)(const struct knowledge *knowledge, const struct name_set *orders);
    bool repairs; /* by itself, if it can */
};

extern const struct agent_role orders_role, resources_role, factory_role;

static inline const struct table *table_of(const struct knowledge *knowledge, enum table_id id)
{
    return knowledge->scenario->tables[id];
}

static inline cg_time now_of(const struct knowledge *knowledge)
{
    return knowledge->scenario->settings.now;
}

/* Of the role's own kinds or of others, with prices. */
struct compiler *own_compiler(const struct outlook *outlook, kind_list kinds);

#define TIME_TEXT(knowledge, ticks) (format_time(&(knowledge)->scenario->settings, ticks).text)
