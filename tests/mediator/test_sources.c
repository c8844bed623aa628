/* Making and buying what is short. Each unit of P takes two legs as it is painted. */
#include "tests/mediator/rig.h"

TestSuite(sources, .fini = rig_down);

#define LEGS(sources, supplies)                                                                    \
    "routings",                                                                                    \
        ("product,step,resource,duration,per_unit\nP,1,Saw,2,\nP,2,Paint,2,\nleg,1,Spare,,1\n"),   \
        "materials", "product,step,material,quantity\nP,2,leg,2\nleg,1,beam,0.5\n", "supplies",    \
        ("supply,material,quantity,arrival\n" supplies), "sources",                                \
        ("material,source,product,lead_time,cost,minimum,multiple\n" sources)

static const char *created(const Entente__Proposal *proposal, const char *table, const char *name,
                           const char *column)
{
    return cell_among(proposal->created, proposal->n_created, table, name, column);
}

Test(sources, the_net_shortfall_is_made_and_what_that_lacks_is_bought)
{
    rig_up(LEGS("leg,turning,leg,,,,\nbeam,mill,,1,3,,2\n", "shelf,leg,2,0\n"));
    const Entente__Proposal *best = best_of(latest(), 6);
    cr_assert_str_eq(created(best, "orders", "WO-leg-1", "quantity"), "2");
    cr_assert_str_eq(created(best, "supplies", "PO-beam-1", "quantity"), "2");
    cr_assert_eq(COST_IN(best, costs, "buy"), 6);
    receipt_for(acceptance_of(best));
    cr_assert_str_eq(cell_now("orders", "WO-leg-1", "makes"), "leg");
    cr_assert_str_eq(cell_now("supplies", "PO-beam-1", "arrival"), "1");
    cr_assert_str_eq(booked("WO-leg-1", 1), "Spare 1-3");

    best = best_of(report("orders order=O3 product=P"), 0);
    cr_assert(best->n_created == 1, "the beam that was left over is used");
    cr_assert_str_eq(created(best, "orders", "WO-leg-2", "quantity"), "2");
}

Test(sources, nothing_is_offered_while_orders_cover_the_want)
{
    rig_up(LEGS("leg,shop,,0,1,,\n", "shelf,leg,2,0\ntruck,leg,2,4\n"));
    cr_assert_eq(best_of(report("supplies supply=truck arrival=9"), 5)->n_created, 0);
}

Test(sources, a_minimum_raises_the_lot)
{
    rig_up(LEGS("leg,shop,,0,1,5,3\n", ""));
    cr_assert_str_eq(created(best_of(latest(), 6), "supplies", "PO-leg-1", "quantity"), "6");
}

Test(sources, the_search_buys_where_making_would_be_late)
{
    rig_up(LEGS("leg,turning,leg,,,,\nleg,shop,,1,2,,\nbeam,mill,,9,1,,\n", ""));
    const Entente__Proposal *best = best_of(latest(), 8);
    cr_assert(best->n_created == 1 && created(best, "supplies", "PO-leg-1", "quantity"));
}

Test(sources, the_search_makes_where_buying_is_dear)
{
    rig_up(LEGS("leg,shop,,0,50,,\nleg,turning,leg,,,,\nbeam,mill,,0,1,,\n", ""));
    const Entente__Proposal *best = best_of(latest(), 2 + 20 + 2);
    cr_assert(best->n_created == 2 && created(best, "orders", "WO-leg-1", "quantity"));
}

Test(sources, a_work_order_does_not_bring_back_draws_that_are_in_the_stock)
{
    rig_up(LEGS("leg,turning,leg,,,,\nbeam,mill,,0,0,,\n", "shelf,leg,1,3\n"), "settings",
           "key,value\nnow,3\n");
    receipt_for(acceptance_of(latest()->proposals[0]));
    cr_assert_str_eq(cell_now("orders", "WO-leg-1", "quantity"), "1");
    cr_assert_eq(outcome_for(NEW(world->arena, mediate))->proposals[0]->n_created, 0);
}
