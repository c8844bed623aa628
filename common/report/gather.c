#include <constraint/calendar.h>

#include "common/base/error.h"
#include "common/client/plan.h"
#include "common/client/requests.h"
#include "common/report/report.h"

/* Far enough to show closed time under work that a proposal puts after the committed plan's end. */
static Entente__Span *span_of(Arena *arena, const Entente__Mediation *mediation,
                              const Entente__Plan *plan)
{
    Entente__Span *span = NEW(arena, span);
    span->from = span->to = mediation->settings->now;
    EACH (const Entente__Job, job, plan, jobs)
        EACH (const Entente__Booking, booking, job, bookings) {
            span->from = MIN(span->from, booking->start);
            span->to = booking->end < CG_NEVER ? MAX(span->to, booking->end) : span->to;
        }
    EACH (const Entente__Proposal, proposal, mediation, proposals)
        EACH (const Entente__Placement, placed, proposal, placed)
            span->to = placed->end < CG_NEVER ? MAX(span->to, placed->end) : span->to;
    span->to++;
    return span;
}

static void book(Arena *arena, Entente__Plan *plan, GHashTable *jobs, const struct planned *work)
{
    Entente__Job *job = g_hash_table_lookup(jobs, name_intern(work->order));
    if (!job) {
        job = ADD(arena, plan, jobs, job);
        job->order = lent(work->order);
        g_hash_table_insert(jobs, lent(name_intern(work->order)), job);
    }
    Entente__Booking *booking = ADD(arena, job, bookings, booking);
    booking->step = work->step;
    booking->resource = lent(work->resource);
    booking->start = work->start;
    booking->end = work->end;
    booking->with = (Entente__Assignment **)work->with;
    booking->n_with = work->with_count;
}

/* The plan before an acceptance: what `after` has, with the proposal taken back. */
static Entente__Plan *taken_back(Arena *arena, const Entente__Plan *after,
                                 const Entente__Proposal *accepted)
{
    Entente__Proposal inverse = ENTENTE__PROPOSAL__INIT;
    inverse.placed = accepted->stood;
    inverse.n_placed = accepted->n_stood;
    inverse.removed = accepted->placed;
    inverse.n_removed = accepted->n_placed;
    const GArray *list = plan_compose(arena, after, &inverse);
    Entente__Plan *before = NEW(arena, plan);
    GHashTable *jobs = arena_name_map(arena);
    for (guint i = 0; i < list->len; i++)
        book(arena, before, jobs, &g_array_index(list, struct planned, i));
    return before;
}

static bool gather_acceptance(struct report *report, struct client *client, Arena *arena,
                              const Entente__Plan *plan, GError **error)
{
    const Entente__Mediation *mediation = report->mediation;
    Entente__GetChronicle *request = NEW(arena, get_chronicle);
    request->versions = true;
    const Entente__Chronicle *chronicle = client_ask(client, arena, request, error);
    if (!chronicle)
        return false;
    EACH (const Entente__Version, version, chronicle, versions)
        if (g_str_equal(version->proposal, mediation->accepted))
            report->acceptance = version;
    EACH (const Entente__Proposal, proposal, mediation, proposals) {
        if (!g_str_equal(proposal->id, mediation->accepted))
            continue;
        report->changes_only = plan->revision != mediation->revision + 1 || proposal->left_out;
        report->before =
            taken_back(arena, report->changes_only ? NEW(arena, plan) : plan, proposal);
    }
    return true;
}

bool report_gather(struct report *report, struct client *client, Arena *arena, uint64_t number,
                   GError **error)
{
    const Entente__Status *status = client_status(client, arena, error);
    if (!status)
        return false;
    if (!status->mediation || number > status->mediation) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "there has been no such mediation yet; `entente inject` begins one");
        return false;
    }
    Entente__GetMediation *request = NEW(arena, get_mediation);
    request->number = number;
    request->wait = request->as_recorded = true;
    const Entente__Mediation *mediation = client_ask(client, arena, request, error);
    const Entente__Plan *plan = mediation ? client_plan(client, arena, error) : NULL;
    if (!plan)
        return false;

    *report = (struct report){.mediation = mediation, .settings = settings_of(mediation->settings)};
    if (plan->revision == mediation->revision)
        report->before = plan;
    else if (*mediation->accepted && !gather_acceptance(report, client, arena, plan, error))
        return false;
    if (!report->before)
        return true;
    Entente__GetPlant *survey = NEW(arena, get_plant);
    survey->span = span_of(arena, mediation, report->before);
    report->plant = client_ask(client, arena, survey, error);
    return report->plant != NULL;
}
