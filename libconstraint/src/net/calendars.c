#include "net/calendars.h"

#include "random.h"

enum { FIRST_ROOM = 64, MOST_KEPT = 1 << 14 };

/* Calendars are told apart by a 128-bit hash of the hours that they were made of. */
struct key {
    uint64_t high, low;
};

struct entry {
    struct key key;
    struct cg_calendar *calendar;
};

struct calendars {
    const struct net_index *index;
    const bool *taken;
    const struct cg_calendar **of; /* by resource; null until it is asked for */
    bool *guarded;                 /* by resource: an offer bears on its hours */
    const struct cg_calendar *always;
    struct entry *entries; /* open addressing */
    size_t count, room;
};

static void mix(struct key *key, uint64_t word)
{
    key->high = random_next(&(struct random){key->high ^ word});
    key->low = random_next(&(struct random){key->low + word + key->high});
}

static struct entry *probe(const struct calendars *calendars, struct key key)
{
    for (size_t i = key.low;; i++) {
        struct entry *entry = &calendars->entries[i & (calendars->room - 1)];
        if (!entry->calendar || (entry->key.high == key.high && entry->key.low == key.low))
            return entry;
    }
}

static const struct cg_calendar *keep(struct calendars *calendars, struct key key,
                                      struct cg_calendar *calendar)
{
    *probe(calendars, key) = (struct entry){key, calendar};
    if (2 * ++calendars->count < calendars->room)
        return calendar;
    struct entry *old = calendars->entries;
    calendars->entries = NEW(struct entry, calendars->room *= 2);
    for (size_t i = 0; i < calendars->room / 2; i++)
        if (old[i].calendar)
            *probe(calendars, old[i].key) = old[i];
    free(old);
    return calendar;
}

static void forget(struct calendars *calendars)
{
    for (size_t i = 0; i < calendars->room; i++)
        cg_calendar_free(calendars->entries[i].calendar);
    free(calendars->entries);
}

static void begin(struct calendars *calendars)
{
    calendars->count = 0;
    calendars->entries = NEW(struct entry, calendars->room = FIRST_ROOM);
    calendars->always = keep(calendars, (struct key){0}, cg_calendar_new(&(struct cg_hours){0}));
    memset(calendars->of, 0, (size_t)calendars->index->net->resource_count * sizeof(void *));
}

struct calendars *calendars_new(const struct net_index *index)
{
    const struct cg_net *net = index->net;
    struct calendars *calendars = NEW(struct calendars, 0);
    calendars->index = index;
    calendars->of = NEW(const struct cg_calendar *, net->resource_count);
    calendars->guarded = NEW(bool, net->resource_count);
    for (int r = 0; r < net->resource_count; r++)
        EACH_MEMBER (c, index->hours, r)
            calendars->guarded[r] |= net->constraints[c].guard != 0;
    begin(calendars);
    return calendars;
}

void calendars_free(struct calendars *calendars)
{
    forget(calendars);
    free(calendars->of);
    free(calendars->guarded);
    free(calendars);
}

void calendars_take(struct calendars *calendars, const bool *taken)
{
    calendars->taken = taken;
    if (calendars->count > MOST_KEPT + (size_t)calendars->index->net->resource_count) {
        forget(calendars);
        begin(calendars);
    }
    for (int r = 0; r < calendars->index->net->resource_count; r++)
        if (calendars->guarded[r])
            calendars->of[r] = NULL;
}

/* The part of its span in which a constraint counts. This is where the past is kept from sale. */
static struct cg_span span_in_force(const struct calendars *calendars,
                                    const struct cg_net_constraint *c)
{
    struct cg_span span = c->hours.span;
    cg_time now = calendars->index->net->now;
    bool holds = cg_guard_holds(c->guard, calendars->taken), held = c->guard <= 0;
    if (c->hours.effect == CG_SHIFT)
        return holds ? span : (struct cg_span){0, 0};
    return (struct cg_span){held ? span.from : later(span.from, now),
                            holds ? span.to : earlier(span.to, now)};
}

