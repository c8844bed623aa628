/* Whether an agent's state is the one that the set has agreed with. */
#pragma once

#include "mediator/state/members.h"

struct objection {
    const char *text; /* NULL if there is none */
    bool halts;       /* it is the mediator's state that is old */
};

/* `member` is NULL if none has that name. */
struct objection vet_state(const struct mediator *mediator, Arena *arena,
                           const struct member *member, const struct peer *peer,
                           const Entente__Hello *hello);

/* The last committed transaction that the agent has, or will have at its first Update. */
uint64_t vet_applied(const struct member *member, const Entente__Hello *hello);

enum rivalry { RIVAL_TAKES_OVER, RIVAL_WAITS, RIVAL_IS_REFUSED };

/* For a Hello in the name of a member that is connected otherwise. */
enum rivalry vet_rival(struct mediator *mediator, struct member *member, const struct peer *peer,
                       const Entente__Hello *hello);
