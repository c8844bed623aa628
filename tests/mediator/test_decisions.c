/* Accepting, rejecting and supposing. */
#include "mediator/state/mediation.h"
#include "tests/mediator/rig.h"

#define KIND(name) ENTENTE__RESTRICTION__KIND__##name

static const Entente__Proposal *first;

static void break_the_saw(void)
{
    rig_up(NULL);
    first = best_of(report(BREAKDOWN), 7);
}

TestSuite(decision, .init = break_the_saw, .fini = rig_down);

static Entente__Restriction *restriction_on(Entente__Restriction__Kind kind, const char *order,
                                            int step)
{
    Entente__Restriction *restriction = NEW(world->arena, restriction);
    restriction->kind = kind;
    restriction->order = lent(order);
    restriction->step = step;
    return restriction;
}

static Entente__Reject *rejection_of(const Entente__Proposal *proposal,
                                     Entente__Restriction *restriction)
{
    Entente__Reject *request = NEW(world->arena, reject);
    request->proposal = proposal->id;
    if (restriction)
        APPEND(world->arena, request, restrictions, restriction);
    return request;
}

Test(decision, brings_every_agent_to_the_new_version)
{
    cr_assert_eq(receipt_for(acceptance_of(first))->plan_version, 1);
    cr_assert_str_eq(booked("O1", 1), "Spare 0-2");
    cr_assert_eq(latest()->state, MEDIATION(ACCEPTED));
    sim_run(world->sim, 100);
    const Entente__Status *status = status_now();
    EACH (const Entente__Status__Process, process, status, processes)
        cr_assert_eq(process->plan_version, 1, "%s", process->name);
}

Test(decision, counts_once_by_its_token)
{
    Entente__Accept *request = acceptance_of(first);
    request->token = 42;
    cr_assert_not(receipt_for(request)->repeated);
    cr_assert(receipt_for(request)->repeated);
    refusal_for(acceptance_of(first), REFUSAL(STALE));
    cr_assert_eq(status_now()->plan_version, 1);
}

Test(decision, is_stale_if_the_digest_differs)
{
    Entente__Accept *request = acceptance_of(first);
    request->digest += 2;
    refusal_for(request, REFUSAL(STALE));
}

Test(decision, is_stale_behind_an_event_that_has_yet_to_be_served)
{
    world_send(world, world->planners[MEDIATOR], event_of("orders order=O2 late_cost=4"));
    refusal_for(acceptance_of(first), REFUSAL(STALE));
    best_of(latest(), 10);
    cr_assert_eq(latest()->n_events, 2);
}

Test(decision, changes_nothing_if_an_agent_cannot_store_its_vote)
{
    const Entente__Proposal *waiver =
        best_of(report("maintenance maintenance=M resource=Paint from=2 to=5 waive_cost=4"), 11);
    sim_fill_disk(world->members[RESOURCES], true);
    refusal_for(acceptance_of(waiver), REFUSAL(STORAGE));
    cr_assert_str_eq(booked("O1", 1), "Saw 0-6");
    sim_fill_disk(world->members[RESOURCES], false);
    cr_assert_str_eq(cell_now("maintenance", "M", "to"), "5");
    cr_assert_eq(receipt_for(acceptance_of(waiver))->plan_version, 1);
}

Test(decision, rejections_add_up_until_they_clash)
{
    const Entente__Proposal *second =
        best_of(outcome_for(rejection_of(first, restriction_on(KIND(ON_TIME), "O2", 0))), 10);
    const Entente__Mediation *third =
        outcome_for(rejection_of(second, restriction_on(KIND(LEAVE), "O2", 1)));
    cr_assert_eq(third->n_restrictions, 2);
    cr_assert_eq(third->n_proposals, 0);
    cr_assert_str_eq(clash_of(third, "restriction")->owner, "planner");
}

/* Turns North's vote for a proposal into a veto with a reason, as its own scheduler might. */
struct veto {
    Entente__Restriction *reason;
    uint64_t prepare;
};

static bool spot_prepare(void *self, const struct host *from G_GNUC_UNUSED, const struct host *to,
                         const uint8_t *bytes, size_t size)
{
    const Entente__Envelope *sent =
        message_unpack(world->arena, &entente__envelope__descriptor, bytes, size);
    if (sent->body_case == BODY(PREPARE) && to == sim_host(world->members[NORTH]))
        ((struct veto *)self)->prepare = sent->id;
    return true;
}

