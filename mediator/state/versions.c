#include "mediator/state/versions.h"

#include "mediator/state/shelves.h"

static const char revisions[] = STORE_PAST "revisions", versions[] = STORE_PAST "versions";

static Entente__Booking *booking_of_step(const Entente__Job *job, int64_t step)
{
    EACH (Entente__Booking, booking, job, bookings)
        if (booking->step == step)
            return booking;
    return NULL;
}

static bool is_same(const Entente__Booking *a, const Entente__Booking *b)
{
    g_autoptr(GBytes) first = message_pack(a);
    g_autoptr(GBytes) second = message_pack(b);
    return g_bytes_equal(first, second);
}

static Entente__StoredRevision__Former *former_of(Arena *arena, const struct job *old,
                                                  const struct job *new)
{
    Entente__StoredRevision__Former *former = NEW(arena, stored_revision__former);
    if (!old) {
        former->job = NEW(arena, job);
        former->job->order = lent(new->order);
        former->job->deleted = true;
        return former;
    }
    Entente__Job *was = former->job = job_to_message(arena, old);
    const Entente__Job *is = new->deleted ? NEW(arena, job) : job_to_message(arena, new);
    size_t kept = 0;
    EACH (Entente__Booking, booking, was, bookings) {
        const Entente__Booking *successor = booking_of_step(is, booking->step);
        if (successor && is_same(booking, successor))
            APPEND(arena, former, unchanged, booking->step);
        else
            was->bookings[kept++] = booking;
    }
    was->n_bookings = kept;
    return former;
}

void versions_write(struct mediator *mediator, const Entente__StoredState *after,
                    const GPtrArray *jobs)
{
    struct store *store = mediator->host->store;
    const Entente__StoredState *before = mediator->state;
    g_autoptr(Arena) arena = arena_new();
    if (after->plan_version != before->plan_version || !before->surveyed)
        store_put_number(store, versions, store_key(after->plan_version).text,
                         (int64_t)after->revision);
    if (after->revision == before->revision || !before->surveyed)
        return;
    Entente__StoredRevision *record = NEW(arena, stored_revision);
    EACH_IN (const struct job, job, jobs)
        APPEND(arena, record, formers,
               former_of(arena, commitments_job(mediator->plan, job->order), job));
    message_store(store, revisions, store_key(after->revision).text, record);
    if (after->revision > REVISIONS_KEPT)
        store_delete(store, revisions, store_key(after->revision - REVISIONS_KEPT).text);
}

bool revision_of_version(const struct mediator *mediator, uint64_t version, uint64_t *revision)
{
    int64_t found = store_get_number(mediator->host->store, versions, store_key(version).text, -1);
    *revision = (uint64_t)MAX(found, 0);
    return found >= 0;
}

void versions_begin(struct mediator *mediator)
{
    const Entente__StoredState *state = mediator->state;
    uint64_t revision;
    if (state->surveyed && !revision_of_version(mediator, state->plan_version, &revision))
        store_put_number(mediator->host->store, versions, store_key(state->plan_version).text,
                         (int64_t)state->revision);
}

/* A job on the heap. `later` is the one that took its place, or NULL. */
static struct job *restored(Arena *arena, const Entente__StoredRevision__Former *former,
                            const struct job *later)
{
    const Entente__Job *successor = later ? job_to_message(arena, later) : NEW(arena, job);
    Entente__Job whole = *former->job;
    whole.n_bookings = 0;
    EACH (Entente__Booking, booking, former->job, bookings)
        APPEND(arena, &whole, bookings, booking);
    for (size_t i = 0; i < former->n_unchanged; i++) {
        Entente__Booking *booking = booking_of_step(successor, former->unchanged[i]);
        if (booking)
            APPEND(arena, &whole, bookings, booking);
    }
    return job_copy(NULL, job_from_message(arena, &whole), 0);
}

/* Takes the jobs in `earlier`, and the plan's others, from after this revision to before it. */
static bool undo(const struct mediator *mediator, uint64_t revision, GHashTable *earlier)
{
    g_autoptr(Arena) arena = arena_new();
    const Entente__StoredRevision *record =
        message_load(arena, &entente__stored_revision__descriptor, mediator->host->store, revisions,
                     store_key(revision).text);
    if (!record)
        return false;
    EACH (const Entente__StoredRevision__Former, former, record, formers) {
        const char *order = name_intern(former->job->order);
        if (shelves_have(mediator, order))
            continue;
        const struct job *later = g_hash_table_lookup(earlier, order);
        later = later ? later : commitments_job(mediator->plan, order);
        g_hash_table_insert(earlier, lent(order), restored(arena, former, later));
    }
    return true;
}

static int by_order(const void *a, const void *b)
{
    return name_compare((*(const struct job *const *)a)->order,
                        (*(const struct job *const *)b)->order);
}

GPtrArray *jobs_changed_since(const struct mediator *mediator, Arena *arena, uint64_t revision)
{
    uint64_t present = mediator->state->revision;
    if (revision > present || present - revision > REVISIONS_KEPT)
        return NULL;
    GHashTable *earlier =
        arena_own(arena, name_map_new(g_free), (GDestroyNotify)g_hash_table_unref);
    for (uint64_t undone = present; undone > revision; undone--)
        if (!undo(mediator, undone, earlier))
            return NULL;
    GPtrArray *jobs = arena_list(arena);
    GHashTableIter entries;
    void *job;
    for (g_hash_table_iter_init(&entries, earlier); g_hash_table_iter_next(&entries, NULL, &job);)
        g_ptr_array_add(jobs, job);
    g_ptr_array_sort(jobs, by_order);
    return jobs;
}

GPtrArray *plan_at_revision(const struct mediator *mediator, Arena *arena, uint64_t revision)
{
    const GPtrArray *changed = jobs_changed_since(mediator, arena, revision);
    if (!changed)
        return NULL;
    GPtrArray *jobs = arena_list(arena);
    struct name_set *orders = name_set_new(arena);
    EACH_IN (struct job, job, changed) {
        name_set_add(orders, job->order);
        if (!job->deleted)
            g_ptr_array_add(jobs, job);
    }
    const GPtrArray *present = commitments_jobs(mediator->plan);
    EACH_IN (struct job, job, present)
        if (!name_set_has(orders, job->order))
            g_ptr_array_add(jobs, job);
    g_ptr_array_sort(jobs, by_order);
    return jobs;
}

GPtrArray *plan_at_version(const struct mediator *mediator, Arena *arena, uint64_t version)
{
    uint64_t revision;
    return revision_of_version(mediator, version, &revision)
               ? plan_at_revision(mediator, arena, revision)
               : NULL;
}
