/* Facts and assumptions. The plan: O1 is sawn 0-2 and painted 2-4, and O2 follows two ticks behind.
 */
#include "common/tables/columns.h"
#include "tests/mediator/rig.h"

TestSuite(assumptions, .fini = rig_down);
TestSuite(reports, .fini = rig_down);

#define report_at(time, ...) outcome_for(at(time, event_of(__VA_ARGS__)))
#define ONE_SAW "routings", "product,step,resource,duration\nP,1,Saw,2\nP,2,Paint,2\n"
#define BOARDS(supplies)                                                                           \
    "materials", "product,step,material,quantity\nP,1,board,1\n", "supplies",                      \
        ("supply,material,quantity,arrival,count\n" supplies)
/* Ten units, at one tick each on Saw and then on Paint. */
#define TEN                                                                                        \
    "routings", "product,step,resource,per_unit\nP,1,Saw,1\nP,1,Spare,1\nP,2,Paint,1\n", "orders", \
        "order,product,quantity,due,late_cost\nO1,P,10,20,1\n", "plan",                            \
        "order,step,resource,start\nO1,1,Saw,0\nO1,2,Paint,10\n"

static const char *reopened(const Entente__Mediation *mediation)
{
    const char *text = "";
    EACH (const Entente__Placement, work, mediation, reopened)
        text = arena_printf(world->arena, "%s%s%s/%d", text, *text ? " " : "", work->order,
                            (int)work->step);
    return text;
}

static const Entente__Mediation *pass_time(int64_t time)
{
    return outcome_for(at(time, event_with((const char *const[]){NULL})));
}

static const Entente__Mediation *make_lot(Entente__Lot__Purpose purpose, int step, int units)
{
    Entente__Submit *submit = event_with((const char *const[]){NULL});
    Entente__Lot *lot = ADD(world->arena, submit, lots, lot);
    lot->purpose = purpose;
    lot->order = "O1";
    lot->step = step;
    lot->quantity = units * DECIMAL_ONE;
    return outcome_for(submit);
}

Test(assumptions, a_breakdown_that_is_reported_late_reopens_what_rested_on_it)
{
    rig_up(ONE_SAW);
    pass_time(5);
    const Entente__Mediation *mediation = report("outages outage=B resource=Saw from=3 to=7");
    cr_assert_str_eq(reopened(mediation), "O2/1 O2/2");
    receipt_for(acceptance_of(best_of(mediation, 4)));
    cr_assert_str_eq(booked("O2", 1), "Saw 2-8");
    cr_assert_str_eq(booked("O1", 2), "Paint 2-4");
    cr_assert_str_eq(reopened(pass_time(6)), "");
}

Test(assumptions, the_clock_starts_nothing_in_a_broken_plan_even_after_a_restart)
{
    rig_up(ONE_SAW);
    report(BREAKDOWN);
    cr_assert(world_restart(world, true, NULL));
    sim_run(world->sim, 3000);
    best_of(pass_time(10), 100 + 10);
    cr_assert_str_eq(cell_now("plan", "O1", "waiting"), "yes");
    cr_assert_str_eq(cell_now("plan", "O1", "actual_end"), "");
    cr_assert(status_now()->broken);
}

Test(assumptions, news_that_is_corrected_gives_the_assumptions_back)
{
    rig_up(ONE_SAW);
    cr_assert_str_eq(reopened(report_at(10, BREAKDOWN)), "O1/1 O1/2 O2/1 O2/2");
    const Entente__Mediation *mediation = report("outages outage=B1 resource=Spare");
    cr_assert_str_eq(reopened(mediation), "");
    cr_assert_eq(best_of(mediation, 0)->n_placed, 0);
}

Test(assumptions, a_delivery_that_did_not_come_withdraws_only_what_lacked_it)
{
    rig_up(ONE_SAW, BOARDS("shelf,board,1,0,\ntruck,board,1,1,\n"));
    cr_assert_str_eq(reopened(report_at(5, "supplies supply=truck arrival=8")), "O2/1 O2/2");
}

