#include "tests/simulation/sabotage.h"

#include "agents/shell/shell.h"
#include "common/model/repeats.h"

enum bug { NONE, UNSYNCED_WRITE, FORGOTTEN_ID, DROPPED_UPDATE, BUGS };

static enum bug planted;

bool sabotage_plant(const char *name)
{
    static const char *const names[BUGS] = {"none", "unsynced-write", "forgotten-id",
                                            "dropped-update"};
    for (planted = NONE; planted < BUGS; planted++)
        if (g_str_equal(name, names[planted]))
            return true;
    return false;
}

/* Declares real_NAME, which is the product's function, and faulty_NAME, which gets its calls. */
#define WRAP(name)                                                                                 \
    __typeof__(name) real_##name __asm__("__real_" #name), faulty_##name __asm__("__wrap_" #name)

WRAP(store_begin);
WRAP(repeats_recall);
WRAP(agent_update);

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

/* An agent takes an update without noticing that the one before it was lost. */
void *faulty_agent_update(struct agent *agent, Arena *arena, const Entente__Update *update)
{
    Entente__Update seen = *update;
    if (planted == DROPPED_UPDATE && seen.builds_on && agent->revision)
        seen.builds_on = agent->revision;
    return real_agent_update(agent, arena, &seen);
}
