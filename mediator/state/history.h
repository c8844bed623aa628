/* The dialogue: kept in the store, and told to those who watch. */
#pragma once

#include "mediator/state/state.h"

/* Stamped with the time. `to` may be NULL. The texts are lent. */
Entente__Entry *history_entry(const struct mediator *mediator, Arena *arena, const char *kind,
                              const char *from, const char *to, const char *text);

/* Inside a transaction; and, once that is committed, to the watchers. */
void history_write(struct mediator *mediator, const GPtrArray *entries);
void history_tell(struct mediator *mediator, const GPtrArray *entries);

/* Both, with no wait for the disk: for what nothing depends on. */
void history_record(struct mediator *mediator, const GPtrArray *entries);
void history_note(struct mediator *mediator, const char *kind, const char *from, const char *text);

void *history_get(const struct mediator *mediator, Arena *arena,
                  const Entente__GetHistory *request);
