/* The days between mediations: outages, the clock, promises, regrets and last resorts. */
#include "tests/mediator/rig.h"

TestSuite(outages, .fini = rig_down);
TestSuite(clock, .fini = rig_down);
TestSuite(promises, .fini = rig_down);
TestSuite(undo, .fini = rig_down);
TestSuite(resorts, .fini = rig_down);

#define ONE_SAW "routings", "product,step,resource,duration\nP,1,Saw,2\nP,2,Paint,2\n"
#define nothing() event_with((const char *const[]){NULL})

static void restart(void)
{
    cr_assert(world_restart(world, true, NULL));
    sim_run(world->sim, 3000);
}

Test(outages, one_with_no_end_is_extended_until_it_is_closed)
{
    rig_up(ONE_SAW, "settings", "key,value\nexpect,5\n");
    receipt_for(acceptance_of(best_of(report("outages outage=B resource=Saw from=0"), 55)));
    restart();
    const Entente__Mediation *mediation = outcome_for(at(6, nothing()));
    cr_assert_eq(mediation->n_reopened, 1);
    best_of(mediation, 110);
    best_of(outcome_for(at(7, event_of("outages outage=B to=7"))), 77);
}

Test(outages, a_holiday_closes_every_factory_and_may_become_one_resource)
{
    rig_up(ONE_SAW);
    best_of(report("outages outage=fair resource=* from=2 to=5"), 33);
    restart();
    best_of(report("outages outage=fair to=4"), 22);
    best_of(report("outages outage=fair resource=North"), 2);
    best_of(report("outages outage=fair resource=*"), 22);
    best_of(report("-outages outage=fair"), 0);
    cr_assert_null(cell_now("outages", "fair", "to"));
}

Test(outages, a_calendar_names_its_resources_unless_a_resource_has_that_name)
{
    rig_up(ONE_SAW, "settings", "key,value\nunit,hour\nepoch,2027-03-01\n", "calendars",
           "calendar,days,from,to\nday,Mon-Sun,00:00,24:00\nSpare,Mon-Sun,00:00,24:00\n",
           "resources",
           "resource,factory,calendar\nSaw,North,day\nSpare,North,\nPaint,South,Spare\n", "outages",
           "outage,resource,from,to\nown,Spare,0,50\n");
    best_of(report("outages outage=fair resource=day from=2 to=3"), 1);
    assert_contains(
        refusal_for(event_of("outages outage=x resource=dya from=2 to=3"), REFUSAL(BAD_INPUT))
            ->text,
        "no resource \"dya\"");
}

static const char *live_settings(const char *more)
{
    g_autoptr(GDateTime) epoch =
        g_date_time_new_from_unix_utc(SIM_EPOCH_US / G_USEC_PER_SEC + 9 * 3600L);
    g_autofree char *date = g_date_time_format(epoch, "%Y-%m-%d %H:%M:%S");
    static char text[200];
    g_snprintf(text, sizeof text,
               "key,value\nunit,minute\nepoch,%s\nclock,live\ntimezone,Asia/Tokyo\n%s", date, more);
    return text;
}

Test(clock, a_live_one_follows_its_zone_through_down_time_and_says_nothing)
{
    rig_up("settings", live_settings(""));
    sim_run(world->sim, 61000);
    cr_assert(status_now()->settings->now == 1 && status_now()->mediation == 0);
    sim_kill(world->members[MEDIATOR], true);
    sim_run(world->sim, 180000);
    cr_assert(sim_start(world->members[MEDIATOR], NULL));
    sim_run(world->sim, 5000);
    cr_assert_eq(status_now()->settings->now, 4);
    assert_contains(refusal_for(at(50, nothing()), REFUSAL(BAD_INPUT))->text, "the clock is live");
}

