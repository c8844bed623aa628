/* What each role finds for itself, and what it votes against. */
#include "common/model/cost.h"
#include "tests/agents/stand.h"

TestSuite(orders, .fini = agent_down);
TestSuite(resources, .fini = agent_down);
TestSuite(factory, .fini = agent_down);

#define STEEL                                                                                      \
    "materials", "product,step,material,quantity\nP,1,steel,1\n", "supplies",                      \
        "supply,material,quantity,arrival\nstock,steel,1,0\nPO,steel,1,2\n"

static void assert_finds(const char *change, const char *sentence)
{
    const Entente__Notice *notice = notice_of(change);
    cr_assert_gt(notice->n_broken, 0, "%s breaks nothing", change);
    cr_assert_str_eq(notice->broken[0], sentence);
}

Test(orders, finds_broken_promises)
{
    agent_up(ROLE_ORDERS, "orders", NULL);
    assert_finds("orders order=O2 due=5", "O2 is promised for 6, but is now due at 5");
    assert_finds("orders order=O2 release=3",
                 "O2 step 1 starts at 2, before its order's release at 3");
    assert_finds("orders order=O2 status=cancelled",
                 "O2 is no longer wanted, but work on it is planned");
    assert_finds("orders order=O3 product=P", "O3 has no plan");
    cr_assert_eq(notice_of("orders order=O2 due=7")->n_broken, 0);
}

Test(orders, votes_against_a_missed_deadline_and_for_mere_lateness)
{
    agent_up(ROLE_ORDERS, "orders", "orders", "order,product,due,deadline\nO1,P,4,\nO2,P,6,8\n");
    cr_assert_null(veto_on(job_at("O2", 2, 6)));
    cr_assert_str_eq(veto_on(job_at("O2", 2, 7)),
                     "O2 step 2 ends at 9, after its order's deadline of 8");
}

Test(orders, quotes_for_all_but_the_region)
{
    agent_up(ROLE_ORDERS, "orders", NULL);
    Entente__Update *update = update_after(0);
    APPEND(arena, update, jobs, job_at("O1", 0, 3));
    APPEND(arena, update, jobs, job_at("O2", 2, 7));
    agent_told(update);
    Entente__Question *question = question_on(NULL);
    question->prices = true;
    question->standing = NEW(arena, standing);
    cr_assert_eq(price_to_money(exact_from_message(answer_to(question)->standing[0]->amount), 1),
                 13);
    APPEND(arena, question->standing, orders, lent("O1"));
    cr_assert_eq(price_to_money(exact_from_message(answer_to(question)->standing[0]->amount), 1),
                 3);
}

Test(resources, finds_broken_routings_shortages_and_maintenance)
{
    agent_up(ROLE_RESOURCES, "resources", STEEL);
    assert_finds("supplies supply=PO arrival=3", "O2 is short of steel at 2");
    assert_finds("-routings product=P step=1 resource=Saw", "O1 step 1 cannot be done on Saw");
    assert_finds("lanes from=North to=South time=1",
                 "O1 step 2 starts at 2, but O1 step 1 is not ready until 3");
    assert_finds("maintenance maintenance=M resource=Paint from=3 to=5",
                 "maintenance M on Paint, from 3 to 5, meets O2 step 2");
    cr_assert_eq(notice_of("supplies supply=PO arrival=1")->n_broken, 0);
}

Test(resources, votes_against_a_step_out_of_order_or_without_its_material)
{
    agent_up(ROLE_RESOURCES, "resources", STEEL);
    cr_assert_null(veto_on(job_at("O2", 3, 5)));
    assert_contains(veto_on(job_at("O2", 3, 4)), "is not ready until 5");
    cr_assert_str_eq(veto_on(job_at("O2", 1, 4)), "O2 is short of steel at 1");
}

Test(resources, describes_a_stock_only_if_it_is_tight)
{
    agent_up(ROLE_RESOURCES, "resources", STEEL);
    Entente__Question *tight = question_on(NULL),
                      *ample = question_on("supplies supply=PO arrival=0");
    tight->standing = ample->standing = NEW(arena, standing);
    ADD(arena, tight->standing, demands, standing__demand)->material = lent("steel");
    cr_assert_eq(answer_to(tight)->stocks[0]->n_draws, 2);
    cr_assert(answer_to(ample)->stocks[0]->ample);
    cr_assert_eq(answer_to(ample)->stocks[0]->n_supplies, 0);
}

Test(factory, repairs_by_itself_within_its_windows)
{
    agent_up(ROLE_FACTORY, "North", NULL);
    Entente__Update *update = update_after(0);
    APPEND(arena, update, jobs, job_at("O2", 2, 8));
    agent_told(update);
    const Entente__Notice *notice = notice_of("outages outage=B resource=Saw from=2 to=5");
    cr_assert_str_eq(notice->broken[0], "O2 step 1, on Saw at 2, meets closed time");
    cr_assert_eq(notice->n_repair, 1);
    cr_assert_str_eq(notice->repair[0]->order, "O2");
    cr_assert_eq(notice->repair[0]->start, 5);
    cr_assert_eq(notice_of("outages outage=B resource=Saw from=2 to=7")->n_repair, 0);
}

Test(factory, repairs_on_a_sibling_machine)
{
    agent_up(ROLE_FACTORY, "North", NULL);
    Entente__Update *update = update_after(0);
    Entente__Booking *sawing = APPEND(arena, update, jobs, job_at("O2", 2, 4))->bookings[0];
    Entente__Booking__Sibling *spare = ADD(arena, sawing, siblings, booking__sibling);
    spare->resource = lent("Spare");
    spare->work = 2;
    agent_told(update);
    const Entente__Notice *notice = notice_of("outages outage=B resource=Saw from=2 to=50");
    cr_assert_eq(notice->n_repair, 1);
    cr_assert_str_eq(notice->repair[0]->resource, "Spare");
    cr_assert_eq(notice->repair[0]->start, 2);
}

Test(factory, votes_against_an_overload_or_a_missing_changeover)
{
    agent_up(ROLE_FACTORY, "North", "changeovers", "resource,from,to,time\nSaw,P,P,1\n");
    cr_assert_null(veto_on(job_at("O2", 3, 5)));
    assert_contains(veto_on(job_at("O2", 1, 4)), "finds no room");
    assert_contains(veto_on(job_at("O2", 2, 4)), "leaves no time for the changeover");
}

Test(factory, holds_only_its_own_rows)
{
    agent_up(ROLE_FACTORY, "South", NULL);
    Entente__Question *question = question_on(NULL);
    APPEND(arena, question, tables, lent("resources"));
    APPEND(arena, question, tables, lent("orders"));
    const Entente__Answer *answer = answer_to(question);
    cr_assert_eq(answer->n_rows, 1);
    cr_assert_str_eq(cell_among(answer->rows, 1, "resources", "Paint", "factory"), "South");
}
