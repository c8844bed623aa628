/* Each relaxation where it wins: its price, its owner, its words, and what accepting it does. */
#include "tests/mediator/rig.h"

TestSuite(proposal, .fini = rig_down);

#define SAW_ONLY "routings", "product,step,resource,duration\nP,1,Saw,2\nP,2,Paint,2\n"
#define HOURS "settings", "key,value\nunit,hour\nepoch,2027-01-07 06:00\n"
#define STEEL "materials", "product,step,material,quantity\nP,1,steel,1.5\n"

static void assert_gives(const Entente__Proposal *proposal, const char *kind, const char *owner,
                         double cost, const char *text)
{
    const Entente__Relaxation *relaxation = given_up(proposal, kind);
    cr_assert_str_eq(relaxation->owner, owner);
    cr_assert_float_eq(relaxation->cost, cost, 1e-9);
    cr_assert_str_eq(relaxation->text, text);
}

Test(proposal, says_what_gives_who_pays_and_why)
{
    rig_up(HOURS);
    const Entente__Mediation *mediation = report(BREAKDOWN);
    const Entente__Proposal *best = best_of(mediation, 7);
    cr_assert_str_eq(mediation->status, "optimal");
    cr_assert_eq(mediation->lower_bound, 7);
    assert_gives(best, "late", "orders", 2,
                 "O2 is 2 h late: Saw is down until Thu 7 Jan 10:00 (B1)");
    assert_gives(best, "move", "North", 0,
                 "O1 step 1 moves from Saw to Spare: Saw is down until Thu 7 Jan 10:00 (B1)");
    cr_assert_eq(COST_IN(best, costs, "option"), 5);
    cr_assert_eq(COST_IN(best, owners, "resources"), 5);
    cr_assert_eq(COST_IN(best, owners, "orders"), 2);
    cr_assert_str_eq(best->summary, "O1 step 1 is done on Spare; O2 is 2 h late; and 1 more");
    cr_assert_eq(mediation->proposals[1]->cost, 10);
}

Test(proposal, marks_the_relaxed_constraints_in_its_graph)
{
    rig_up(NULL);
    const Entente__Graph *graph = best_of(report(BREAKDOWN), 7)->graph;
    const char *label = NULL;
    EACH (const Entente__Graph__Edge, edge, graph, edges) {
        cr_assert(edge->from < graph->n_nodes && edge->to < graph->n_nodes);
        if (edge->relaxed && g_str_equal(edge->kind, "delivery")) {
            cr_assert_str_eq(graph->nodes[edge->from]->label, "O2 step 2");
            label = edge->label;
        }
    }
    cr_assert_str_eq(label, "O2 is 2 ticks late");
}

Test(proposal, counts_only_lateness_beyond_what_was_agreed)
{
    rig_up(NULL);
    receipt_for(acceptance_of(best_of(report(BREAKDOWN), 7)));
    const Entente__Proposal *best = best_of(report("outages outage=B1 to=5"), 8);
    assert_gives(best, "late", "orders", 1,
                 "O2 is 3 ticks late (1 tick more than agreed): Saw is down until 5 (B1)");
    cr_assert_eq(COST_IN(best, costs, "late"), 3);
}

Test(proposal, names_the_supply_that_an_order_waits_for)
{
    rig_up(HOURS, STEEL, "supplies",
           "supply,material,quantity,arrival\nstock,steel,1.5,0\nPO-88,steel,10,2\n");
    assert_gives(best_of(report("supplies supply=PO-88 arrival=8"), 6), "late", "orders", 6,
                 "O2 is 6 h late: it waits for steel from PO-88, now due Thu 7 Jan 14:00");
}

Test(proposal, names_the_order_that_has_grown)
{
    rig_up("routings", "product,step,resource,per_unit\nP,1,Saw,2\nP,2,Paint,2\n");
    const Entente__Proposal *best =
        best_of(outcome_for(at(1, event_of("orders order=O1 quantity=2"))), 44);
    cr_assert_str_eq(best->relaxations[0]->text, "O1 is 4 ticks late: it has grown from 1 to 2");
    cr_assert_str_eq(best->relaxations[1]->text, "O2 is 4 ticks late: it waits behind O1 on Paint, "
                                                 "because O1 has grown from 1 to 2");
}

Test(proposal, rushes_a_supply)
{
    rig_up(STEEL, "supplies",
           ("supply,material,quantity,arrival,rush_arrival,rush_cost\n"
            "stock,steel,1.5,0,,\nPO,steel,10,2,2,3\n"));
    const Entente__Proposal *best = best_of(report("supplies supply=PO arrival=8"), 3);
    assert_gives(best, "rush", "resources", 3, "PO is rushed: its steel arrives 2 instead of 8");
    receipt_for(acceptance_of(best));
    cr_assert_str_eq(cell_now("supplies", "PO", "arrival"), "2");
    cr_assert_str_eq(cell_now("supplies", "PO", "rush_cost"), "");
}

Test(proposal, buys_overtime_which_also_ends_running_work_sooner)
{
    rig_up(HOURS, SAW_ONLY, "resources", "resource,factory,calendar\nSaw,North,day\nPaint,South,\n",
           "calendars", "calendar,days,from,to\nday,Mon-Fri,06:00,14:00\n", "overtime",
           "overtime,resource,from,to,cost\nlate,Saw,1,4,9\n");
    const Entente__Proposal *best = best_of(
        outcome_for(at(1, event_of("calendars calendar=day days=Mon-Fri from=06:00 to=07:00"))), 9);
    cr_assert_str_eq(given_up(best, "overtime")->owner, "North");
    cr_assert_str_eq(booked("O1", 1), "Saw 0-25");
    receipt_for(acceptance_of(best));
    cr_assert_str_eq(booked("O1", 1), "Saw 0-2");
    cr_assert_str_eq(cell_now("overtime", "late", "cost"), "");
}

