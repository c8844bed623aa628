#include "common/model/job.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "common/tables/name.h"

static size_t size_for(int bookings)
{
    return sizeof(struct job) + (size_t)bookings * sizeof(struct booking);
}

struct job *job_new(Arena *arena, const char *order, int room)
{
    struct job *job = arena ? arena_alloc(arena, size_for(room)) : g_malloc0(size_for(room));
    *job = (struct job){
        .order = order, .due = CG_NEVER, .last_start = -1, .last_end = -1, .partial = true};
    return job;
}

static void *move_to(char **free, const void *bytes, size_t size)
{
    *free += size;
    return size ? memcpy(*free - size, bytes, size) : NULL;
}

/* One block holds all, so that g_free frees it. */
struct job *job_copy(Arena *arena, const struct job *job, int more)
{
    size_t size = size_for(job->count + more);
    JOB_FOREACH (booking, job)
        size += (size_t)booking->with_count * sizeof *booking->with +
                (size_t)booking->sibling_count * sizeof *booking->siblings;
    struct job *copy = arena ? arena_alloc(arena, size) : g_malloc0(size);
    memcpy(copy, job, size_for(job->count));
    char *free = (char *)copy + size_for(job->count + more);
    JOB_FOREACH (booking, copy) {
        booking->job = copy;
        booking->with =
            move_to(&free, booking->with, (size_t)booking->with_count * sizeof *booking->with);
        booking->siblings = move_to(&free, booking->siblings,
                                    (size_t)booking->sibling_count * sizeof *booking->siblings);
    }
    return copy;
}

struct booking booking_blank(struct job *job, int64_t step)
{
    return (struct booking){.job = job, .step = step, .amount = 1, .began = CG_NEVER};
}

void booking_unstart(struct booking *booking, Entente__Booking__Start why)
{
    booking->begun = why;
    booking->ended = booking->end_reported = false;
    booking->counts = (struct counts){.scrap = booking->counts.scrap};
    booking->drawn = booking->began == CG_NEVER ? 0 : booking->drawn;
}

const struct assignment *booking_role(const struct booking *booking, const char *role)
{
    for (int i = 0; i < booking->with_count; i++)
        if (name_same(booking->with[i].role, role))
            return &booking->with[i];
    return NULL;
}

static int by_role(const void *a, const void *b)
{
    return name_compare(((const struct assignment *)a)->role, ((const struct assignment *)b)->role);
}

void booking_assign(Arena *arena, struct booking *booking, const char *role, const char *resource)
{
    struct assignment *with = ARENA_ARRAY(arena, struct assignment, booking->with_count + 1);
    int count = 0;
    for (int i = 0; i < booking->with_count; i++)
        if (!name_same(booking->with[i].role, role))
            with[count++] = booking->with[i];
    if (resource)
        with[count++] = (struct assignment){.role = role, .resource = resource, .amount = 1};
    qsort(with, (size_t)count, sizeof *with, by_role);
    booking->with = with;
    booking->with_count = count;
}

void booking_assign_all(Arena *arena, struct booking *booking, Entente__Assignment *const *with,
                        size_t count)
{
    booking->with_count = 0;
    if (!count)
        return;
    booking->with = ARENA_ARRAY(arena, struct assignment, count);
    EACH_OF (const Entente__Assignment, given, with, count)
        booking->with[booking->with_count++] =
            (struct assignment){name_intern(given->role), name_intern(given->resource),
                                name_from(given->factory), MAX(given->amount, 1), 0};
    qsort(booking->with, count, sizeof *booking->with, by_role);
}

static int by_step(const void *a, const void *b)
{
    const struct booking *first = a, *second = b;
    return (first->step > second->step) - (first->step < second->step);
}

void job_tidy(struct job *job)
{
    qsort(job->bookings, (size_t)job->count, sizeof *job->bookings, by_step);
    job->last_start = job->last_end = -1;
    JOB_FOREACH (booking, job) {
        booking->job = job;
        job->last_start =
            MAX(job->last_start, booking_is_waiting(booking) ? CG_NEVER : booking->start);
        job->last_end = MAX(job->last_end, booking->end);
    }
}

struct booking *job_find(const struct job *job, int64_t step)
{
    struct booking key = {.step = step};
    return job ? bsearch(&key, job->bookings, (size_t)job->count, sizeof key, by_step) : NULL;
}

