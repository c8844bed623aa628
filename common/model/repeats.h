/* Tells an event that is sent again from another that has the same id. The mediator and each agent
 * that holds events for it keep this record in their own stores. */
#pragma once

#include "common/model/rows.h"

/* What an event is known by. It is a repeat of one with its id if either digest is the same. */
struct event_marks {
    const char *id;
    const char *sender;
    const char *content; /* of its moment and its canonical rows; blank if they cannot be read */
    const char *origin;  /* as in Submit; may be blank */
};

/* Typed cells are read under `settings`. */
struct event_marks event_marks_of(Arena *arena, const Entente__Submit *submit, const char *sender,
                                  const struct settings *settings);

/* The `origin` of changes as they were typed, where "now+2h" is the same whatever the clock says.
 * `at` is the moment as it was typed; NULL takes the Submit's own. */
char *origin_of_typing(Arena *arena, const Entente__Submit *submit, const char *at);

/* The `origin` of the changes that an export leads to: what its files say, in any order of rows,
 * and how the sender was told to take it. */
char *origin_of_export(Arena *arena, const struct scenario *export, const char *manner);

/* The first Receipt of a repeat, marked so; a Refusal if this sender gave the id to another event;
 * or NULL if the event is new. */
void *repeats_recall(Arena *arena, struct store *store, const struct event_marks *marks);

/* Inside the transaction that takes the event. */
void repeats_record(struct store *store, const struct event_marks *marks,
                    const Entente__Receipt *receipt);
