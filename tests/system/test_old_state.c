/* Real sets whose state is old, gone or another's; and the options that they were started with. */
#include <signal.h>
#include <unistd.h>

#include "common/daemon/state.h"
#include "tests/system/shop.h"

static void put_back(const char *backup, const char *state, const char *file)
{
    g_autofree char *from = g_build_filename(scratch_path(backup), file, NULL);
    outcome_free(outcome_expect(program_run("cp", from, state), 0));
}

/* Leaves the set down, with a backup from before its breakdown and another from after. */
static const char *shop_with_a_past(void)
{
    const char *state = shop_up();
    entente_ok("backup", scratch_path("old"));
    entente_ok(BREAKDOWN);
    entente_ok("accept", "1.1");
    entente_ok("inject", "orders", "order=O2", "late_cost=77777");
    entente_ok("backup", scratch_path("new"));
    entente_ok("down");
    return state;
}

Test(old_state, a_restored_agent_is_sent_what_it_lacks_with_its_prices)
{
    const char *state = shop_with_a_past();
    put_back("old", state, "factory-Mill.db");
    put_back("old", state, "orders.db");
    entente_ok("up");
    assert_contains(exported("outages"), "B1,Saw,0,4");
    assert_contains(exported("orders"), "77777");
    assert_prints("has joined with an old database", "history");
}

Test(old_state, a_restored_mediator_mediates_nothing_until_it_is_put_right)
{
    const char *state = shop_with_a_past();
    put_back("old", state, "mediator.db");
    assert_refused(1, "the mediator's database is an old one", "up");
    g_autoptr(Outcome) event = entente("inject", "orders", "order=O1", "due=9");
    cr_assert_neq(event->status, 0);
    assert_contains(event->err, "the mediator's database is an old one");
    entente_ok("down");
    put_back("new", state, "mediator.db");
    entente_ok("up");
    cr_assert_eq(status_number("plan_version"), 1);
}

static size_t refused_count(void)
{
    g_autoptr(json_t) status = entente_json("status");
    return json_array_size(json_at(status, "refused"));
}

Test(old_state, agents_ahead_of_their_mediator_can_be_readmitted_with_their_tables)
{
    put_back("old", shop_with_a_past(), "mediator.db");
    assert_refused(1, "entente readmit", "up");
    wait_until(refused_count() == 4);
    for (const char *const *name = ARGUMENTS("Mill", "Finish", "orders", "resources"); *name;
         name++)
        entente_ok("readmit", *name);
    assert_contains(exported("outages"), "B1,Saw,0,4");
    wait_until(status_number("mediation") == 1);
    g_autoptr(json_t) mediation = entente_json("proposals");
    cr_assert_str_eq(json_text_at(best_placement(mediation, "O1", 10), "resource"), "Spare");
}

Test(old_state, a_missing_database_is_named_and_never_made_afresh_unasked)
{
    const char *state = shop_with_a_past();
    g_autofree char *database = state_path(state, ROLE_FACTORY, "Mill", "db");
    g_autofree char *mark = g_build_filename(state, "known", "factory-Mill", NULL);
    unlink(database);
    assert_refused(1, "factory-Mill.db is missing", "up");
    assert_refused(1, "factory-Mill.db is missing", "backup", scratch_path("partial"));
    const char *const *by_hand =
        ARGUMENTS("entente-factory", "--name", "Mill", "--scenario", scratch_path("shop"));
    g_autoptr(Outcome) refused = outcome_expect(program_finish(program_start(by_hand), 0), 1);
    assert_contains(refused->err, mark);

    unlink(mark);
    struct program *afresh = program_start(by_hand);
    program_await(afresh, "ready");
    assert_refused(1, "factory Mill is refused", "up");
    entente_ok("readmit", "Mill");
    entente_ok(BREAKDOWN);
    assert_contains(exported("outages"), "B1,Saw,0,4");
    outcome_free(program_finish(afresh, SIGTERM));
}

Test(old_state, a_second_agent_of_one_name_is_refused_and_the_first_goes_on)
{
    const char *state = shop_up();
    int first = set_pid("Mill");
    g_autofree char *address = state_address(state, ROLE_MEDIATOR, NULL);
    struct program *second = program_start(
        ARGUMENTS("entente-factory", "--name", "Mill", "--scenario", scratch_path("shop"),
                  "--state", scratch_path("elsewhere"), "--connect", address));
    program_await(second, "a second factory Mill is refused");
    entente_ok(BREAKDOWN);
    cr_assert_eq(set_pid("Mill"), first);
    outcome_free(program_finish(second, SIGTERM));
}

static size_t proposals_offered(void)
{
    g_autoptr(json_t) mediation = entente_json("proposals", "--again");
    return json_array_size(json_at(mediation, "proposals"));
}

Test(old_state, options_outlast_a_restart_and_a_takeover_until_they_are_reset)
{
    const char *state = set_up(shop_write(NULL), ENOUGH, "--proposals", "1");
    entente_ok(BREAKDOWN);
    entente_ok("down");
    entente_ok("up", "--seed", "3");
    cr_assert_eq(proposals_offered(), 1);

    int supervisor = state_holder(state, ROLE_PLANNER, "supervisor"),
        mediator = set_pid("mediator");
    cr_assert(supervisor > 0 && mediator > 0);
    kill(supervisor, SIGKILL);
    wait_until(!state_holder(state, ROLE_PLANNER, "supervisor"));
    assert_refused(1, "is up already", "up", "--proposals", "2");
    entente_ok("up");
    kill(mediator, SIGKILL);
    wait_until(!process_lives(mediator));
    cr_assert_eq(proposals_offered(), 1);

    entente_ok("down");
    entente_ok("up", "--reset-options", ENOUGH);
    cr_assert_gt(proposals_offered(), 1);
}
