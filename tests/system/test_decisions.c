/* From a disruption to a decision: inject, proposals, watch, accept, reject and history. */
#include <signal.h>
#include <stdio.h>

#include "tests/system/shop.h"

Test(decision, an_accepted_proposal_becomes_the_plan_once)
{
    shop_up();
    double version = status_number("plan_version");
    assert_prints("entente accept 1.1", BREAKDOWN);
    assert_prints("After 1.2", "proposals", "1.2");
    assert_refused(2, "no proposal 1.9", "proposals", "1.9");
    assert_contains(exported("plan"), "O1,10,Saw,0");

    g_autoptr(json_t) accepted = entente_json("accept", "1.1");
    assert_number(accepted, "plan_version", version + 1);
    assert_contains(exported("plan"), "O1,10,Spare,0");
    assert_refused(1, "stale: 1.1 was accepted", "accept", "1.2");
    g_autoptr(json_t) open = entente_json("proposals");
    cr_assert_eq(json_array_size(json_at(open, "proposals")), 0);
    assert_prints("1.1 was accepted", "proposals", "1");
}

Test(decision, a_later_event_supersedes_and_makes_a_proposal_stale)
{
    shop_up();
    entente_ok(BREAKDOWN, "--no-wait");
    g_autoptr(json_t) second = entente_json("inject", "orders", "order=O2", "late_cost=2");
    assert_number(second, "proposals.0.cost", 9);
    double version = status_number("plan_version");
    assert_refused(1, "stale: a later mediation", "accept", "1.1");
    cr_assert_eq(status_number("plan_version"), version);
    entente_ok("accept", json_text_at(second, "proposals.0.id"), "--digest",
               json_text_at(second, "proposals.0.digest"));
}

Test(decision, a_rejection_binds_the_next_search)
{
    shop_up();
    entente_ok(BREAKDOWN);
    assert_refused(2, "O9", "reject", "1.1", "--on-time", "O9");
    g_autoptr(json_t) again =
        entente_json("reject", "1.1", "--on-time", "O2", "--reason", "a promise");
    assert_number(again, "proposals.0.cost", 10);
    assert_prints("a promise", "history", "--kind", "decision");

    const char *id = json_text_at(again, "proposals.0.id");
    g_autoptr(json_t) clash =
        outcome_take_json(outcome_expect(entente("reject", id, "--leave", "O2:10", "--json"), 3));
    cr_assert_gt(json_array_size(json_at(clash, "conflict")), 0);
    g_autoptr(json_t) anew = entente_json("proposals", "--again");
    assert_number(anew, "proposals.0.cost", 10);
    g_autoptr(json_t) lifted = entente_json("promises", "--lift", "O2");
    assert_number(lifted, "proposals.0.cost", 7);
}

Test(inject, a_what_if_changes_nothing)
{
    shop_up();
    g_autoptr(json_t) answer = entente_json("inject", "orders", "order=O3", "product=chair",
                                            "due=6", "late_cost=4", "--what-if");
    assert_number(answer, "proposals.0.cost", 2);
    assert_number(best_placement(answer, "O3", 20), "end", 6);
    cr_assert_eq(status_number("events"), 0);
    cr_assert_null(strstr(exported("orders"), "O3"));
    assert_prints("No mediation is open", "proposals");
}

Test(inject, an_id_counts_once_and_a_row_can_be_deleted)
{
    shop_up();
    entente_ok(BREAKDOWN, "--id", "E1");
    g_autoptr(json_t) receipt = entente_json(BREAKDOWN, "--id", "E1", "--no-wait");
    cr_assert(json_is_true(json_at(receipt, "repeated")));
    cr_assert_eq(status_number("events"), 1);
    g_autoptr(json_t) mended = entente_json("inject", "outages", "outage=B1", "--delete");
    assert_number(mended, "proposals.0.cost", 0);
}

Test(inject, an_id_stands_for_the_request_as_it_was_typed)
{
    shop_up();
    for (int round = 0; round < 2; round++)
        entente_ok("inject", "orders", "order=O2", "due=now+9", "--at", "now+1", "--id", "E1");
    cr_assert_eq(status_number("now"), 1);
    assert_refused(2, "an id of its own", "inject", "orders", "order=O2", "due=3", "--id", "E1");

    entente_ok("inject", "orders", "order=O1", "due=now+9", "--id", "E2", "--agent", "orders");
    wait_until(status_number("events") == 2);
    entente_ok("inject", "--at", "2");
    assert_prints("was taken before", "inject", "orders", "order=O1", "due=now+9", "--id", "E2");
    cr_assert_eq(status_number("events"), 3);
}