static void forge_veto(void *self, GByteArray *message)
{
    const struct veto *veto = self;
    const Entente__Envelope *sent =
        message_unpack(world->arena, &entente__envelope__descriptor, message->data, message->len);
    if (!veto->prepare || sent->reply_to != veto->prepare)
        return;
    Entente__Refusal *refusal = refusal_new(world->arena, REFUSAL(VETOED), "the crew is booked");
    APPEND(world->arena, refusal, restrictions, veto->reason);
    g_autoptr(GBytes) bytes = envelope_pack(0, veto->prepare, refusal);
    g_byte_array_set_size(message, 0);
    g_byte_array_append(message, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static const Entente__Refusal *vetoed_for(Entente__Restriction *reason)
{
    static struct veto veto;
    veto.reason = reason;
    sim_set_tap(world->sim, spot_prepare, &veto);
    sim_set_faults(world->sim, &(struct sim_faults){.spoil = forge_veto, .self = &veto});
    return refusal_for(acceptance_of(first), REFUSAL(VETOED));
}

static Entente__GetMediation *wait_for(uint64_t number)
{
    Entente__GetMediation *request = NEW(world->arena, get_mediation);
    request->number = number;
    request->wait = true;
    return request;
}

Test(decision, an_agents_veto_with_a_reason_binds_the_next_search)
{
    const Entente__Refusal *refusal = vetoed_for(restriction_on(KIND(ON_TIME), "O2", 0));
    cr_assert_str_eq(refusal->text, "North votes against: the crew is booked");
    best_of(world_ask(world, wait_for(refusal->mediation))->mediation, 10);
    cr_assert_eq(status_now()->plan_version, 0);
}

Test(decision, nobody_waits_for_a_search_that_a_bad_veto_cannot_begin)
{
    uint64_t number = vetoed_for(restriction_on(KIND(ON_TIME), "O9", 0))->mediation;
    refusal_for(wait_for(number), REFUSAL(STALE));
}

Test(decision, a_placed_activity_still_pays_for_its_move)
{
    first = best_of(report("resources resource=Paint retime_cost=0.5"), 8);
    Entente__Restriction *place = restriction_on(KIND(PLACE), "O2", 2);
    place->time = 10;
    const Entente__Mediation *mediation = outcome_for(rejection_of(first, place));
    cr_assert_eq(COST_IN(best_of(mediation, 14), costs, "retime"), 3);
    cr_assert_eq(mediation->lower_bound, 14);
}

Test(decision, an_offer_can_be_forgone)
{
    first = best_of(report("maintenance maintenance=M resource=Paint from=2 to=3 waive_cost=1"), 8);
    const Entente__Mediation *mediation =
        outcome_for(rejection_of(first, restriction_on(KIND(NO_WAIVER), NULL, 0)));
    cr_assert_eq(best_of(mediation, 17)->n_waived, 0);
}

Test(decision, a_restriction_on_nothing_is_refused_and_the_proposals_stay)
{
    assert_contains(
        refusal_for(rejection_of(first, restriction_on(KIND(ON_TIME), "O9", 0)), REFUSAL(BAD_INPUT))
            ->text,
        "there is no order \"O9\"");
    assert_contains(
        refusal_for(rejection_of(first, restriction_on(KIND(LEAVE), "O1", 7)), REFUSAL(BAD_INPUT))
            ->text,
        "there is no O1 step 7");
    receipt_for(acceptance_of(first));
}

Test(decision, a_bare_rejection_leaves_the_others_open)
{
    const Entente__Mediation *rest = outcome_for(rejection_of(first, NULL));
    cr_assert_str_eq(best_of(rest, 10)->id, "1.2");
    cr_assert_str_eq(rest->status, "feasible");
    refusal_for(acceptance_of(first), REFUSAL(STALE));
}

Test(decision, a_longer_search_starts_from_the_proposals_so_far)
{
    rig_down();
    rig_settings.iterations = 1;
    rig_up(NULL);
    Entente__Submit *event = event_of(BREAKDOWN);
    event->options = NEW(world->arena, search_options);
    event->options->iterations = 20000;
    best_of(outcome_for(event), 7);
    sim_set_faults(world->sim, &(struct sim_faults){.hurry = true});
    best_of(outcome_for(NEW(world->arena, extend)), 7);
}

Test(decision, a_what_if_leaves_the_open_mediation_and_the_tables)
{
    Entente__Submit *question = event_of("-orders order=O2");
    question->what_if = true;
    const Entente__Mediation *answer = world_ask(world, question)->mediation;
    cr_assert_eq(answer->state, MEDIATION(WHAT_IF));
    cr_assert_eq(best_of(answer, 5)->n_removed, 2);
    refusal_for(acceptance_of(answer->proposals[0]), REFUSAL(STALE));
    cr_assert_str_eq(cell_now("orders", "O2", "due"), "6");
    cr_assert_eq(status_now()->events, 1);
    receipt_for(acceptance_of(first));
}

Test(decision, survives_a_power_cut)
{
    cr_assert(world_restart(world, true, NULL));
    sim_run(world->sim, 5000);
    receipt_for(acceptance_of(best_of(latest(), 7)));
    cr_assert(world_restart(world, true, NULL));
    sim_run(world->sim, 5000);
    cr_assert_str_eq(booked("O2", 2), "Paint 6-8");
    cr_assert_eq(latest()->state, MEDIATION(ACCEPTED));
}
