/* Prints the end of a mediation, as JSON or for people: what `run` and `inject` have in common. */
#pragma once

#include "cli/session/session.h"

/* How much to print. */
struct detail {
    bool verbose; /* every line of dialogue and every relaxation */
    bool brief;   /* no dialogue and no chart; in JSON, no whole plans */
};

/* --verbose and --brief. Its input is a struct detail. */
extern const struct argp detail_argp;

/* Starts the session's narration with this much detail. */
bool outcome_narrate(struct session *session, const struct detail *detail, GError **error);

/* Prints a mediation. The chart is of `charted`, or with NULL of the best proposal. */
bool outcome_print(struct session *session, const struct detail *detail,
                   const Entente__Mediation *mediation, const char *charted, GError **error);

/* Waits for the final proposals of mediation `number`, or of what supersedes it, and prints them.
 * The result is in `arena`. */
const Entente__Mediation *outcome_await(struct session *session, const struct detail *detail,
                                        Arena *arena, uint64_t number, GError **error);

/* Fails with ENTENTE_NO_PLAN if there is no proposal. */
bool outcome_has_plan(const Entente__Mediation *mediation, GError **error);

/* Says what can be done next with a mediation, and then is outcome_has_plan. Takes NULL. */
bool outcome_conclude(struct session *session, const Entente__Mediation *mediation, GError **error);

/* Prints that no mediation is open; for people, as `message`. */
bool outcome_print_none(struct session *session, const char *message, GError **error);
/* Likewise, with the warnings of an event that there was no need to send. */
bool outcome_print_unchanged(struct session *session, const char *message,
                             const Entente__Submit *unsent, GError **error);

/* Sends an Accept or a Reject. If the proposal is stale, the error says what became of it. */
const Entente__Receipt *outcome_decide(struct session *session, const void *decision,
                                       const char *proposal, GError **error);

/* For a question about the committed plan, which an open mediation may be about to change. */
void outcome_warn_if_open(const Entente__Status *status);