Test(inject, two_factories_may_use_one_id)
{
    shop_up();
    entente_ok(BREAKDOWN, "--agent", "Mill", "--id", "1");
    entente_ok("inject", "outages", "outage=B2", "resource=Paint", "from=8", "to=9", "--agent",
               "Finish", "--id", "1");
    wait_until(status_number("events") == 2);
    assert_contains(exported("outages"), "B1,Saw,0,4");
    assert_contains(exported("outages"), "B2,Paint,8,9");
}

Test(inject, bad_input_changes_nothing)
{
    shop_up();
    entente_ok("inject", "--at", "1");
    assert_refused(2, "column product", "inject", "orders", "order=O2", "product=sofa", "--at",
                   "2");
    assert_refused(2, "column quantity", "inject", "orders", "order=O2", "quantity=-1");
    assert_refused(2, "past", "inject", "orders", "order=O2", "due=9", "--at", "0");
    assert_refused(2, "started", "inject", "plan", "order=O1", "step=10", "resource=Paint");
    assert_refused(2, "ordres", "inject", "ordres", "order=O2");
    const char *file = scratch_write("late.csv", "at,table,order,product\n"
                                                 "1,orders,O2,table\n2,orders,O2,sofa\n");
    assert_refused(2, "late.csv, row 3, column product", "inject", "--file", file);
    cr_assert_eq(status_number("events"), 1);
    cr_assert_eq(status_number("now"), 1);
}

Test(inject, a_file_is_one_disruption_for_each_time_and_may_be_sent_again)
{
    shop_up();
    const char *file =
        scratch_write("news.csv", "at,table,order,due,late_cost\n"
                                  "0,orders,O2,5,\n0,orders,O1,,20\n1,orders,O2,,3\n");
    for (int round = 0; round < 2; round++) {
        g_autoptr(json_t) mediation = entente_json("inject", "--file", file, "--id", "news");
        assert_number(mediation, "now", 1);
        assert_number(mediation, "proposals.0.cost", 3);
        cr_assert_eq(status_number("events"), 2);
    }
}

Test(inject, an_agent_passes_on_what_was_left_with_it)
{
    shop_up();
    entente_ok(BREAKDOWN, "--agent", "Mill");
    wait_until(status_number("mediation") == 1);
    g_autoptr(json_t) mediation = entente_json("proposals");
    assert_number(mediation, "proposals.0.cost", 7);
}

static bool has_a_proposal(void)
{
    g_autoptr(json_t) so_far = entente_json("proposals", "--no-wait", "--brief");
    cr_assert_str_eq(json_text_at(so_far, "state"), "searching");
    return json_array_size(json_at(so_far, "proposals")) > 0;
}

Test(proposals, a_search_can_be_stopped_and_prolonged)
{
    entente_ok("generate", scratch_path("plant"), "--orders", "60", "--factories", "2");
    remove(scratch_path("plant/plan.csv"));
    remove(scratch_path("plant/events.csv"));
    set_up(scratch_path("plant"), "--time-limit", "600", "--threads", "1");
    wait_until(has_a_proposal());
    g_autoptr(json_t) stopped = entente_json("proposals", "--stop");
    cr_assert_str_eq(json_text_at(stopped, "state"), "open");
    g_autoptr(json_t) longer = entente_json("proposals", "--longer", "0.2");
    cr_assert_leq(json_number_at(longer, "proposals.0.cost"),
                  json_number_at(stopped, "proposals.0.cost"));
}

Test(watch, follows_what_history_then_remembers)
{
    shop_up();
    struct program *people = program_start(ARGUMENTS("entente", "watch"));
    struct program *machines = program_start(ARGUMENTS("entente", "watch", "--json"));
    program_await(people, "Watching");
    program_await(machines, "\"type\": \"status\"");
    entente_ok(BREAKDOWN);
    entente_ok("accept", "1.1");
    program_await(people, "mediator → orders");
    program_await(people, "The plan then costs 7");
    program_await(machines, "\"state\": \"accepted\"");
    outcome_free(program_finish(people, SIGINT));
    outcome_free(program_finish(machines, SIGINT));

    g_autoptr(Outcome) history = outcome_expect(entente("history", "--json"), 0);
    const char *kinds[] = {"event", "question", "answer", "proposal", "decision"};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_autofree char *field = g_strdup_printf("\"kind\": \"%s\"", kinds[i]);
        assert_contains(history->out, field);
    }
    g_autoptr(Outcome) last = entente("history", "--json", "--last", "1", "--kind", "decision");
    g_autoptr(json_t) lines = outcome_json_lines(last);
    cr_assert_eq(json_array_size(lines), 1);
    cr_assert_str_eq(json_text_at(lines, "0.from"), g_get_user_name());
    cr_assert(g_str_has_suffix(json_text_at(lines, "0.time"), "Z"));
}
