#include "tests/mediator/rig.h"

#include <inttypes.h>

#include "common/base/log.h"

struct world *world;
struct mediator_settings rig_settings = {.proposals = 3, .threads = 1, .iterations = 20000};

const struct sim_faults *rig_faults;

void rig_start(const char *const *tables)
{
    log_configure("test", LOG_LEVEL_OFF, false);
    rig_settings.scenario = small_plant_write(tables);
    world = world_of(0, &rig_settings);
    if (rig_faults)
        sim_set_faults(world->sim, rig_faults);
    sim_run(world->sim, 1000);
}

void rig_up_with(const char *const *tables)
{
    rig_start(tables);
    cr_assert(status_now()->ready, "%s", status_now()->failure);
}

void rig_down(void)
{
    world_free(world);
}

Entente__Submit *event_with(const char *const *changes)
{
    static int events;
    Entente__Submit *event = NEW(world->arena, submit);
    event->id = arena_printf(world->arena, "event %d", ++events);
    for (; *changes; changes++)
        APPEND(world->arena, event, changes, change_from_words(world->arena, *changes));
    return event;
}

Entente__Submit *at(int64_t time, Entente__Submit *event)
{
    event->has_at = true;
    event->at = time;
    return event;
}

static const Entente__Envelope *reply_for(const void *request, Entente__Envelope__BodyCase kind)
{
    const Entente__Envelope *reply = world_ask(world, request);
    cr_assert_eq(reply->body_case, kind, "the reply is of kind %d: %s", reply->body_case,
                 reply->body_case == BODY(REFUSAL) ? reply->refusal->text : "");
    return reply;
}

const Entente__Receipt *receipt_for(const void *request)
{
    return reply_for(request, BODY(RECEIPT))->receipt;
}

const Entente__Refusal *refusal_for(const void *request, Entente__Refusal__Code code)
{
    const Entente__Refusal *refusal = reply_for(request, BODY(REFUSAL))->refusal;
    cr_assert_eq(refusal->code, code, "the code is %d: %s", refusal->code, refusal->text);
    return refusal;
}

const Entente__Mediation *latest(void)
{
    Entente__GetMediation *request = NEW(world->arena, get_mediation);
    request->wait = true;
    return reply_for(request, BODY(MEDIATION))->mediation;
}

const Entente__Mediation *outcome_for(const void *request)
{
    uint64_t number = receipt_for(request)->mediation;
    const Entente__Mediation *mediation = latest();
    cr_assert_eq(mediation->number, number);
    return mediation;
}

Entente__Accept *acceptance_of(const Entente__Proposal *proposal)
{
    Entente__Accept *request = NEW(world->arena, accept);
    request->proposal = proposal->id;
    request->digest = proposal->digest;
    return request;
}

const Entente__Status *status_now(void)
{
    return reply_for(NEW(world->arena, get_status), BODY(STATUS))->status;
}

const char *cell_now(const char *table, const char *key, const char *column)
{
    const Entente__Tables *tables = reply_for(NEW(world->arena, get_tables), BODY(TABLES))->tables;
    return cell_among(tables->rows, tables->n_rows, table, key, column);
}

const char *booked(const char *order, int step)
{
    const Entente__Plan *plan = reply_for(NEW(world->arena, get_plan), BODY(PLAN))->plan;
    EACH (const Entente__Job, job, plan, jobs)
        EACH (const Entente__Booking, booking, job, bookings)
            if (g_str_equal(job->order, order) && booking->step == step)
                return arena_printf(world->arena, "%s %" PRId64 "-%" PRId64, booking->resource,
                                    booking->start, booking->end);
    return NULL;
}

const Entente__Proposal *best_of(const Entente__Mediation *mediation, double cost)
{
    cr_assert_gt(mediation->n_proposals, 0, "%s",
                 mediation->n_conflict ? mediation->conflict[0]->text : "no conflict either");
    const Entente__Proposal *best = mediation->proposals[0];
    cr_assert_float_eq(best->cost, cost, 1e-9, "it costs %.4f, not %.4f: %s", best->cost, cost,
                       best->summary);
    return best;
}

const Entente__Relaxation *given_up(const Entente__Proposal *proposal, const char *kind)
{
    EACH (const Entente__Relaxation, relaxation, proposal, relaxations)
        if (g_str_equal(relaxation->kind, kind))
            return relaxation;
    cr_assert_fail("no relaxation of kind %s in: %s", kind, proposal->summary);
    return NULL;
}

const Entente__Clash *clash_of(const Entente__Mediation *mediation, const char *kind)
{
    EACH (const Entente__Clash, clash, mediation, conflict)
        if (g_str_equal(clash->kind, kind))
            return clash;
    cr_assert_fail("no clash of kind %s", kind);
    return NULL;
}

double cost_in(Entente__Cost *const *costs, size_t count, const char *name)
{
    EACH_OF (const Entente__Cost, cost, costs, count)
        if (g_str_equal(cost->name, name))
            return cost->amount;
    return 0;
}