Test(clock, a_live_one_waits_for_a_decision_but_not_for_ever)
{
    rig_up("settings", live_settings("grace,3\n"));
    uint64_t first = report(BREAKDOWN)->number;
    sim_run(world->sim, 130000);
    cr_assert_eq(latest()->number, first);
    sim_run(world->sim, 60000);
    cr_assert(latest()->number > first && latest()->settings->now == 3 && latest()->n_reopened);
}

Test(clock, only_a_harmless_repair_is_accepted_unasked)
{
    rig_up("settings", "key,value\nauto_accept,5\n");
    receipt_for(event_of("outages outage=B resource=Saw from=2 to=4"));
    sim_run(world->sim, 3000);
    cr_assert_str_eq(booked("O2", 1), "Spare 2-4");
    receipt_for(event_of("outages outage=C resource=Paint from=4 to=5"));
    sim_run(world->sim, 3000);
    cr_assert(status_now()->plan_version == 1 && status_now()->broken, "O2 would be late");
}

static const Entente__Mediation *reject_with(Entente__Restriction__Kind kind, const char *order)
{
    Entente__Reject *reject = NEW(world->arena, reject);
    reject->proposal = latest()->proposals[0]->id;
    Entente__Restriction *restriction = ADD(world->arena, reject, restrictions, restriction);
    restriction->kind = kind;
    restriction->order = lent(order);
    restriction->all_steps = kind == ENTENTE__RESTRICTION__KIND__LEAVE;
    return outcome_for(reject);
}

Test(promises, a_date_lasts_until_it_is_lifted_and_other_conditions_do_not)
{
    rig_up(NULL);
    best_of(report(BREAKDOWN), 7);
    reject_with(ENTENTE__RESTRICTION__KIND__LEAVE, "O2");
    best_of(outcome_for(NEW(world->arena, mediate)), 7);
    receipt_for(acceptance_of(best_of(reject_with(ENTENTE__RESTRICTION__KIND__ON_TIME, "O2"), 10)));
    restart();
    const Entente__Mediation *mediation = report("outages outage=C resource=Paint from=0 to=5");
    assert_contains(clash_of(mediation, "restriction")->text, "O2 has a promise");
    cr_assert_eq(mediation->last_resorts[0]->breaks[0]->amount, 1);

    Entente__Mediate *lift = NEW(world->arena, mediate);
    APPEND(world->arena, lift, lifted, status_now()->promises[0]);
    cr_assert(outcome_for(lift)->n_proposals && !status_now()->n_promises);
    refusal_for(lift, REFUSAL(BAD_INPUT));
}

static Entente__Submit *undo(void)
{
    Entente__Submit *submit = nothing();
    submit->undo = true;
    return submit;
}

Test(undo, steps_are_taken_back_in_turn_at_every_agent_across_restarts)
{
    rig_up("overtime", "overtime,resource,from,to,cost\nnight,Saw,50,60,9\n");
    report("orders order=O2 late_cost=3", "-overtime overtime=night");
    receipt_for(acceptance_of(report(BREAKDOWN)->proposals[0]));
    outcome_for(at(40, event_of("progress order=O1 step=2 scrap=1 finished=4")));
    restart();
    outcome_for(undo());
    cr_assert(status_now()->settings->now == 0 && !cell_now("orders", "O1-2", "quantity"));
    cr_assert_str_eq(cell_now("plan", "O1", "actual_end"), "");
    cr_assert_gt(outcome_for(undo())->broken_count, 0);
    cr_assert_str_eq(booked("O1", 1), "Saw 0-6");
    best_of(outcome_for(undo()), 0);
    cr_assert_null(cell_now("outages", "B1", "to"));
    const Entente__Mediation *first = outcome_for(undo());
    assert_contains(first->events[first->n_events - 1], "undone: ");
    cr_assert_str_eq(cell_now("orders", "O2", "late_cost"), "1");
    cr_assert_str_eq(cell_now("overtime", "night", "cost"), "9");
    assert_contains(refusal_for(undo(), REFUSAL(BAD_INPUT))->text, "nothing to undo");
}

