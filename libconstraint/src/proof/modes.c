#include "proof/modes.h"

static double count_modes(const struct flat *flat, int way)
{
    double count = 1;
    EACH (role, flat->ways[way].roles)
        count *= range_size(flat->roles[role]);
    return count;
}

/* Number `n` of a way's choices of fillers. */
static void add_mode(struct modes *modes, int t, int way, int n)
{
    const struct flat *flat = modes->conditions->flat;
    struct range roles = flat->ways[way].roles;
    struct mode *mode = &modes->items[modes->count++];
    *mode = (struct mode){t, way, ARENA_NEW(&modes->arena, int, range_size(roles)),
                          .release = later(flat->tasks[t].release, flat->ways[way].release),
                          .limit = task_limit(flat, t, way)};
    if (flat->tasks[t].kind == TASK_WORK)
        mode->limit = earlier(mode->limit, flat->horizon);
    mode->usage.shares = ARENA_NEW(&modes->arena, struct share, flat->tasks[t].share_room);
    EACH (role, roles) {
        mode->fillers[role - roles.first] =
            flat->roles[role].first + n % range_size(flat->roles[role]);
        n /= range_size(flat->roles[role]);
    }
}

struct modes *modes_new(const struct conditions *conditions, int most)
{
    const struct flat *flat = conditions->flat;
    double count = 0;
    for (int way = 0; way < flat->way_count; way++)
        count += count_modes(flat, way);
    if (count > most)
        return NULL;
    struct modes *modes = NEW(struct modes, 0);
    modes->conditions = conditions;
    modes->items = ARENA_NEW(&modes->arena, struct mode, count);
    modes->of = ARENA_NEW(&modes->arena, struct range, flat->task_count);
    for (int t = 0; t < flat->task_count; t++) {
        modes->of[t].first = modes->count;
        EACH (way, flat->tasks[t].ways)
            for (int n = 0; n < count_modes(flat, way); n++)
                add_mode(modes, t, way, n);
        modes->of[t].end = modes->count;
    }
    return modes;
}

void modes_free(struct modes *modes)
{
    arena_free(&modes->arena);
    free(modes);
}

void modes_use(struct modes *modes)
{
    for (struct mode *mode = modes->items; mode < modes->items + modes->count; mode++)
        mode->usage =
            usage_of(modes->conditions, mode->task, mode->way, mode->fillers, mode->usage.shares);
}
