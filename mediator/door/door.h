/* Agents coming and going. */
#pragma once

#include "mediator/state/members.h"

/* Each gives the member that has come or gone, or NULL. */
struct member *door_hello(struct mediator *mediator, const struct peer *peer,
                          const Entente__Hello *hello);
struct member *door_down(struct mediator *mediator, const struct peer *peer);

/* Lets a refused agent in with the state that it has. Gives the reply. */
void *door_readmit(struct mediator *mediator, Arena *arena, const char *name, const char *who);