Test(assumptions, what_was_drawn_before_a_count_is_not_doubted)
{
    rig_up(ONE_SAW, BOARDS("shelf,board,2,0,\n"));
    const Entente__Mediation *mediation =
        report_at(5, "supplies supply=shelf quantity=0 arrival=5 count=yes");
    cr_assert_str_eq(reopened(mediation), "");
}

Test(assumptions, a_part_that_was_not_made_was_not_used)
{
    rig_up("routings", "product,step,resource,duration\nP,1,Saw,2\nQ,1,Paint,2\n", "orders",
           "order,product,makes\nO1,P,leg\nO2,Q,\n", "materials",
           "product,step,material,quantity\nQ,1,leg,1\n", "plan",
           "order,step,resource,start\nO1,1,Saw,0\nO2,1,Paint,2\n");
    cr_assert_str_eq(reopened(report_at(9, BREAKDOWN)), "O1/1 O2/1");
}

Test(assumptions, a_new_routing_rewrites_no_past)
{
    rig_up(ONE_SAW);
    report_at(4, "routings product=P step=1 resource=Saw duration=9",
              "routings product=P step=3 resource=Spare duration=1");
    const Entente__Mediation *mediation = report("outages outage=B resource=Spare from=0 to=1");
    cr_assert_str_eq(reopened(mediation), "");
    receipt_for(acceptance_of(best_of(mediation, 1)));
    cr_assert_null(booked("O1", 3));
    cr_assert_str_eq(booked("O2", 3), "Spare 6-7");
}

Test(assumptions, a_script_takes_its_past_as_fact)
{
    rig_settings.scripted = true;
    rig_up(ONE_SAW);
    const Entente__Mediation *mediation = report_at(10, BREAKDOWN);
    cr_assert_str_eq(reopened(mediation), "");
    best_of(mediation, 0);
}

Test(reports, an_overrun_takes_the_resource_from_what_was_assumed)
{
    rig_up(ONE_SAW);
    const Entente__Mediation *mediation = report_at(5, "progress order=O1 step=1 finished=5");
    cr_assert_str_eq(reopened(mediation), "O1/2 O2/1 O2/2");
    best_of(mediation, 30 + 3);
    cr_assert_str_eq(cell_now("plan", "O1", "assumed"), "");
    cr_assert_str_eq(cell_now("progress", "O1", "finished"), "5");
}

Test(reports, a_fact_is_not_withdrawn_and_what_contradicts_it_is_named)
{
    rig_up(ONE_SAW);
    report_at(2, "progress order=O1 step=1 started=0 finished=2");
    const Entente__Mediation *mediation = report(BREAKDOWN);
    cr_assert_str_eq(booked("O1", 1), "Saw 0-2");
    assert_contains(mediation->warnings[0],
                    "O1 step 1 is reported to run at 0, when Saw was closed");
    mediation = report("progress order=O2 step=1 started=1");
    assert_contains(mediation->warnings[mediation->n_warnings - 1], "contradict each other");
}

Test(reports, a_step_implies_those_before_it)
{
    rig_up(ONE_SAW);
    report(BREAKDOWN);
    pass_time(9);
    best_of(report("progress order=O1 step=2 started=6 finished=8"), 7);
    cr_assert_str_eq(booked("O1", 1), "Saw 6-6");
    report("progress order=O1 step=1 started=4 finished=6");
    cr_assert_str_eq(booked("O1", 1), "Saw 4-6");
}

Test(reports, a_step_that_never_began_is_planned_again)
{
    rig_up(ONE_SAW);
    const Entente__Mediation *mediation = report_at(7, "progress order=O2 step=1 started=none");
    cr_assert_str_eq(reopened(mediation), "O2/1 O2/2");
    best_of(mediation, 5);
}

Test(reports, a_count_sets_the_pace_from_its_own_time)
{
    rig_up(TEN);
    best_of(report_at(8, "progress order=O1 step=1 good=4"), 4);
    best_of(report("outages outage=past resource=Saw from=2 to=5"), 4);
    best_of(report("outages outage=next resource=Saw from=9 to=12"), 7);
    cr_assert_str_eq(booked("O1", 1), "Saw 0-17");
}

