/* The committed plan, or as much of it as a client asks for. */
#include "mediator/state/shelves.h"
#include "mediator/state/versions.h"
#include "mediator/views/views.h"

static int by_name(const void *a, const void *b)
{
    return name_compare(*(const char *const *)a, *(const char *const *)b);
}

static bool has_work_in(const struct job *job, const Entente__Span *span)
{
    JOB_FOREACH (booking, job)
        if (booking->start < span->to &&
            (booking->end > span->from || booking->start >= span->from))
            return true;
    return false;
}

static GPtrArray *all_orders(const struct mediator *mediator, Arena *arena,
                             const Entente__GetPlan *request)
{
    GPtrArray *orders =
        request->archived ? shelves_orders(mediator, arena, 0, request->span) : arena_list(arena);
    const GPtrArray *jobs = commitments_jobs(mediator->plan);
    EACH_IN (const struct job, job, jobs)
        g_ptr_array_add(orders, lent(job->order));
    return orders;
}

/* NULL if that plan is not kept. */
static GPtrArray *changed_orders(const struct mediator *mediator, Arena *arena,
                                 const Entente__GetPlan *request)
{
    uint64_t revision = request->since_revision;
    const GPtrArray *earlier =
        !request->has_since_version ||
                revision_of_version(mediator, request->since_version, &revision)
            ? jobs_changed_since(mediator, arena, revision)
            : NULL;
    if (!earlier)
        return NULL;
    GPtrArray *orders = shelves_orders(mediator, arena, revision, NULL);
    EACH_IN (const struct job, job, earlier)
        g_ptr_array_add(orders, lent(job->order));
    return orders;
}

static void add_order(const struct mediator *mediator, Arena *arena,
                      const Entente__GetPlan *request, const char *order, Entente__Plan *plan)
{
    const struct job *job = commitments_job(mediator->plan, order);
    job = job || !request->archived ? job : shelves_job(mediator, arena, order);
    if (job && (!request->span || has_work_in(job, request->span))) {
        g_autofree struct job *present =
            job_as_of(NULL, job, mediator->state->events, mediator->settings.now);
        APPEND(arena, plan, jobs, job_to_message(arena, present));
    } else if (request->has_since_version || request->has_since_revision) {
        APPEND(arena, plan, gone, lent(order));
    }
}

void *view_plan(const struct mediator *mediator, Arena *arena, const Entente__GetPlan *request)
{
    bool since = request->has_since_version || request->has_since_revision;
    GPtrArray *orders = (since ? changed_orders : all_orders)(mediator, arena, request);
    if (!orders)
        return refusal_new(arena, REFUSAL(STALE),
                           "that plan is yet to come, or is no longer kept; ask for the whole");
    if (protobuf_c_message_get_packed_size(&request->base))
        g_ptr_array_sort(orders, by_name);
    Entente__Plan *plan = NEW(arena, plan);
    plan->settings = settings_to_message(arena, &mediator->settings);
    plan->plan_version = mediator->state->plan_version;
    plan->revision = mediator->state->revision;
    const char *after = name_from(request->after);
    EACH_IN (const char, order, orders) {
        if (after && name_compare(order, after) <= 0)
            continue;
        if (request->limit && plan->n_jobs + plan->n_gone == request->limit) {
            plan->next = lent(after);
            break;
        }
        add_order(mediator, arena, request, order, plan);
        after = request->limit ? order : after;
    }
    return plan;
}
