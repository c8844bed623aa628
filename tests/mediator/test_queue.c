/* Bursts of events, and their absence. */
#include "tests/mediator/rig.h"

TestSuite(queue, .fini = rig_down);

/* Sends them all before any reply is read. Gives the number that were taken. */
static int burst(int count, int bad)
{
    struct sim_node *planner = world->planners[MEDIATOR];
    for (int i = 0; i < count; i++)
        world_send(world, planner,
                   event_of(arena_printf(world->arena, "orders order=O2 due=%d product=%s",
                                         1000 + i, i == bad ? "unknown" : "P")));
    int taken = 0;
    for (int i = 0; i < count; i++) {
        const Entente__Envelope *reply = world_receive(world, planner, 60000);
        cr_assert_not_null(reply, "only %d were answered", i);
        taken += reply->body_case == BODY(RECEIPT);
    }
    return taken;
}

Test(queue, folds_a_thousand_events_into_few_mediations)
{
    rig_up(NULL);
    cr_assert_eq(burst(1000, -1), 1000);
    cr_assert_leq(latest()->number, 3);
    cr_assert_eq(status_now()->events, 1000);
    cr_assert_str_eq(cell_now("orders", "O2", "due"), "1999");
}

Test(queue, waits_for_a_sender_that_slows_down)
{
    rig_up(NULL);
    for (int gap_ms = 1; gap_ms < 100; gap_ms += 2) {
        receipt_for(event_of(BREAKDOWN));
        sim_run(world->sim, gap_ms);
    }
    cr_assert_eq(latest()->number, 2);
    cr_assert_lt(latest()->seconds, 0.3);
}

Test(queue, refuses_only_the_bad_event_of_a_burst)
{
    rig_up(NULL);
    cr_assert_eq(burst(40, 39), 39);
    cr_assert_str_eq(cell_now("orders", "O2", "due"), "1038");
    best_of(latest(), 0);
}

Test(queue, takes_an_id_once)
{
    rig_up(NULL);
    const Entente__Submit *event = event_of(BREAKDOWN);
    receipt_for(event);
    receipt_for(event_of("-outages outage=B1"));
    cr_assert(receipt_for(event)->repeated);
    cr_assert_null(cell_now("outages", "B1", "to"));
}

static Entente__Submit *named(const char *id, Entente__Submit *event)
{
    event->id = lent(id);
    return event;
}

static Entente__Submit *typed(Entente__Submit *event)
{
    event->as_typed = true;
    return event;
}

static const Entente__Envelope *leave_with(enum member agent, const Entente__Submit *event)
{
    const Entente__Envelope *reply = world_ask_as(world, world->planners[agent], event);
    sim_run(world->sim, 2000);
    return reply;
}

Test(queue, refuses_another_event_under_a_senders_id)
{
    rig_up(NULL);
    receipt_for(named("1", event_of("orders order=O2 due=9")));
    assert_contains(
        refusal_for(named("1", event_of("orders order=O2 due=8")), REFUSAL(BAD_INPUT))->text,
        "the id \"1\" belongs to an earlier event");
    refusal_for(at(1, named("1", event_of("orders order=O2 due=9"))), REFUSAL(BAD_INPUT));
    cr_assert(leave_with(ORDERS, named("2", event_of("orders order=O1 due=7")))->receipt->queued);
    const Entente__Envelope *second =
        leave_with(ORDERS, named("2", event_of("orders order=O1 due=6")));
    cr_assert(second->body_case == BODY(REFUSAL) && second->refusal->code == REFUSAL(BAD_INPUT));
    cr_assert_str_eq(cell_now("orders", "O2", "due"), "9");
    cr_assert_str_eq(cell_now("orders", "O1", "due"), "7");
}

Test(queue, takes_each_senders_own_event_under_one_id)
{
    rig_up(NULL);
    const Entente__Submit *events[] = {
        [MEDIATOR] = named("1", event_of("orders order=O1 due=7")),
        [ORDERS] = named("1", event_of("orders order=O2 due=9")),
        [RESOURCES] = named("1", event_of("maintenance maintenance=M resource=Saw from=8 to=9")),
    };
    for (enum member door = MEDIATOR; door <= RESOURCES; door++)
        cr_assert_not(leave_with(door, events[door])->receipt->repeated);
    cr_assert(world_restart(world, true, NULL));
    sim_run(world->sim, 5000);
    for (enum member door = MEDIATOR; door <= RESOURCES; door++)
        cr_assert(receipt_for(events[door])->repeated);
    cr_assert_eq(status_now()->events, 3);
    cr_assert_str_eq(cell_now("orders", "O2", "due"), "9");
    cr_assert_str_eq(cell_now("maintenance", "M", "to"), "9");
}

Test(queue, knows_a_repeat_by_any_route_and_at_any_time)
{
    rig_up(NULL);
    const Entente__Submit *first = typed(named("1", event_of("orders order=O2 due=now+9")));
    receipt_for(first);
    receipt_for(at(1, event_of("orders order=O2 due=20")));
    cr_assert(receipt_for(first)->repeated);
    cr_assert(receipt_for(named("1", event_of("orders due=9 order=O2")))->repeated);
    cr_assert(receipt_for(typed(named("1", event_of("Orders Order=O2 Due=9.0"))))->repeated);
    cr_assert(leave_with(ORDERS, first)->receipt->queued);
    cr_assert(leave_with(ORDERS, first)->receipt->repeated);
    cr_assert_eq(status_now()->events, 2);
    cr_assert_str_eq(cell_now("orders", "O2", "due"), "20");
}

Test(queue, refuses_the_past)
{
    rig_up(NULL);
    receipt_for(at(3, event_of(NULL)));
    assert_contains(refusal_for(at(2, event_of(BREAKDOWN)), REFUSAL(BAD_INPUT))->text,
                    "in the past");
}

Test(queue, an_idle_set_says_and_writes_nothing)
{
    rig_up(NULL);
    receipt_for(acceptance_of(best_of(report(BREAKDOWN), 7)));
    sim_run(world->sim, 1000);
    struct sim_counts before = sim_counts(world->sim);
    sim_run(world->sim, 3600000);
    cr_assert_eq(sim_counts(world->sim).messages, before.messages);
    cr_assert_eq(sim_counts(world->sim).commits, before.commits);
}

Test(queue, a_plan_that_is_broken_at_the_start_is_mediated_unasked)
{
    rig_up("plan", "order,step,resource,start\nO1,1,Saw,0\nO1,2,Paint,2\n");
    cr_assert_str_eq(latest()->broken[0], "O2 step 1 has no plan");
    cr_assert_eq(best_of(latest(), 0)->n_placed, 2);
}
