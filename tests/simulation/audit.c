#include <inttypes.h>

#include "tests/simulation/trial.h"

/* The body of the mediator's reply, or NULL after a verdict. */
static const void *demand(struct trial *trial, const void *request,
                          Entente__Envelope__BodyCase expected)
{
    const Entente__Envelope *reply = world_ask(trial->world, request);
    bool given = trial_expect(trial, reply->body_case == expected, "with all well, %s got: %s",
                              ((const ProtobufCMessage *)request)->descriptor->short_name,
                              reply->body_case == BODY(REFUSAL) ? reply->refusal->text : "nothing");
    return given ? reply->done : NULL;
}

#define GET(trial, request, reply) demand(trial, NEW((trial)->world->arena, request), BODY(reply))

static bool watch(void *trial)
{
    witness_agents(trial);
    return false;
}

static void settle(struct trial *trial)
{
    sim_run_until(trial->world->sim, watch, trial, SETTLE_MS);
}

static unsigned copies_of(const Entente__Tables *tables, const char *table, const char *key)
{
    unsigned copies = 0;
    EACH (const Entente__Row, row, tables, rows)
        copies += strcmp(row->table, table) == 0 && strcmp(row->cells[1], key) == 0;
    return copies;
}

/* Returns whether the event took effect. */
static bool audit_event(struct trial *trial, const struct errand *errand,
                        const Entente__Tables *tables, const Entente__History *history)
{
    const char *id = errand->event->id;
    unsigned taken = copies_of(tables, errand->event->changes[0]->table, id), recorded = 0;
    trial_expect(trial, taken || !errand->receipt, "%s was acknowledged and is lost", id);
    trial_expect(trial, !taken || !errand->event->what_if, "%s was only supposed", id);
    EACH (const Entente__Row, change, errand->event, changes)
        trial_expect(trial,
                     copies_of(tables, change->table, change->cells[1]) ==
                         (strcmp(change->cells[1], id) != 0 || taken),
                     "%s took effect in part: see %s", id, change->table);
    EACH (const Entente__Entry, entry, history, entries)
        recorded += strcmp(entry->kind, "event") == 0 && strcmp(entry->id, id) == 0;
    trial_expect(trial, (recorded > 0) == taken, "the history is wrong about %s", id);
    return taken;
}

static void audit_decisions(struct trial *trial, const Entente__History *history)
{
    uint64_t acknowledged = trial->late_acceptances, recorded = 0;
    for (const struct errand *errand = trial->errands; errand < trial->errands + ERRANDS; errand++)
        acknowledged += !errand->event && errand->receipt;
    EACH (const Entente__Entry, entry, history, entries)
        recorded += strcmp(entry->kind, "decision") == 0;
    trial_expect(trial, recorded == acknowledged,
                 "%" PRIu64 " decisions were acknowledged, but %" PRIu64 " recorded", acknowledged,
                 recorded);
}

static void audit_totals(struct trial *trial, const Entente__Status *status, uint64_t events)
{
    uint64_t version = trial->late_acceptances;
    for (const struct errand *errand = trial->errands; errand < trial->errands + ERRANDS; errand++)
        version += errand->accept && errand->receipt;
    trial_expect(trial, status->events == events,
                 "%" PRIu64 " events took effect, but %" PRIu64 " were counted", events,
                 status->events);
    trial_expect(trial, status->plan_version == version,
                 "the acknowledged acceptances make plan version %" PRIu64 ", not %" PRIu64,
                 version, status->plan_version);
    EACH (const Entente__Status__Process, process, status, processes)
        trial_expect(trial, process->up && process->plan_version == status->plan_version,
                     "%s has not caught up", process->name);
}

static void audit_state(struct trial *trial)
{
    const Entente__Tables *tables = GET(trial, get_tables, TABLES);
    const Entente__History *history = GET(trial, get_history, HISTORY);
    const Entente__Status *status = GET(trial, get_status, STATUS);
    const Entente__Plan *plan = GET(trial, get_plan, PLAN);
    if (trial->verdict)
        return;
    uint64_t events = 0;
    for (const struct errand *errand = trial->errands; errand < trial->errands + ERRANDS; errand++)
        events += errand->event && audit_event(trial, errand, tables, history);
    audit_decisions(trial, history);
    audit_totals(trial, status, events);
    witness_plan(trial, plan);
}

void cut_all_power(struct trial *trial)
{
    g_autoptr(GError) error = NULL;
    if (!world_restart(trial->world, true, &error))
        trial_expect(trial, false, "a member cannot resume: %s", error->message);
    settle(trial);
}

static void repeat_events(struct trial *trial)
{
    for (const struct errand *errand = trial->errands; errand < trial->errands + ERRANDS;
         errand++) {
        if (!errand->event || !errand->receipt)
            continue;
        const Entente__Receipt *receipt = demand(trial, errand->event, BODY(RECEIPT));
        trial_expect(trial, receipt && receipt->repeated, "%s was counted twice",
                     errand->event->id);
    }
}

static void accept_again(struct trial *trial)
{
    const Entente__Mediation *mediation = GET(trial, get_mediation, MEDIATION);
    if (!mediation ||
        !trial_expect(trial,
                      mediation->state == ENTENTE__MEDIATION__STATE__OPEN && mediation->n_proposals,
                      "the open mediation was not offered again"))
        return;
    Entente__Accept *accept = NEW(trial->world->arena, accept);
    accept->proposal = mediation->proposals[0]->id;
    demand(trial, accept, BODY(RECEIPT));
    trial->late_acceptances++;
    settle(trial);
}

void audit(struct trial *trial)
{
    settle(trial);
    audit_state(trial);
    if (trial->namesake)
        sim_kill(trial->namesake, false);
    if (!trial->verdict)
        relapse_for_good(trial);
    settle(trial);
    const Entente__Status *before = GET(trial, get_status, STATUS);
    cut_all_power(trial);
    if (trial->verdict)
        return;
    audit_state(trial);
    repeat_events(trial);
    if (before->state == ENTENTE__MEDIATION__STATE__OPEN)
        accept_again(trial);
    audit_state(trial);
}
