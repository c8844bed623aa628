/* Progress, a promise and an undo, one after another, while the faults rage again. */
#include "tests/simulation/trial.h"

enum { RESEND_MS = 700, MOST_TRIES_IN_THE_STORM = 8, MOST_TRIES = 200 };

/* Sends it until it is acknowledged. The storm abates if it must. */
static void insist(struct trial *trial, const void *request, const struct sim_faults *storm)
{
    struct world *world = trial->world;
    uint64_t first = world->requests + 1;
    sim_set_faults(world->sim, storm);
    for (int tries = 0; tries < MOST_TRIES && !trial->verdict; tries++) {
        if (tries == MOST_TRIES_IN_THE_STORM)
            sim_set_faults(world->sim, &(struct sim_faults){0});
        world_send(world, world->planners[MEDIATOR], request);
        for (const Entente__Envelope *reply;
             (reply = world_receive(world, world->planners[MEDIATOR], RESEND_MS));)
            if (reply->reply_to >= first && reply->body_case == BODY(RECEIPT))
                return;
    }
    trial_expect(trial, false, "a sound %s was never acknowledged",
                 ((const ProtobufCMessage *)request)->descriptor->short_name);
}

static Entente__Submit *event_named(struct trial *trial, const char *id)
{
    Entente__Submit *event = NEW(trial->world->arena, submit);
    event->id = lent(id);
    return event;
}

static void audit_regrets(struct trial *trial)
{
    struct world *world = trial->world;
    const Entente__Envelope *tables = world_ask(world, NEW(world->arena, get_tables));
    const Entente__Envelope *plan = world_ask(world, NEW(world->arena, get_plan));
    const Entente__Envelope *status = world_ask(world, NEW(world->arena, get_status));
    if (!trial_expect(trial,
                      tables->body_case == BODY(TABLES) && plan->body_case == BODY(PLAN) &&
                          status->body_case == BODY(STATUS),
                      "the set does not answer after an undo"))
        return;
    int kept = 0, slips = 0, reports = 0;
    EACH (const Entente__Row, row, tables->tables, rows) {
        kept += g_str_equal(row->cells[1], "kept");
        slips += g_str_equal(row->cells[1], "slip");
    }
    EACH (const Entente__Job, job, plan->plan, jobs)
        reports += g_str_equal(job->order, "O1") &&
                   job->bookings[0]->begun == ENTENTE__BOOKING__START__REPORTED;
    trial_expect(trial, !slips, "an undo was acknowledged and is lost, or took effect in part");
    trial_expect(trial, kept == 1, "an undo was counted twice");
    trial_expect(trial, reports == 1, "progress was acknowledged and is lost");
    trial_expect(trial, status->status->n_promises == 1,
                 "a promise was acknowledged and is lost, or counted twice");
}

void regrets(struct trial *trial, const struct sim_faults *storm)
{
    struct world *world = trial->world;
    Entente__Submit *report = event_named(trial, "report"), *slip = event_named(trial, "slip"),
                    *undo = event_named(trial, "undo");
    WORLD_CHANGE(world, report, "progress", "order", "O1", "step", "1", "resource", "saw",
                 "started", "0");
    WORLD_CHANGE(world, report, "orders", "order", "kept", "product", "chair", "release", "500");
    Entente__Restriction *promise = ADD(world->arena, report, restrictions, restriction);
    promise->kind = ENTENTE__RESTRICTION__KIND__DEADLINE;
    promise->order = "kept";
    promise->time = 1000;
    promise->lasting = true;
    WORLD_CHANGE(world, slip, "orders", "order", "slip", "product", "table");
    WORLD_CHANGE(world, slip, "outages", "outage", "slip", "resource", "booth", "from", "90", "to",
                 "95");
    undo->undo = true;

    insist(trial, report, storm);
    insist(trial, slip, storm);
    insist(trial, undo, storm);
    sim_set_faults(world->sim, &(struct sim_faults){0});
    sim_run(world->sim, SETTLE_MS);
    g_hash_table_remove_all(trial->plans); /* a report moves work within a plan version */
    cut_all_power(trial);
    audit_regrets(trial);
}
