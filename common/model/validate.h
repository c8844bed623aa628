/* What can be checked of a message by itself, before anything is looked up. */
#pragma once

/* How many events and acceptances can be taken back, one after another. */
enum { UNDO_STEPS = 10 };

#include "common/model/message.h"

/* What a search may be asked for. */
enum { MOST_PROPOSALS = 100, MOST_THREADS = 256, MOST_SECONDS = 7 * 86400 };

/* The first thing wrong with a message or one inside it, or NULL. Past this check, text is UTF-8,
 * times and amounts are at most CG_NEVER, and a routing is a graph without cycles. */
const char *message_fault(Arena *arena, const void *message);

/* The part of that which is about a Subgraph. */
const char *subgraph_fault(const void *message);

/* Whether it is relaxed as one, by an offer that waives it or brings it. */
bool constraint_is_sold_whole(const Entente__Constraint *constraint);
