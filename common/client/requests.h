/* The conversations that every client has with a mediator. Results live in the arena. */
#pragma once

#include "common/client/client.h"
#include "common/tables/scenario.h"

/* A Submit with a new id of its own. */
Entente__Submit *submit_new(Arena *arena);

/* Adds a change from pairs of column and text, ended by NULL, which are copied. */
Entente__Row *submit_add(Arena *arena, Entente__Submit *submit, const char *table,
                         const char *const *pairs);

/* For an Accept or a Reject. */
uint64_t decision_token(void);

/* The tables' form of a message's settings, for format.h and parse.h. */
struct settings settings_of(const Entente__Settings *message);

Entente__Status *client_status(struct client *client, Arena *arena, GError **error);

/* Whether a mediation waits for a decision. */
bool status_is_undecided(const Entente__Status *status);

/* The same, but not for one whose only proposal is to change nothing, as after a harmless event. */
bool client_must_decide(struct client *client, const Entente__Status *status);

/* The status lacks the settings that settle an ambiguous cell, but needs no agent's answer. So this
 * asks for their table, and falls back on `known`. */
struct settings client_settings(struct client *client, const Entente__Settings *known);

Entente__Plan *client_plan(struct client *client, Arena *arena, GError **error);
Entente__Decisions *client_decisions(struct client *client, Arena *arena, GError **error);

/* Waits at most `seconds` until the set has surveyed its plan. Tables that contradict each other
 * are bad input. */
Entente__Status *client_await_ready(struct client *client, Arena *arena, int seconds,
                                    GError **error);

/* Waits for the search of a mediation to end, or of the one that supersedes it. */
Entente__Mediation *client_await_mediation(struct client *client, Arena *arena, uint64_t number,
                                           GError **error);

/* Asks on until a search has its `limit` of entries, or has covered the whole history. */
Entente__History *client_search_history(struct client *client, Arena *arena,
                                        const Entente__GetHistory *search, GError **error);

/* The present rows of some tables, given as TABLE_BITs, and the settings. To be freed. */
struct scenario *client_scenario(struct client *client, unsigned tables, GError **error);
struct scenario *client_scenario_with_archive(struct client *client, unsigned tables,
                                              GError **error);
