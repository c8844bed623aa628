/* Operators and tools, and what is bought for hours that have partly gone. */
#include "tests/mediator/rig.h"

TestSuite(crews, .fini = rig_down);
TestSuite(past, .fini = rig_down);

/* Sawing takes a sawyer. Ann does both orders; Bob, of the other factory, costs 3 more. */
#define SAWYERS                                                                                    \
    "resources",                                                                                   \
        ("resource,factory,move_cost\nSaw,North,\nSpare,North,\nPaint,South,\nAnn,North,1\nBob,"   \
         "South,\n"),                                                                              \
        "needs", "product,step,role,resource,cost\nP,1,sawyer,sawing,\nP,1,sawyer,Bob,3\n",        \
        "skills", "resource,skill\nAnn,sawing\n", "assignments",                                   \
        "order,step,role,resource\nO1,1,sawyer,Ann\nO2,1,sawyer,Ann\n"

Test(crews, an_absent_operator_is_relieved_by_one_of_another_factory)
{
    rig_up(SAWYERS);
    const Entente__Mediation *mediation = report("outages outage=flu resource=Ann from=0 to=2");
    assert_contains(mediation->broken[0], "meets closed time of its sawyer Ann");
    const Entente__Proposal *best = best_of(mediation, 4);
    cr_assert_str_eq(given_up(best, "move")->text,
                     "Bob takes over from Ann as sawyer of O1 step 1: O1 step 1 waits for its "
                     "sawyer: Ann is off until 2 (flu)");
    cr_assert(best->n_placed == 1 && best->placed[0]->n_with == 1);
    receipt_for(acceptance_of(best));
    cr_assert_str_eq(cell_now("assignments", "O1", "resource"), "Bob");
    cr_assert_str_eq(booked("O1", 1), "Saw 0-2");
}

Test(crews, lateness_names_who_is_waited_for)
{
    rig_up(SAWYERS);
    const Entente__Mediation *mediation = report("outages outage=flu resource=Ann from=0 to=3",
                                                 "outages outage=leave resource=Bob from=0 to=50");
    const Entente__Relaxation *late = given_up(best_of(mediation, 33), "late");
    cr_assert_str_eq(
        late->text, "O1 is 3 ticks late: O1 step 1 waits for its sawyer: Ann is off until 3 (flu)");
    cr_assert(late->n_causes == 1 && late->causes[0]->ticks == 3);
}

Test(crews, an_assignment_is_changed_by_an_event_and_survives_a_restart)
{
    rig_up(SAWYERS);
    report("assignments order=O2 step=1 role=sawyer resource=Bob");
    cr_assert(world_restart(world, true, NULL));
    sim_run(world->sim, 3000);
    cr_assert_str_eq(cell_now("assignments", "O2", "resource"), "Bob");
    assert_contains(refusal_for(event_of("assignments order=O2 step=1 role=sawyer resource=Bobb"),
                                REFUSAL(BAD_INPUT))
                        ->text,
                    "Bobb");
}

Test(crews, a_role_that_is_no_longer_needed_is_given_up)
{
    rig_up(SAWYERS);
    const Entente__Mediation *mediation =
        report("-needs product=P step=1 role=sawyer resource=sawing",
               "-needs product=P step=1 role=sawyer resource=Bob");
    receipt_for(acceptance_of(best_of(mediation, 2)));
    cr_assert_null(cell_now("assignments", "O1", "resource"));
}

Test(crews, work_with_the_operator_of_a_silent_factory_is_held)
{
    rig_up(SAWYERS, "assignments", "order,step,role,resource\nO1,1,sawyer,Bob\nO2,1,sawyer,Ann\n");
    sim_kill(world->members[SOUTH], false);
    sim_run(world->sim, 100);
    const Entente__Mediation *mediation = report("outages outage=B resource=Saw from=0 to=1");
    cr_assert_str_eq(clash_of(mediation, "held")->owner, "South");
}

Test(crews, a_pool_is_smaller_by_night)
{
    rig_up("settings", "key,value\nunit,hour\nepoch,2027-03-01\n", "calendars",
           ("calendar,days,from,to,capacity\nshifts,Mon-Sun,00:00,06:00,1\nshifts,Mon-Sun,06:00,24:"
            "00,\n"),
           "resources", "resource,factory,capacity,calendar\nSaw,North,2,shifts\nPaint,South,2,\n",
           "routings", "product,step,resource,duration\nP,1,Saw,6\nP,2,Paint,1\n", "orders",
           "order,product,due,late_cost\nO1,P,7,2\nO2,P,7,1\n", "plan",
           "order,step,resource,start\n");
    receipt_for(acceptance_of(best_of(latest(), 6)));
    cr_assert_str_eq(booked("O2", 1), "Saw 6-12");
}

#define RUNNING_SINCE_0                                                                            \
    "routings", "product,step,resource,duration\nP,1,Saw,5\n", "orders",                           \
        "order,product,due,late_cost\nO1,P,5,100\n", "plan",                                       \
        "order,step,resource,start\nO1,1,Saw,0\n"

Test(past, waived_maintenance_keeps_the_part_that_has_gone)
{
    rig_up(RUNNING_SINCE_0, "maintenance",
           "maintenance,resource,from,to,waive_cost\nM,Saw,2,10,1\n");
    receipt_for(acceptance_of(best_of(outcome_for(at(9, event_of(NULL))), 701)));
    cr_assert_str_eq(cell_now("maintenance", "M", "to"), "9");
    cr_assert_str_eq(cell_now("maintenance", "M", "waive_cost"), "");
    cr_assert_str_eq(booked("O1", 1), "Saw 0-12");
}

Test(past, bought_overtime_starts_no_earlier_than_now)
{
    rig_up(RUNNING_SINCE_0, "settings", "key,value\nunit,hour\nepoch,2027-03-01\n", "calendars",
           "calendar,days,from,to\nshort,Mon-Sun,00:00,02:00\n", "resources",
           "resource,factory,calendar\nSaw,North,short\nPaint,South,\n", "overtime",
           "overtime,resource,from,to,cost\nOT,Saw,2,20,1\n");
    receipt_for(acceptance_of(best_of(outcome_for(at(9, event_of(NULL))), 701)));
    cr_assert_str_eq(cell_now("overtime", "OT", "from"), "9");
    cr_assert_str_eq(booked("O1", 1), "Saw 0-12");
}
