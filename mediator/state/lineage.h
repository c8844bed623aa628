/* What the mediator keeps in order to know an old state when it meets one, its own or an agent's.
 */
#pragma once

#include "mediator/state/members.h"

/* Inside the transaction of a start. Gives the set its identity, if it has none. */
void lineage_begin(struct mediator *mediator);
/* Inside the transaction that makes `after` the state, and before that is written. */
void lineage_write(struct mediator *mediator, Entente__StoredState *after);

Entente__Milestone *lineage_milestone(const struct mediator *mediator, Arena *arena);
/* Whether this database has been there. */
bool lineage_has_passed(const struct mediator *mediator, const Entente__Milestone *milestone);

/* Inside the transaction that commits a vote; `member` is as it was before. */
void lineage_keep_vote(struct mediator *mediator, const struct member *member,
                       ProtobufCBinaryData sealed);
/* Of Entente__Vote: those that were committed after this transaction, oldest first. NULL if they
 * are not all kept, or would not fit in a message. */
GPtrArray *lineage_votes_since(const struct mediator *mediator, Arena *arena,
                               const struct member *member, uint64_t applied);
