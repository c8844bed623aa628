#include "common/client/plan.h"

#include "common/tables/name.h"

/* What a proposal does to one order. */
struct revision {
    GPtrArray *placed, *removed;
    bool done;
};

static struct revision *revision_of(Arena *arena, GHashTable *revisions, const char *order)
{
    const char *name = name_intern(order);
    struct revision *revision = g_hash_table_lookup(revisions, name);
    if (!revision) {
        revision = ARENA_ARRAY(arena, struct revision, 1);
        *revision = (struct revision){arena_list(arena), arena_list(arena), false};
        g_hash_table_insert(revisions, (char *)name, revision);
    }
    return revision;
}

static bool names_step(const GPtrArray *placements, int64_t step)
{
    EACH_IN (const Entente__Placement, placement, placements)
        if (placement->step == step)
            return true;
    return false;
}

static const Entente__Booking *booking_of(const Entente__Job *job, int64_t step)
{
    if (job)
        EACH (const Entente__Booking, booking, job, bookings)
            if (booking->step == step)
                return booking;
    return NULL;
}

static void add_kept(GArray *list, const Entente__Job *job, const struct revision *revision)
{
    EACH (const Entente__Booking, booking, job, bookings) {
        if (revision && (names_step(revision->placed, booking->step) ||
                         names_step(revision->removed, booking->step)))
            continue;
        struct planned kept = {job->order,     booking->resource, booking->step,
                               booking->start, booking->end,      booking,
                               false,          booking->with,     booking->n_with};
        g_array_append_val(list, kept);
    }
}

/* `job` is NULL for an order that the plan has not heard of, as in a what-if. */
static void add_placed(GArray *list, const Entente__Job *job, struct revision *revision)
{
    EACH_IN (const Entente__Placement, at, revision->placed) {
        struct planned placed = {at->order, at->resource, at->step,
                                 at->start, at->end,      booking_of(job, at->step),
                                 true,      at->with,     at->n_with};
        g_array_append_val(list, placed);
    }
    revision->done = true;
}

static int by_step(const void *a, const void *b)
{
    const struct planned *x = a, *y = b;
    return (x->step > y->step) - (x->step < y->step);
}

GArray *plan_compose(Arena *arena, const Entente__Plan *plan, const Entente__Proposal *proposal)
{
    g_autoptr(Arena) scratch = arena_new();
    GHashTable *revisions = arena_name_map(scratch);
    static const Entente__Proposal no_change = ENTENTE__PROPOSAL__INIT;
    proposal = proposal ? proposal : &no_change;
    EACH (Entente__Placement, at, proposal, placed)
        g_ptr_array_add(revision_of(scratch, revisions, at->order)->placed, at);
    EACH (Entente__Placement, at, proposal, removed)
        g_ptr_array_add(revision_of(scratch, revisions, at->order)->removed, at);

    GArray *list = arena_vector(arena, sizeof(struct planned));
    EACH (const Entente__Job, job, plan, jobs) {
        struct revision *revision = g_hash_table_lookup(revisions, name_intern(job->order));
        guint first = list->len;
        add_kept(list, job, revision);
        if (revision)
            add_placed(list, job, revision);
        if (revision && list->len > first)
            qsort(&g_array_index(list, struct planned, first), list->len - first,
                  sizeof(struct planned), by_step);
    }
    EACH (const Entente__Placement, at, proposal, placed) {
        struct revision *revision = revision_of(scratch, revisions, at->order);
        if (!revision->done)
            add_placed(list, NULL, revision);
    }
    return list;
}