Test(proposal, waives_maintenance)
{
    rig_up(NULL);
    const Entente__Proposal *best =
        best_of(report("maintenance maintenance=M resource=Paint from=2 to=5 waive_cost=4"), 4);
    assert_gives(best, "waive", "resources", 4,
                 "Paint skips its maintenance (M): it is open from 2 to 5, for O1 step 2");
    receipt_for(acceptance_of(best));
    cr_assert_null(cell_now("maintenance", "M", "from"));
    cr_assert_str_eq(booked("O1", 2), "Paint 2-4");
}

Test(proposal, declines_an_order_unless_it_has_started)
{
    rig_up(SAW_ONLY, "orders",
           "order,product,due,late_cost,decline_cost\nO1,P,4,10,1\nO2,P,6,9,2\n");
    const Entente__Proposal *best =
        best_of(outcome_for(at(1, event_of("outages outage=B resource=Paint from=2 to=5"))), 32);
    cr_assert_eq(best->n_declined, 1);
    cr_assert_eq(best->n_removed, 2);
    receipt_for(acceptance_of(best));
    cr_assert_str_eq(cell_now("orders", "O2", "status"), "cancelled");
    cr_assert_null(booked("O2", 1));
}

Test(proposal, reduces_quality_only_where_it_is_accepted)
{
    rig_up(
        "routings",
        "product,step,resource,duration,quality\nP,1,Saw,2,\nP,1,Spare,2,reduced\nP,2,Paint,2,\n");
    best_of(report(BREAKDOWN), 44);
    assert_gives(best_of(report("orders order=O1 quality_cost=0"), 2), "quality", "orders", 0,
                 "O1 step 1 is done at reduced quality on Spare");
}

Test(proposal, divides_only_rates_by_rate_per)
{
    rig_up("settings", "key,value\nrate_per,8\nmakespan_cost,0.0008\n", "lanes",
           "from,to,cost\nNorth,South,0.25\n");
    const Entente__Proposal *best = best_of(report(BREAKDOWN), 5.7508);
    cr_assert_eq(COST_IN(best, costs, "late"), 0.25);
    cr_assert_eq(COST_IN(best, costs, "transport"), 0.5);
    cr_assert_str_eq(given_up(best, "makespan")->text, "the plan ends at 8, 2 ticks later");
}

Test(proposal, drops_a_finished_step_that_its_routing_has_lost)
{
    rig_up(NULL);
    assert_contains(refusal_for(at(3, event_of("-routings product=P step=2 resource=Paint")),
                                REFUSAL(BAD_INPUT))
                        ->text,
                    "has started");
    receipt_for(acceptance_of(
        best_of(outcome_for(at(9, event_of("-routings product=P step=2 resource=Paint"))), 0)));
    cr_assert_null(booked("O1", 2));
}

Test(proposal, is_refused_where_a_price_would_overflow)
{
    rig_up(NULL);
    const Entente__Submit *event =
        event_of("routings product=P step=1 resource=Saw holding_cost=1000000000",
                 "orders order=O1 quantity=1000000000");
    assert_contains(refusal_for(event, REFUSAL(BAD_INPUT))->text, "holding of order \"O1\"");
}

TestSuite(conflict, .fini = rig_down);

Test(conflict, says_how_far_a_deadline_would_have_to_give)
{
    rig_up(SAW_ONLY);
    const Entente__Mediation *mediation = report(BREAKDOWN, "orders order=O1 deadline=5");
    cr_assert_str_eq(mediation->status, "infeasible");
    cr_assert_eq(mediation->n_proposals, 0);
    const Entente__Clash *deadline = clash_of(mediation, "deadline");
    cr_assert_eq(deadline->amount, 3);
    cr_assert_str_eq(deadline->owner, "orders");
    cr_assert_str_eq(deadline->text,
                     "O1 must be done by 5; that would have to give by 3 ticks, to 8");
    cr_assert_str_eq(clash_of(mediation, "open")->owner, "North");
    cr_assert_gt(mediation->graph->n_edges, 0);
    best_of(report("orders order=O1 deadline=8"), 44);
}

Test(conflict, says_how_far_a_pin_would_have_to_give)
{
    rig_up(NULL);
    const Entente__Mediation *mediation =
        report("plan order=O2 step=2 pinned=yes", "outages outage=B resource=Paint from=4 to=5");
    cr_assert_eq(clash_of(mediation, "pin")->amount, 1);
    cr_assert_str_eq(clash_of(mediation, "pin")->owner, "South");
    cr_assert_str_eq(clash_of(mediation, "open")->text,
                     "Paint is down until 5 (B), and O2 step 2 needs it");
}

Test(conflict, says_how_much_material_is_lacking_and_nothing_that_follows)
{
    rig_up(STEEL, "supplies", "supply,material,quantity,arrival\nstock,steel,3,0\n");
    const Entente__Mediation *mediation = report("supplies supply=stock quantity=2.75");
    cr_assert_eq(mediation->n_conflict, 1);
    assert_contains(clash_of(mediation, "material")->text, "0.25 more would have to be supplied");
}
