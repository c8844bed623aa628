/* How far the mediator asks, and what it tells whom. */
#include "tests/mediator/rig.h"

TestSuite(region, .fini = rig_down);

/* Beside the small plant, X1 and X2 are made on Kiln. Their plan has a cost of every standing kind:
 * late 3, holding 1 + 1, option 4, quality 14 and changeover 6. */
#define KILN                                                                                       \
    "resources", "resource,factory\nSaw,North\nSpare,North\nPaint,South\nKiln,South\n",            \
        "routings",                                                                                \
        ("product,step,resource,duration,cost,quality,holding_cost\n"                              \
         "P,1,Saw,2,,,\nP,1,Spare,2,5,,\nP,2,Paint,2,,,\n"                                         \
         "Q,1,Kiln,2,2,reduced,0.5\nR,1,Kiln,2,2,reduced,0.5\n"),                                  \
        "orders",                                                                                  \
        ("order,product,due,late_cost,quality_cost\n"                                              \
         "O1,P,4,10,\nO2,P,6,1,\nX1,Q,4,3,7\nX2,R,5,3,7\n"),                                       \
        "changeovers", "resource,from,to,cost\nKiln,*,*,6\n", "plan",                              \
        ("order,step,resource,start\nO1,1,Saw,0\nO1,2,Paint,2\nO2,1,Saw,2\nO2,2,Paint,4\n"         \
         "X1,1,Kiln,2\nX2,1,Kiln,4\n")
#define GLUE "materials", "product,step,material,quantity\nP,2,glue,1\nQ,1,glue,1\n"

Test(region, leaves_the_untroubled_alone_and_still_knows_their_cost)
{
    rig_settings.region = 10;
    rig_up(KILN, GLUE, "supplies", "supply,material,quantity,arrival\nstock,glue,3,0\n");
    const Entente__Mediation *mediation = report(BREAKDOWN);
    const Entente__Proposal *best = best_of(mediation, 7 + 29);
    cr_assert_eq(mediation->asked->orders, 2);
    cr_assert_eq(COST_IN(best, costs, "holding"), 2);
    cr_assert_eq(COST_IN(best, owners, "South"), 6);
    cr_assert_str_eq(mediation->status, "feasible", "nothing is proved of the rest");
    cr_assert_not(mediation->has_lower_bound);
}

Test(region, standing_costs_count_only_what_is_still_to_come)
{
    rig_settings.region = 1;
    rig_up(KILN);
    const Entente__Mediation *mediation = outcome_for(at(5, event_of(NULL)));
    cr_assert_eq(mediation->asked->orders, 0);
    best_of(mediation, 3 + 1);
}

Test(region, follows_a_tight_material)
{
    rig_settings.region = 10;
    rig_up(KILN, GLUE, "supplies",
           "supply,material,quantity,arrival\nstock,glue,2,0\nPO,glue,1,4\n");
    cr_assert_eq(report(BREAKDOWN)->asked->orders, 4);
}

Test(region, at_its_limit_still_takes_in_what_running_work_displaces)
{
    rig_settings.region = 1;
    rig_up("routings", "product,step,resource,per_unit\nP,1,Saw,2\nP,2,Paint,2\n");
    receipt_for(
        acceptance_of(best_of(outcome_for(at(1, event_of("orders order=O1 quantity=2"))), 44)));
    cr_assert_str_eq(booked("O1", 1), "Saw 0-4");
}

Test(region, at_its_limit_works_round_what_lies_outside)
{
    rig_settings.region = 1;
    rig_up(NULL);
    const Entente__Mediation *mediation = report("orders order=O1 release=1");
    cr_assert_eq(mediation->asked->orders, 1);
    receipt_for(acceptance_of(best_of(mediation, 40)));
    cr_assert_str_eq(booked("O1", 2), "Paint 6-8");
}

/* A hundred orders on one saw, with one free tick after the tenth. */
static void up_with_a_full_saw(void)
{
    g_autoptr(GString) orders = g_string_new("order,product,due,late_cost\n");
    g_autoptr(GString) plan = g_string_new("order,step,resource,start\n");
    for (int i = 0; i < 100; i++) {
        int start = 2 * i + (i < 10 ? 0 : 1);
        g_string_append_printf(orders, "O%d,P,%d,1\n", i, start + 2);
        g_string_append_printf(plan, "O%d,1,Saw,%d\n", i, start);
    }
    rig_settings.region = 50;
    rig_up("routings", "product,step,resource,duration\nP,1,Saw,2\n", "orders", orders->str, "plan",
           plan->str);
}

Test(region, grows_once_where_the_way_round_is_much_dearer)
{
    up_with_a_full_saw();
    const Entente__Mediation *mediation = report("orders order=O0 release=1");
    best_of(mediation, 2);
    cr_assert_eq(mediation->asked->orders, 10);
}

Test(region, grows_where_a_deadline_leaves_no_way_round)
{
    up_with_a_full_saw();
    const Entente__Mediation *mediation = report("orders order=O0 release=1 deadline=3");
    best_of(mediation, 10);
    cr_assert_lt(mediation->asked->orders, 15);
}

static void check_jobs(Entente__Job *const *jobs, size_t count, const char *factory, int *seen)
{
    EACH_OF (const Entente__Job, job, jobs, count) {
        cr_assert(!job->due && !job->quantity);
        EACH (const Entente__Booking, booking, job, bookings) {
            cr_assert_str_eq(booking->factory, factory);
            ++*seen;
        }
    }
}

static bool check_discretion(void *seen, const struct host *from G_GNUC_UNUSED,
                             const struct host *to, const uint8_t *bytes, size_t size)
{
    const Entente__Envelope *sent =
        message_unpack(world->arena, &entente__envelope__descriptor, bytes, size);
    if (to->role == ROLE_FACTORY && sent->body_case == BODY(UPDATE))
        check_jobs(sent->update->jobs, sent->update->n_jobs, to->name, seen);
    if (to->role == ROLE_FACTORY && sent->body_case == BODY(PREPARE))
        check_jobs(sent->prepare->jobs, sent->prepare->n_jobs, to->name, seen);
    return true;
}

Test(region, a_factory_is_told_only_of_its_own_work)
{
    static int seen;
    rig_up(NULL);
    sim_set_tap(world->sim, check_discretion, &seen);
    receipt_for(acceptance_of(best_of(report(BREAKDOWN), 7)));
    cr_assert_gt(seen, 0);
}

Test(region, a_resource_takes_its_outages_to_another_factory)
{
    rig_up("lanes", "from,to,cost\nNorth,South,1\n");
    best_of(report(BREAKDOWN), 9);
    best_of(report("resources resource=Saw factory=South"), 8);
    best_of(report("-outages outage=B1"), 0);
}