Test(undo, nothing_is_taken_back_with_an_owner_away)
{
    rig_up(NULL);
    report(BREAKDOWN, "orders order=O2 late_cost=3");
    sim_kill(world->members[NORTH], false);
    refusal_for(undo(), REFUSAL(UNAVAILABLE));
    cr_assert(sim_start(world->members[NORTH], NULL));
    sim_run(world->sim, 3000);
    cr_assert_str_eq(cell_now("orders", "O2", "late_cost"), "3");
}

Test(undo, a_resource_goes_back_to_its_factory_with_its_outage)
{
    rig_up(NULL);
    report(BREAKDOWN);
    report("resources resource=Saw factory=South");
    best_of(outcome_for(undo()), 7);
    cr_assert_str_eq(cell_now("resources", "Saw", "factory"), "North");
    cr_assert_str_eq(cell_now("outages", "B1", "to"), "4");
}

Test(resorts, a_shortage_holds_one_order_until_what_it_lacks_is_there)
{
    rig_up("materials", "product,step,material,quantity\nP,2,tin,1\n", "supplies",
           "supply,material,quantity,arrival\nshelf,tin,2,0\n");
    const Entente__Mediation *mediation =
        outcome_for(at(1, event_of("supplies supply=shelf quantity=1")));
    cr_assert(!mediation->n_proposals && mediation->n_conflict);
    const Entente__Proposal *resort = mediation->last_resorts[0];
    cr_assert(resort->n_held == 1 && !resort->n_breaks && resort->cost == 0);
    receipt_for(acceptance_of(resort));
    restart();
    cr_assert(status_now()->n_held == 1 && !status_now()->broken);

    const Entente__Proposal *best =
        report("outages outage=B resource=Paint from=1 to=3")->proposals[0];
    cr_assert(best->n_held == 1 && best->cost < 100);
    receipt_for(acceptance_of(best));
    best = report("supplies supply=truck material=tin quantity=1 arrival=9")->proposals[0];
    cr_assert_eq(best->n_held, 0);
    receipt_for(acceptance_of(best));
    cr_assert(booked("O1", 2) && booked("O2", 2) && !status_now()->n_held);
}

Test(resorts, a_deadline_gives_before_an_order_is_held_and_then_stops_nothing)
{
    rig_up(ONE_SAW, "orders", "order,product,due,deadline,late_cost\nO1,P,4,4,10\nO2,P,6,,1\n");
    const Entente__Proposal *resort = report(BREAKDOWN)->last_resorts[0];
    cr_assert(!resort->n_held && resort->n_breaks == 1 && resort->cost == 44);
    cr_assert(g_str_equal(resort->breaks[0]->kind, "deadline") && resort->breaks[0]->amount == 4);
    receipt_for(acceptance_of(resort));
    cr_assert_eq(best_of(report("outages outage=C resource=Paint from=8 to=9"), 45)->n_breaks, 1);
}

Test(resorts, a_pin_and_a_wait_give)
{
    rig_up("routings", "product,step,resource,duration,max_wait\nP,1,Saw,2,0\nP,2,Paint,2,\n",
           "plan",
           ("order,step,resource,start,pinned\nO1,1,Saw,0,\nO1,2,Paint,2,\nO2,1,Saw,2,yes\nO2,2,"
            "Paint,4,\n"));
    const Entente__Mediation *mediation =
        outcome_for(at(1, event_of("outages outage=B resource=Paint from=1 to=9",
                                   "outages outage=C resource=Saw from=2 to=3")));
    const Entente__Proposal *resort = mediation->last_resorts[0];
    cr_assert(!resort->n_held && resort->n_breaks == 2, "%s", resort->summary);
    receipt_for(acceptance_of(resort));
    cr_assert_str_eq(cell_now("plan", "O2", "pinned"), "");
}