static bool same_arrays(const struct booking *a, const struct booking *b)
{
    bool same = a->with_count == b->with_count && a->sibling_count == b->sibling_count;
    for (int i = 0; same && i < a->with_count; i++)
        same = a->with[i].role == b->with[i].role && a->with[i].resource == b->with[i].resource &&
               a->with[i].factory == b->with[i].factory && a->with[i].amount == b->with[i].amount;
    for (int i = 0; same && i < a->sibling_count; i++)
        same = a->siblings[i].resource == b->siblings[i].resource &&
               a->siblings[i].work == b->siblings[i].work;
    return same;
}

static bool same_facts(const struct booking *a, const struct booking *b)
{
    return a->begun == b->begun && a->end_reported == b->end_reported &&
           a->reopened == b->reopened && a->said_assumed == b->said_assumed &&
           a->drawn == b->drawn && a->counts.has_good == b->counts.has_good &&
           a->counts.good == b->counts.good && a->counts.scrap == b->counts.scrap &&
           a->counts.counted_at == b->counts.counted_at &&
           a->counts.worked_before == b->counts.worked_before;
}

bool booking_equal(const struct booking *a, const struct booking *b)
{
    return a->step == b->step && a->name == b->name && a->resource == b->resource &&
           a->factory == b->factory && a->family == b->family && a->start == b->start &&
           a->end == b->end && a->work == b->work && a->latest_end == b->latest_end &&
           a->amount == b->amount && a->done == b->done && a->began == b->began &&
           a->pinned == b->pinned && a->ended == b->ended && a->unpausable == b->unpausable &&
           a->reduced == b->reduced && a->unrouted == b->unrouted &&
           a->may_restart == b->may_restart && same_facts(a, b) && same_arrays(a, b);
}

bool job_same_terms(const struct job *a, const struct job *b)
{
    return a->product == b->product && a->makes == b->makes && a->quantity == b->quantity &&
           a->due == b->due && a->cancelled == b->cancelled && a->done == b->done;
}

bool job_equal(const struct job *a, const struct job *b)
{
    bool equal = a->order == b->order && job_same_terms(a, b) && a->agreed_late == b->agreed_late &&
                 a->deleted == b->deleted && a->held == b->held && a->excused == b->excused &&
                 a->partial == b->partial && a->all_steps == b->all_steps && a->count == b->count;
    for (int i = 0; equal && i < a->count; i++)
        equal = booking_equal(&a->bookings[i], &b->bookings[i]);
    return equal;
}

bool job_may_cross(const struct job *job, const char *from, const char *to, cg_time now)
{
    bool leaves = false, arrives = false;
    JOB_FOREACH (booking, job) {
        leaves |= name_same(booking->factory, from);
        arrives |= name_same(booking->factory, to) && !booking_started(booking, now);
    }
    return leaves && arrives;
}

int booking_compare(const void *a, const void *b)
{
    const struct booking *first = *(const struct booking *const *)a;
    const struct booking *second = *(const struct booking *const *)b;
    if (first->start != second->start)
        return first->start < second->start ? -1 : 1;
    if (first->end != second->end)
        return first->end < second->end ? -1 : 1;
    int by_order = strcmp(first->job->order, second->job->order);
    return by_order ? by_order : by_step(first, second);
}

void bookings_keep_relevant(GPtrArray *bookings, cg_time now)
{
    struct booking *last = NULL;
    guint kept = 0;
    EACH_IN (struct booking, booking, bookings) {
        if (booking_is_open(booking, now))
            bookings->pdata[kept++] = booking;
        else if (booking->end > booking->start && (!last || booking_compare(&last, &booking) < 0))
            last = booking;
    }
    g_ptr_array_set_size(bookings, (gint)kept);
    if (last)
        g_ptr_array_add(bookings, last);
    g_ptr_array_sort(bookings, booking_compare);
}

const char *activity_label(Arena *arena, const char *order, int64_t step, const char *name)
{
    return name && *name ? arena_printf(arena, "%s step %" PRId64 " (%s)", order, step, name)
                         : arena_printf(arena, "%s step %" PRId64, order, step);
}

const char *booking_label(Arena *arena, const struct booking *booking)
{
    return activity_label(arena, booking->job->order, booking->step, booking->name);
}
