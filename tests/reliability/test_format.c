/* format-1/ is a state as the first release stored it, and is never to be changed: every release
 * must resume from it. It is of tests/simulation/plant, after these:
 *
 *   entente inject outages outage=blade resource=saw from=1 to=3 --id first
 *   entente accept 1.1
 *   entente inject orders order=O2 due=5 --id second
 *   entente inject maintenance maintenance=oil resource=press from=20 to=22 --id third \
 *       --agent resources     (with the mediator stopped)
 */
#include <sqlite3.h>

#include "tests/support/folder.h"
#include "tests/support/set.h"

static void lay_out(const char *member)
{
    g_autofree char *source =
        g_strdup_printf(SOURCE_DIR "/tests/reliability/format-1/%s.sql", member);
    g_autofree char *name = g_strdup_printf("state/%s.db", member);
    g_autofree char *sql = read_text(source);
    sqlite3 *db;
    cr_assert_eq(sqlite3_open(scratch_write(name, ""), &db), SQLITE_OK);
    cr_assert_eq(sqlite3_exec(db, sql, NULL, NULL, NULL), SQLITE_OK, "%s", sqlite3_errmsg(db));
    sqlite3_close(db);
}

static double status_number(const char *field)
{
    g_autoptr(json_t) status = entente_json("status");
    return json_number_at(status, field);
}

static void assert_exported(const char *file, const char *row)
{
    g_autofree char *text = read_text(scratch_path(file));
    assert_contains(text, row);
}

Test(format_1, resumes_with_its_tables_plan_history_ids_and_undelivered_event)
{
    const char *const *members =
        ARGUMENTS("mediator", "orders", "resources", "factory-North", "factory-South");
    while (*members)
        lay_out(*members++);
    set_up("--iterations", "200");
    wait_until(status_number("events") == 3);
    cr_assert_eq(status_number("plan_version"), 1);

    entente_ok("export", scratch_path("now"));
    assert_exported("now/outages.csv", "blade,saw,1,3");
    assert_exported("now/orders.csv", "O2,,table,,,5,,3");
    assert_exported("now/maintenance.csv", "oil,press,20,22");
    assert_exported("now/plan.csv", "O3,2,booth,6,8");

    g_autoptr(Outcome) history = outcome_expect(entente("history"), 0);
    assert_contains(history->out, "1.1 is committed as plan version 1");

    entente_ok("inject", "orders", "order=O2", "due=5", "--id", "second");
    g_autoptr(Outcome) left =
        outcome_expect(entente("inject", "maintenance", "maintenance=oil", "resource=press",
                               "from=20", "to=22", "--id", "third", "--agent", "resources"),
                       0);
    assert_contains(left->out, "was taken before");
    cr_assert_eq(status_number("events"), 3);
    g_autoptr(json_t) rushed = entente_json("inject", "orders", "order=O3", "due=0");
    entente_ok("accept", json_text_at(rushed, "proposals.0.id"));
    cr_assert_eq(status_number("plan_version"), 2);
}