Test(reports, scrap_is_made_again_once_however_often_it_is_reported)
{
    rig_up(TEN, BOARDS("shelf,board,10,0,\ntruck,board,5,30,\n"));
    for (int i = 0; i < 2; i++)
        best_of(report_at(10, "progress order=O1 step=1 good=8 scrap=2 finished=10"), 14);
    cr_assert_str_eq(cell_now("orders", "O1", "quantity"), "8");
    cr_assert_str_eq(cell_now("orders", "O1-2", "quantity"), "2");
    cr_assert_null(cell_now("orders", "O1-3", "quantity"));
}

Test(reports, scrap_may_be_delivered_short)
{
    rig_up(TEN);
    Entente__Submit *submit = at(10, event_of("progress order=O1 step=1 scrap=3"));
    submit->deliver_short = true;
    best_of(outcome_for(submit), 0);
    cr_assert_str_eq(cell_now("orders", "O1", "quantity"), "7");
    cr_assert_null(cell_now("orders", "O1-2", "quantity"));
}

Test(reports, a_split_shares_the_work_and_its_material)
{
    rig_up(TEN, BOARDS("shelf,board,10,0,\n"));
    pass_time(10);
    receipt_for(acceptance_of(best_of(make_lot(ENTENTE__LOT__PURPOSE__SPLIT, 0, 4), 0)));
    cr_assert_str_eq(booked("O1-2", 1), "Saw 0-10");
    cr_assert_eq(report("orders order=O9 product=P")->n_proposals, 0, "no board is left");
}

Test(reports, rework_does_the_later_steps_again)
{
    rig_up(TEN, BOARDS("shelf,board,10,0,\n"));
    pass_time(20);
    receipt_for(acceptance_of(best_of(make_lot(ENTENTE__LOT__PURPOSE__REWORK, 2, 3), 3)));
    cr_assert_str_eq(booked("O1-2", 2), "Paint 20-23");
    cr_assert_str_eq(cell_now("orders", "O1", "quantity"), "7");
}

Test(reports, slips_are_refused_at_their_cell)
{
    rig_up(TEN);
    static const char *const slips[][2] = {
        {"progress order=O1 step=1 good=40", "more than the 10"},
        {"progress order=O1 step=1 finished=99", "still to come"},
        {"progress order=O1 step=7 good=1", "no step 7"},
        {"progress order=O7 step=1 started=0", "no step 1 of order \"O7\""},
        {"progress order=O1 step=1 resource=Sawe", "no resource \"Sawe\""},
        {"progress order=O1 step=1 resource=Paint", "no way to do it"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(slips); i++)
        assert_contains(refusal_for(at(5, event_of(slips[i][0])), REFUSAL(BAD_INPUT))->text,
                        slips[i][1]);
    cr_assert_eq(status_now()->events, 0);
}

Test(reports, where_progress_is_reported_nothing_starts_or_ends_by_itself)
{
    rig_up(ONE_SAW, "settings", "key,value\nprogress,reported\ngrace,2\n");
    best_of(pass_time(1), 0);
    const Entente__Mediation *mediation = pass_time(2);
    assert_contains(mediation->broken[0], "O1 step 1 should have been reported started");
    receipt_for(acceptance_of(best_of(mediation, 22)));
    report("progress order=O1 step=1 started=2");
    pass_time(6);
    cr_assert_str_eq(booked("O1", 1), "Saw 2-8");
}

Test(reports, a_delivered_order_has_made_what_it_makes)
{
    rig_up("routings", "product,step,resource,duration\nP,1,Saw,5\nQ,1,Paint,2\n", "orders",
           "order,product,makes,due,late_cost\nO1,P,leg,,\nO2,Q,,4,1\n", "materials",
           "product,step,material,quantity\nQ,1,leg,1\n", "plan",
           "order,step,resource,start\nO1,1,Saw,0\nO2,1,Paint,5\n");
    best_of(report_at(2, "orders order=O1 status=done"), 0);
}
