/* A series of what-ifs on one plan, each priced against that plan with no change at all. */
#pragma once

#include <constraint/calendar.h>

#include "common/base/json.h"
#include "common/client/requests.h"

struct trial {
    struct client *client;
    Arena *arena; /* the caller's, for all that the trial makes */
    Entente__SearchOptions options;

    /* Set by trial_begin. */
    const Entente__Status *status;
    struct settings settings;
};

/* What the plan costs if nothing happens. */
struct yardstick {
    double cost;
    /* A search finds savings in it, which no news may be credited with. So the smallest repair is
     * priced, and not the cheapest. */
    bool has_gains;
};

/* The domain of an error which says that the plan has moved on, or is about to. Nothing has
 * changed.
 */
#define QUESTION_STALE (g_quark_from_static_string("entente-question-stale"))

/* Fails so if a mediation awaits a decision. */
bool status_is_settled(struct client *client, const Entente__Status *status, GError **error);

bool trial_begin(struct trial *trial, GError **error);

/* A what-if of one canonical change, or of none if `table` is NULL. */
Entente__Submit *trial_question(struct trial *trial, const char *table, const char *const *pairs);

/* From the outcome of a what-if with no change. False if that has no proposal. */
bool yardstick_of(const Entente__Mediation *outcome, struct yardstick *yardstick);

/* Asks for that outcome. Fails with ENTENTE_NO_PLAN if the plan is already beyond repair. */
bool trial_measure(struct trial *trial, struct yardstick *yardstick, GError **error);

/* Asks, with room for the smallest repair if it is needed. */
const Entente__Mediation *trial_ask(const struct trial *trial, Arena *arena,
                                    const struct yardstick *yardstick, Entente__Submit *question,
                                    GError **error);

/* The proposal that counts, or NULL. */
const Entente__Proposal *yardstick_repair(const struct yardstick *yardstick,
                                          const Entente__Mediation *outcome);

/* What a plan's cost adds. Trouble never has a negative price. */
double yardstick_price(const struct yardstick *yardstick, double cost);

/* A number as a canonical cell. */
const char *trial_cell(struct trial *trial, int64_t number);
