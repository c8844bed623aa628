#include "timing/profile.h"

#include "range.h"

void profile_clear(struct profile *profile)
{
    if (!profile->room)
        RESIZE(profile->levels, profile->room = 16);
    profile->levels[0] = (struct level){INT64_MIN, 0, CG_NONE};
    profile->levels[1] = (struct level){INT64_MAX, 0, CG_NONE};
    profile->count = 2;
}

const struct level *profile_at(const struct profile *profile, cg_time time)
{
    const struct level *level = profile->levels;
    for (int count = profile->count - 1; count > 1; count -= count / 2)
        level += level[count / 2].from <= time ? count / 2 : 0;
    return level;
}

/* Returns the level that begins at the time. */
static int split(struct profile *profile, cg_time time)
{
    int at = (int)(profile_at(profile, time) - profile->levels);
    if (profile->levels[at].from == time)
        return at;
    if (profile->count == profile->room)
        RESIZE(profile->levels, profile->room *= 2);
    struct level *level = &profile->levels[at];
    memmove(level + 1, level, (size_t)(profile->count++ - at) * sizeof *level);
    level[1] = (struct level){time, level->load, CG_NONE};
    return at + 1;
}

void profile_add(struct profile *profile, struct cg_span span, int amount, int task)
{
    struct range levels = {split(profile, span.from), 0};
    levels.end = split(profile, span.to);
    EACH (i, levels)
        profile->levels[i].load += amount;
    profile->levels[levels.end].ender = task;
}
