#include "common/model/commitments.h"

#include "common/tables/name.h"

struct queue {
    GPtrArray *bookings;
    Entente__Downtime *downtime;
    Arena *arena; /* holds `downtime` */
};

struct commitments {
    GPtrArray *jobs;
    GHashTable *by_order;
    GHashTable *queues;
    size_t booking_count;
};

static void queue_free(void *data)
{
    struct queue *queue = data;
    g_ptr_array_unref(queue->bookings);
    arena_free(queue->arena);
    g_free(queue);
}

struct commitments *commitments_new(void)
{
    struct commitments *commitments = g_new0(struct commitments, 1);
    commitments->jobs = g_ptr_array_new_with_free_func(g_free);
    commitments->by_order = name_map_new(NULL);
    commitments->queues = name_map_new(queue_free);
    return commitments;
}

void commitments_free(struct commitments *commitments)
{
    g_hash_table_unref(commitments->queues);
    g_hash_table_unref(commitments->by_order);
    g_ptr_array_unref(commitments->jobs);
    g_free(commitments);
}

static struct queue *queue_of(struct commitments *commitments, const char *resource)
{
    struct queue *queue = g_hash_table_lookup(commitments->queues, resource);
    if (!queue) {
        queue = g_new0(struct queue, 1);
        queue->bookings = g_ptr_array_new();
        g_hash_table_insert(commitments->queues, lent(resource), queue);
    }
    return queue;
}

/* A booking stands once among those that hold a resource, however many of its roles that fills. */
static int first_hold(const struct booking *booking, const char *resource)
{
    int role = -1;
    while (!name_same(booking_holds(booking, role), resource))
        role++;
    return role;
}

static unsigned *slot_on(struct booking *booking, const char *resource)
{
    int role = first_hold(booking, resource);
    return role < 0 ? &booking->slot : &booking->with[role].slot;
}

static void unbook(struct commitments *commitments, struct job *job)
{
    JOB_FOREACH (booking, job) {
        EACH_HELD (resource, booking) {
            if (first_hold(booking, resource) != resource_role)
                continue;
            GPtrArray *bookings = queue_of(commitments, resource)->bookings;
            unsigned slot = *slot_on(booking, resource);
            *slot_on(bookings->pdata[bookings->len - 1], resource) = slot;
            g_ptr_array_remove_index_fast(bookings, slot);
        }
    }
    commitments->booking_count -= (size_t)job->count;
    g_hash_table_remove(commitments->by_order, job->order);
}

static void book(struct commitments *commitments, struct job *job)
{
    JOB_FOREACH (booking, job) {
        EACH_HELD (resource, booking) {
            if (first_hold(booking, resource) != resource_role)
                continue;
            GPtrArray *bookings = queue_of(commitments, resource)->bookings;
            *slot_on(booking, resource) = bookings->len;
            g_ptr_array_add(bookings, booking);
        }
    }
    commitments->booking_count += (size_t)job->count;
    g_hash_table_insert(commitments->by_order, lent(job->order), job);
}

void commitments_put(struct commitments *commitments, struct job *job)
{
    GPtrArray *jobs = commitments->jobs;
    struct job *old = g_hash_table_lookup(commitments->by_order, job->order);
    if (old)
        unbook(commitments, old);
    if (job->deleted) {
        if (old) {
            struct job *last = jobs->pdata[jobs->len - 1];
            last->slot = old->slot;
            g_ptr_array_remove_index_fast(jobs, old->slot);
        }
        g_free(job);
        return;
    }
    job->slot = old ? old->slot : jobs->len;
    if (old)
        jobs->pdata[job->slot] = job;
    else
        g_ptr_array_add(jobs, job);
    g_free(old);
    book(commitments, job);
}

const struct job *commitments_job(const struct commitments *commitments, const char *order)
{
    return g_hash_table_lookup(commitments->by_order, order);
}

const GPtrArray *commitments_jobs(const struct commitments *commitments)
{
    return commitments->jobs;
}

const GPtrArray *commitments_on(const struct commitments *commitments, const char *resource)
{
    static const GPtrArray none;
    const struct queue *queue = g_hash_table_lookup(commitments->queues, resource);
    return queue ? queue->bookings : &none;
}

size_t commitments_booking_count(const struct commitments *commitments)
{
    return commitments->booking_count;
}

const Entente__Downtime *commitments_downtime(const struct commitments *commitments,
                                              const char *resource)
{
    static const Entente__Downtime none = ENTENTE__DOWNTIME__INIT;
    const struct queue *queue = g_hash_table_lookup(commitments->queues, resource);
    return queue && queue->downtime ? queue->downtime : &none;
}

void commitments_set_downtime(struct commitments *commitments, const Entente__Downtime *downtime)
{
    struct queue *queue = queue_of(commitments, name_intern(downtime->resource));
    arena_free(queue->arena);
    queue->arena = arena_new();
    queue->downtime = message_copy(queue->arena, downtime);
}
