#include "tests/simulation/sabotage.h"

#include "agents/shell/shell.h"
#include "common/model/repeats.h"
#include "mediator/door/vet.h"

enum bug {
    NONE,
    UNSYNCED_WRITE,
    FORGOTTEN_ID,
    DROPPED_UPDATE,
    TRUSTED_BACKUP,
    TRUSTED_NAME,
    TRUSTED_MEDIATOR,
    OUSTED_AGENT,
    BUGS
};

static enum bug planted;

bool sabotage_plant(const char *name)
{
    static const char *const names[BUGS] = {
        "none",           "unsynced-write", "forgotten-id",     "dropped-update",
        "trusted-backup", "trusted-name",   "trusted-mediator", "ousted-agent"};
    for (planted = NONE; planted < BUGS; planted++)
        if (g_str_equal(name, names[planted]))
            return true;
    return false;
}

WRAP(store_begin);
WRAP(repeats_recall);
WRAP(agent_update);
WRAP(vet_state);
WRAP(vet_rival);

/* Promises are made before they are on the disk. */
void faulty_store_begin(struct store *store, enum store_durability durability)
{
    real_store_begin(store, planted == UNSYNCED_WRITE ? STORE_LAZY : durability);
}

/* An event that has been taken before is not known again. */
void *faulty_repeats_recall(Arena *arena, struct store *store, const struct event_marks *marks)
{
    return planted == FORGOTTEN_ID ? NULL : real_repeats_recall(arena, store, marks);
}

/* An agent takes an update without noticing that the one before it was lost; or that its
 * database is an old one. */
void *faulty_agent_update(struct agent *agent, Arena *arena, const Entente__Update *update)
{
    Entente__Update seen = *update;
    if (planted == DROPPED_UPDATE && seen.builds_on && agent->revision)
        seen.builds_on = agent->revision;
    if (planted == TRUSTED_BACKUP && update->committed != agent->journal.transaction)
        agent->journal.applied = update->committed;
    return real_agent_update(agent, arena, &seen);
}

/* Any database of the right name is let in; or the mediator does not see that its own is old. */
struct objection faulty_vet_state(const struct mediator *mediator, Arena *arena,
                                  const struct member *member, const struct peer *peer,
                                  const Entente__Hello *hello)
{
    struct objection objection = real_vet_state(mediator, arena, member, peer, hello);
    bool overlooked = planted == (objection.halts ? TRUSTED_MEDIATOR : TRUSTED_NAME);
    return overlooked ? (struct objection){0} : objection;
}

/* The latest process to come has the name. */
enum rivalry faulty_vet_rival(struct mediator *mediator, struct member *member,
                              const struct peer *peer, const Entente__Hello *hello)
{
    return planted == OUSTED_AGENT ? RIVAL_TAKES_OVER
                                   : real_vet_rival(mediator, member, peer, hello);
}