static struct cg_calendar *make(const struct calendars *calendars, int resource)
{
    const struct net_index *index = calendars->index;
    size_t room = (size_t)range_size(index->hours.of[resource]);
    struct cg_span *spans = NEW(struct cg_span, 3 * room);
    int counts[3] = {0};
    cg_time period = 0;
    EACH_MEMBER (i, index->hours, resource) {
        const struct cg_net_constraint *c = &index->net->constraints[i];
        enum cg_effect effect = c->hours.effect;
        spans[effect * room + (size_t)counts[effect]++] = span_in_force(calendars, c);
        period = effect == CG_SHIFT ? c->hours.period : period;
    }
    struct cg_calendar *calendar = cg_calendar_new(&(struct cg_hours){
        period, spans + CG_SHIFT * room, spans + CG_OPENS * room, spans + CG_CLOSES * room,
        counts[CG_SHIFT], counts[CG_OPENS], counts[CG_CLOSES]});
    free(spans);
    return calendar;
}

const struct cg_calendar *calendar_of(struct calendars *calendars, int resource)
{
    if (calendars->of[resource])
        return calendars->of[resource];
    struct key key = {0};
    EACH_MEMBER (i, calendars->index->hours, resource) {
        const struct cg_net_constraint *c = &calendars->index->net->constraints[i];
        struct cg_span span = span_in_force(calendars, c);
        if (span.from >= span.to && c->hours.effect != CG_SHIFT)
            continue;
        mix(&key, (uint64_t)c->hours.period * 4 + c->hours.effect);
        mix(&key, (uint64_t)span.from);
        mix(&key, (uint64_t)span.to);
    }
    const struct cg_calendar *known = probe(calendars, key)->calendar;
    return calendars->of[resource] =
               known ? known : keep(calendars, key, make(calendars, resource));
}

const struct cg_calendar *calendar_with(struct calendars *calendars,
                                        const struct cg_calendar *others, int resource)
{
    const struct cg_calendar *own = calendar_of(calendars, resource);
    if (own == others || own == calendars->always)
        return others;
    if (others == calendars->always)
        return own;
    struct key key = {0};
    mix(&key, (uintptr_t)others);
    mix(&key, (uintptr_t)own);
    const struct cg_calendar *known = probe(calendars, key)->calendar;
    return known ? known : keep(calendars, key, cg_calendar_meet(others, own));
}

const struct cg_calendar *calendar_of_placement(struct calendars *calendars,
                                                const struct cg_net_activity *activity,
                                                const struct cg_net_placement *placement)
{
    const struct cg_way *way = &activity->ways[placement->way];
    const struct cg_calendar *calendar = calendar_of(calendars, way->resource);
    for (int role = 0; role < way->role_count; role++) {
        const struct cg_filler *filler = filler_of(way, placement, role);
        calendar = filler ? calendar_with(calendars, calendar, filler->resource) : calendar;
    }
    return calendar;
}

int calendars_closer(struct calendars *calendars, int resource, struct cg_span span)
{
    if (cg_calendar_next_closed(calendar_of(calendars, resource), span.from) >= span.to)
        return CG_NONE;
    int shift = CG_NONE;
    EACH_MEMBER (i, calendars->index->hours, resource) {
        const struct cg_net_constraint *c = &calendars->index->net->constraints[i];
        struct cg_span force = span_in_force(calendars, c);
        if (c->hours.effect == CG_CLOSES && force.from < force.to && spans_overlap(force, span))
            return i;
        shift = c->hours.effect == CG_SHIFT && shift == CG_NONE ? i : shift;
    }
    return shift;
}

cg_time placement_end(struct calendars *calendars, const struct cg_net_activity *activity,
                      const struct cg_net_placement *placement)
{
    if (activity->fixed && activity->committed.end != CG_NEVER)
        return activity->committed.end;
    cg_time done = cg_calendar_finish(calendar_of_placement(calendars, activity, placement),
                                      placement->start, cg_net_work(activity, placement));
    return later(done, placement->start + activity->ways[placement->way].least_span);
}

struct cg_calendar *cg_net_calendar(const struct cg_net *net, const bool *taken,
                                    const int *resources, int count)
{
    struct net_index *index = net_index_new(net);
    struct calendars *calendars = calendars_new(index);
    calendars_take(calendars, taken);
    const struct cg_calendar *all = calendars->always;
    for (int i = 0; i < count; i++)
        all = calendar_with(calendars, all, resources[i]);
    struct cg_calendar *copy = cg_calendar_meet(all, calendars->always);
    calendars_free(calendars);
    net_index_free(index);
    return copy;
}
