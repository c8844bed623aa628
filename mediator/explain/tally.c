#include "mediator/explain/tally.h"

#include "common/tables/name.h"

static int activity_key(const struct entry *entry)
{
    return entry->origin.kind->per_activity ? entry->origin.activity : CG_NONE;
}

static guint hash(const void *data)
{
    const struct entry *entry = data;
    return g_direct_hash(entry->origin.subject) * 31 + (guint)activity_key(entry) * 2654435761U +
           (guchar)entry->origin.kind->name[0];
}

static gboolean is_same(const void *left, const void *right)
{
    const struct entry *a = left, *b = right;
    return activity_key(a) == activity_key(b) && a->origin.subject == b->origin.subject &&
           a->origin.resource == b->origin.resource &&
           g_str_equal(a->origin.owner, b->origin.owner) &&
           (a->origin.kind == b->origin.kind ||
            g_str_equal(a->origin.kind->name, b->origin.kind->name));
}

struct count {
    Arena *arena;
    const struct augmented *graph;
    struct tally *tally;
    bool as_agreed;
    bool *broken; /* by activity; the last is for what is about none */
};

/* Taking an offer gains what it says, or the time that it opens. */
static int64_t amount_of(const struct origin *origin, const struct cg_net_breach *breach)
{
    const Entente__Constraint *told = origin->told;
    if (told && told->primitive_case == PRIMITIVE(OFFER))
        return told->offer->amount;
    if (told && told->primitive_case == PRIMITIVE(HOURS))
        return told->hours->to - told->hours->from;
    return ABS(breach->amount);
}

static void enter(const struct count *count, const struct cg_net_breach *breach)
{
    struct entry key = {network_origin(count->graph->network, breach->constraint, breach->activity),
                        *breach, 0, 0, 0};
    key.origin.activity = breach->activity == CG_NONE ? key.origin.activity : breach->activity;
    struct entry *entry = g_hash_table_lookup(count->tally->set, &key);
    if (!entry) {
        entry = ARENA_COPY(count->arena, &key, 1);
        g_hash_table_add(count->tally->set, entry);
        g_ptr_array_add(count->tally->entries, entry);
    }
    entry->first = breach->span.from < entry->first.span.from ? *breach : entry->first;
    entry->amount += amount_of(&key.origin, breach);
    entry->price += breach->price;
    entry->count++;
}

static bool is_due_date(const struct augmented *graph, int constraint)
{
    const struct cg_net_constraint *c =
        constraint == CG_NONE ? NULL : &graph->plain.constraints[constraint];
    return c && c->primitive == CG_WINDOW && !c->hard && c->window.point.at == CG_AT_JOB_END &&
           c->window.latest == augmented_file(graph, c->window.point.of)->job->due;
}

static void count_breach(void *context, const struct cg_net_breach *breach)
{
    const struct count *count = context;
    bool *broken = &count->broken[breach->activity == CG_NONE ? count->graph->plain.activity_count
                                                              : breach->activity];
    bool breaks = breach->hard && !network_excuses(count->graph->network, breach);
    count->tally->broken += breaks && !*broken;
    *broken |= breaks;
    if (!breach->hard && (!count->as_agreed || !is_due_date(count->graph, breach->constraint)))
        enter(count, breach);
}

static struct count count_of(Arena *arena, const struct augmented *graph,
                             const struct cg_net_schedule *schedule, bool as_agreed)
{
    struct count count = {arena, graph, ARENA_ARRAY(arena, struct tally, 1), as_agreed,
                          ARENA_ARRAY(arena, bool, graph->plain.activity_count + 1)};
    struct cg_net_schedule audited = *schedule;
    count.tally->entries = arena_list(arena);
    count.tally->set =
        arena_own(arena, g_hash_table_new(hash, is_same), (GDestroyNotify)g_hash_table_unref);
    cg_net_audit(&graph->plain, &audited, count_breach, &count);
    count.tally->total = audited.cost;
    return count;
}

struct tally *tally_new(Arena *arena, const struct augmented *graph,
                        const struct cg_net_schedule *schedule)
{
    return count_of(arena, graph, schedule, false).tally;
}

void each_surplus_booking(const struct augmented *graph,
                          void (*visit)(void *context, const struct booking *booking),
                          void *context)
{
    for (int job = 0; job < graph->plain.job_count; job++) {
        JOB_FOREACH (booking, augmented_file(graph, job)->job) {
            int a = network_find_activity(graph->network, job, booking->step, false);
            const struct cg_net_activity *activity =
                a == CG_NONE ? NULL : &graph->plain.activities[a];
            if (!activity ||
                (activity->committed.way != CG_NONE &&
                 placement_roles(activity, &activity->committed) < booking->with_count))
                visit(context, booking);
        }
    }
}

static void count_surplus(void *tally, const struct booking *booking G_GNUC_UNUSED)
{
    ((struct tally *)tally)->broken++;
}

struct tally *tally_of_commitments(Arena *arena, const struct augmented *graph)
{
    struct cg_net_schedule *committed = cg_net_committed(&graph->plain);
    struct count count = count_of(arena, graph, committed, true);
    cg_net_schedule_free(committed);
    for (int c = 0; c < graph->plain.constraint_count; c++) {
        const struct cg_net_constraint *due = &graph->plain.constraints[c];
        cg_time agreed = is_due_date(graph, c)
                             ? augmented_file(graph, due->window.point.of)->job->agreed_late
                             : 0;
        if (agreed)
            enter(&count, &(struct cg_net_breach){c,
                                                  CG_NONE,
                                                  CG_NONE,
                                                  CG_NONE,
                                                  {0, 0},
                                                  agreed,
                                                  false,
                                                  due->price + due->rate * agreed});
    }
    each_surplus_booking(graph, count_surplus, count.tally);
    return count.tally;
}

/* A side effect that is free is no news, unless it is that booked work moves. */
static bool counts_even_if_free(const struct origin *origin)
{
    return !origin->kind->side_effect ||
           (origin->told && origin->told->primitive_case == PRIMITIVE(WINDOW) &&
            origin->told->window->as_booked);
}

static int dearest_first(const void *a, const void *b)
{
    const struct concession *first = a, *second = b;
    if (first->price != second->price)
        return first->price < second->price ? 1 : -1;
    return first->entry->origin.kind->side_effect - second->entry->origin.kind->side_effect;
}

GArray *tally_concessions(Arena *arena, const struct tally *tally, const struct tally *committed)
{
    static const struct entry nothing;
    GArray *concessions = arena_vector(arena, sizeof(struct concession));
    EACH_IN (const struct entry, now, tally->entries) {
        const struct entry *then = g_hash_table_lookup(committed->set, now);
        then = then ? then : &nothing;
        struct concession more = {now, MAX(0, now->amount - then->amount),
                                  MAX(0, now->price - then->price), then->count};
        if (more.price || (counts_even_if_free(&now->origin) && (more.amount || !then->count)))
            g_array_append_val(concessions, more);
    }
    g_array_sort(concessions, dearest_first);
    return concessions;
}
