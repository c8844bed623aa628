#include "mediator/state/shelves.h"

#include "mediator/state/archive.h"

static const char shelves[] = STORE_PAST "shelves", finished[] = STORE_PAST "jobs";

static uint64_t shelf_count(const struct mediator *mediator)
{
    return (uint64_t)store_get_number(mediator->host->store, "mediator", "shelves", 0);
}

void shelves_add(struct mediator *mediator, const GPtrArray *jobs)
{
    struct store *store = mediator->host->store;
    g_autoptr(Arena) arena = arena_new();
    Entente__StoredShelf *shelf = NEW(arena, stored_shelf);
    Entente__Span *span = shelf->span = NEW(arena, span);
    span->from = CG_NEVER;
    shelf->revision = mediator->state->revision;
    EACH_IN (const struct job, live, jobs) {
        struct job *job = job_as_of(arena, live, UINT64_MAX, mediator->settings.now);
        JOB_FOREACH (booking, job) {
            span->from = MIN(span->from, booking->start);
            span->to = MAX(span->to, booking->end);
        }
        APPEND(arena, shelf, orders, lent(job->order));
        message_store(store, finished, name_identity(job->order), job_to_message(arena, job));
        job->deleted = true;
        archive_job(mediator, job, 0);
    }
    uint64_t count = shelf_count(mediator);
    message_store(store, shelves, store_key(count).text, shelf);
    store_put_number(store, "mediator", "shelves", (int64_t)count + 1);
}

struct job *shelves_job(const struct mediator *mediator, Arena *arena, const char *order)
{
    const Entente__Job *job =
        mediator->state->archived
            ? message_load(arena, &entente__job__descriptor, mediator->host->store, finished,
                           name_identity(order))
            : NULL;
    return job ? job_from_message(arena, job) : NULL;
}

bool shelves_have(const struct mediator *mediator, const char *order)
{
    if (!mediator->state->archived || commitments_job(mediator->plan, order))
        return false;
    g_autoptr(Arena) arena = arena_new();
    return shelves_job(mediator, arena, order);
}

GPtrArray *shelves_orders(const struct mediator *mediator, Arena *arena, uint64_t revision,
                          const Entente__Span *span)
{
    GPtrArray *orders = arena_list(arena);
    for (uint64_t number = shelf_count(mediator); number-- > 0;) {
        const Entente__StoredShelf *shelf =
            message_load(arena, &entente__stored_shelf__descriptor, mediator->host->store, shelves,
                         store_key(number).text);
        if (!shelf || shelf->revision < revision)
            break;
        if (span && (shelf->span->to < span->from || shelf->span->from >= span->to))
            continue;
        EACH (const char, order, shelf, orders)
            g_ptr_array_add(orders, lent(name_intern(order)));
    }
    return orders;
}

GPtrArray *shelves_jobs(const struct mediator *mediator, Arena *arena)
{
    GPtrArray *jobs = arena_list(arena);
    const GPtrArray *orders = shelves_orders(mediator, arena, 0, NULL);
    EACH_IN (const char, order, orders) {
        struct job *job = shelves_job(mediator, arena, order);
        if (job)
            g_ptr_array_add(jobs, job);
    }
    return jobs;
}
