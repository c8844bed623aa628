/* Reports changed rows to a running set: what `inject` and `sync` have in common. */
#pragma once

#include "cli/session/outcome.h"

struct disruption {
    const char *at; /* as typed; or NULL */
    const char *id;
    bool what_if, no_wait, confirmed;
    bool by_hand; /* its rows were typed, so what looks like a slip is worth a warning */
    struct detail detail;
};

/* --at, --id, --what-if, --no-wait, --yes and detail_argp. Its input is a struct disruption. */
extern const struct argp disruption_argp;

/* The index after the last event that has the same `at` as event `first`. */
guint events_end_of_moment(const GPtrArray *events, guint first);

/* One disruption of the events [first, last), at `at` unless that is EVENT_NOW. */
Entente__Submit *submit_of_events(Arena *arena, const GPtrArray *events, guint first, guint last,
                                  int64_t at);

/* Sends each Submit of the list in turn, and prints the mediation that covers them all. */
bool disruption_report(struct session *session, const struct disruption *disruption,
                       const GPtrArray *submits, GError **error);

bool disruption_report_one(struct session *session, const struct disruption *disruption,
                           Entente__Submit *submit, GError **error);

/* Connects, gives the set's settings, and puts --at into a Submit that has its rows. */
bool disruption_connect(struct session *session, const struct disruption *disruption,
                        Entente__Submit *submit, struct settings *settings, GError **error);

void disruption_print_receipt(struct session *session, const Entente__Receipt *receipt);

/* The id of part `index` of `count`. */
const char *disruption_part_id(Arena *arena, const char *id, guint index, guint count);
