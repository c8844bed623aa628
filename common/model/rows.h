/* Rows, events, settings and problems, to and from their messages. */
#pragma once

#include "common/model/message.h"
#include "common/tables/scenario.h"

Entente__Settings *settings_to_message(Arena *arena, const struct settings *settings);
/* Sets the fields that the message has, and leaves the others. */
void settings_from_message(struct settings *settings, const Entente__Settings *message);

Entente__Row *row_to_message(Arena *arena, const struct row *row);
struct row *row_from_message(const Entente__Row *message, GError **error);

/* Puts rows into a scenario, and checks each only by itself. */
bool rows_put(struct scenario *scenario, Entente__Row *const *rows, size_t count, GError **error);

/* Canonical, and with its place. */
Entente__Row *event_to_message(Arena *arena, const struct event *event);

/* The events that some changes stand for, owned by the arena; or NULL after adding errors. Cells
 * are read as typed under `settings`, or as canonical if that is NULL. */
GPtrArray *events_from_messages(Arena *arena, const struct settings *settings,
                                Entente__Row *const *changes, size_t count,
                                struct problems *problems);

/* scenario_apply, for a list of events. */
struct changes *events_apply(struct scenario *scenario, const GPtrArray *events,
                             struct problems *problems);

/* BAD_INPUT, with the errors among the problems. */
Entente__Refusal *refusal_of_problems(Arena *arena, const struct problems *problems);

/* The text that a message has for a column, in any spelling of that; NULL if none, or blank. */
const char *row_message_cell(const Entente__Row *message, const char *column);

/* Takes the prices out of a canonical row, and the cells of unknown columns, which may be prices.
 * False if the row is a setting that is one. */
bool row_hide_prices(Entente__Row *message);
