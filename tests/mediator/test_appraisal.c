/* What news costs: before it, unrepaired, and repaired. And the history, searched. */
#include "tests/mediator/rig.h"

TestSuite(appraisal, .fini = rig_down);
TestSuite(lookup, .fini = rig_down);

static void assert_costs(const Entente__Mediation *mediation, double before, double unrepaired)
{
    cr_assert(mediation->has_cost_before);
    cr_assert_eq(mediation->cost_before, before, "before: %g", mediation->cost_before);
    cr_assert_eq(mediation->has_cost_unrepaired, unrepaired >= 0);
    cr_assert_eq(mediation->cost_unrepaired, MAX(unrepaired, 0), "unrepaired: %g",
                 mediation->cost_unrepaired);
}

Test(appraisal, pushed_work_keeps_its_resources_and_order)
{
    rig_up(NULL);
    const Entente__Mediation *mediation = report(BREAKDOWN);
    assert_costs(mediation, 0, 44);
    cr_assert(mediation->has_price && mediation->price == 7);
    /* O2 could go first on the saw, and be on time. */
    report("-outages outage=B1");
    assert_costs(report("orders order=O1 release=4"), 0, 44);
}

Test(appraisal, before_is_before_every_event_since_the_last_acceptance)
{
    rig_up(NULL);
    receipt_for(acceptance_of(best_of(report(BREAKDOWN), 7)));
    assert_costs(report("orders order=O2 late_cost=3"), 7, 11);
    cr_assert(world_restart(world, true, NULL));
    sim_run(world->sim, 3000);
    const Entente__Mediation *mediation = report("orders order=O2 late_cost=2");
    assert_costs(mediation, 7, 9);
    cr_assert_eq(mediation->event_count, 2);
    /* The spare saw, at 5, has begun. */
    assert_costs(outcome_for(at(1, event_of(NULL))), 2, 4);
}

Test(appraisal, there_is_no_unrepaired_cost_where_pushing_breaks_a_rule)
{
    rig_up(NULL);
    assert_costs(report("orders order=O1 deadline=4", BREAKDOWN), 0, -1);
    assert_costs(report("-outages outage=B1"), 0, 0);
    assert_costs(report("orders order=O3 product=P"), 0, -1);
}

Test(appraisal, the_makespan_counts)
{
    rig_up("settings", "key,value\nmakespan_cost,2\n");
    assert_costs(report("outages outage=B resource=Paint from=4 to=5"), 12, 15);
}

Test(appraisal, is_not_guessed_with_an_owner_away)
{
    rig_up(NULL);
    sim_kill(world->members[ORDERS], false);
    sim_run(world->sim, 100);
    cr_assert_not(report("outages outage=B resource=Spare from=0 to=1")->has_cost_before);
}

Test(lookup, goes_through_the_whole_history_a_stretch_at_a_time)
{
    rig_up(NULL);
    report("outages outage=needle resource=Spare from=0 to=1");
    Entente__GetHistory *search = NEW(world->arena, get_history);
    search->limit = 1;
    while (world_ask(world, search)->history->end < 5500)
        outcome_for(NEW(world->arena, mediate));
    search->latest = true;
    search->words = "NEEDLE event";
    const Entente__History *page = world_ask(world, search)->history;
    cr_assert(!page->n_entries && page->resume);
    search->before = page->resume;
    page = world_ask(world, search)->history;
    cr_assert(page->n_entries == 1 && !page->resume);
    assert_contains(page->entries[0]->text, "needle");
}

Test(lookup, has_what_a_refused_event_said_but_no_price)
{
    rig_up(NULL);
    refusal_for(event_of("orders order=O9 product=Q late_cost=4711"), REFUSAL(BAD_INPUT));
    Entente__GetHistory *search = NEW(world->arena, get_history);
    APPEND(world->arena, search, kinds, lent("refusal"));
    assert_contains(world_ask(world, search)->history->entries[0]->text,
                    "the event said: orders order=O9 product=Q late_cost=…");
}
