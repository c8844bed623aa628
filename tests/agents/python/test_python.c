/* The agents in Python. The factory takes the place of F2, which the thesis's example turns on. */
#include <signal.h>

#include "tests/support/folder.h"
#include "tests/support/program.h"
#include "tests/support/set.h"

static const char scenario[] = SOURCE_DIR "/scenarios/thesis", proto[] = SOURCE_DIR "/proto",
                  factory[] = SOURCE_DIR "/agents/python/factory.py",
                  energy_manager[] = SOURCE_DIR "/agents/python/energy.py",
                  mediator[] = BIN_DIR "/entente-mediator";

static struct program *start_python(const char *address)
{
    return program_start(ARGUMENTS("/usr/bin/python3", factory, "F2", scenario,
                                   scratch_path("F2.state"), address, scratch_path("F2.key")));
}

static void prepare_python(void)
{
    g_autofree char *out = g_strconcat("--python_out=", scratch_path(""), NULL);
    outcome_free(outcome_expect(
        program_run("sh", "-c", "protoc -I \"$0\" \"$1\" \"$0\"/entente/*.proto", proto, out), 0));
    g_setenv("PYTHONPATH", scratch_path(""), TRUE);
    g_setenv("PYTHONDONTWRITEBYTECODE", "1", TRUE);
}

static bool all_at_version(double version)
{
    g_autoptr(json_t) status = entente_json("status");
    json_t *processes = json_at(status, "processes");
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(processes); i++) {
        json_t *process = json_array_get(processes, i);
        count += json_is_true(json_at(process, "up")) &&
                 json_number_at(process, "plan_version") >= version;
    }
    return count == 8 && json_is_true(json_at(status, "ready"));
}

/* The mediator says in its log which port it was given. */
static char *start_the_others(GPtrArray *daemons)
{
    const char *log = scratch_write("mediator.log", "");
    g_ptr_array_add(daemons, program_start(ARGUMENTS("sh", "-c", "exec \"$@\" 2>\"$0\"", log,
                                                     mediator, "--scenario", scenario, "--listen",
                                                     "tcp://127.0.0.1:*", "--time-limit", "60")));
    for (const char *const *role = ARGUMENTS("entente-orders", "entente-resources"); *role; role++)
        g_ptr_array_add(daemons, program_start(ARGUMENTS(*role, "--scenario", scenario)));
    for (const char *const *name = ARGUMENTS("F1", "F3", "F4", "F5"); *name; name++)
        g_ptr_array_add(daemons, program_start(ARGUMENTS("entente-factory", "--scenario", scenario,
                                                         "--name", *name)));
    for (gint64 since = g_get_monotonic_time();; wait_a_moment(since, "the mediator listens")) {
        g_autofree char *text = read_text(log);
        const char *address = strstr(text, "tcp://");
        if (address && strchr(address, '\n'))
            return g_strndup(address, strcspn(address, "\n"));
    }
}

Test(python, a_factory_joins_over_curve_answers_votes_and_remembers)
{
    g_setenv("ENTENTE_STATE", scratch_path("state"), TRUE);
    prepare_python();
    entente_ok("keys", "create", "factory", "F2", "--out", scratch_path("F2.key"));
    g_autoptr(GPtrArray) daemons = g_ptr_array_new();
    g_autofree char *address = start_the_others(daemons);
    struct program *python = start_python(address);
    wait_until(all_at_version(0));

    g_autoptr(json_t) changed =
        entente_json("inject", "orders", "order=O3", "product=P3-changed", "--at", "1");
    cr_assert_eq(json_array_size(json_at(changed, "missing")), 0);
    cr_assert_eq(json_number_at(changed, "proposals.0.cost"), 2);
    cr_assert_eq(json_number_at(changed, "proposals.1.cost"), 3);
    entente_ok("accept", json_text_at(changed, "proposals.0.id"));

    /* O3's last step is now on F2 from 3 to 4, so a jam then makes moving O1 to F4 the cheapest. */
    g_autoptr(json_t) down =
        entente_json("inject", "outages", "outage=jam", "resource=F2", "from=3", "to=4");
    cr_assert_eq(json_number_at(down, "proposals.0.cost"), 3);
    g_autoptr(json_t) receipt = entente_json("accept", json_text_at(down, "proposals.0.id"));

    outcome_free(program_finish(python, SIGKILL));
    wait_until(!all_at_version(0));
    python = start_python(address);
    wait_until(all_at_version(json_number_at(receipt, "plan_version")));
    entente_ok("export", scratch_path("now"));
    g_autofree char *outages = read_text(scratch_path("now/outages.csv"));
    assert_contains(outages, "jam,F2,3,4");

    outcome_free(program_finish(python, SIGTERM));
    for (guint i = 0; i < daemons->len; i++)
        outcome_free(outcome_expect(program_finish(daemons->pdata[i], SIGTERM), 0));
}

static struct program *start_energy(const char *price)
{
    g_autofree char *address = g_strconcat("ipc://", scratch_path("state/mediator.sock"), NULL);
    return program_start(ARGUMENTS("/usr/bin/python3", energy_manager, address, "kiln=40",
                                   "press=25", "--cap", "50", "--price", price));
}

static bool is_open(double mediation)
{
    g_autoptr(json_t) status = entente_json("status");
    return json_number_at(status, "mediation") >= mediation &&
           g_str_equal(json_text_at(status, "state"), "open");
}

static bool manager_is_down(void)
{
    g_autoptr(json_t) status = entente_json("status");
    return json_is_false(json_at(status, "processes.5.up"));
}

/* Side by side for 4 ticks, the two draw 15 kW too much. One after the other, B is 4 late for 40.
 */
Test(python, an_energy_manager_caps_the_power_and_sells_an_excess)
{
    prepare_python();
    set_up("--iterations", "20000",
           scratch_scenario("plant", "resources", "resource\nkiln\npress\n", "routings",
                            "product,step,resource,duration\ntile,1,kiln,4\nlid,1,press,4\n",
                            "orders", "order,product,due,late_cost\nA,tile,4,20\nB,lid,4,10\n",
                            "plan", "order,step,resource,start\nA,1,kiln,0\nB,1,press,0\n"));
    struct program *energy = start_energy("0.5");
    wait_until(is_open(1));
    g_autoptr(json_t) cheap = entente_json("proposals");
    cr_assert_eq(json_number_at(cheap, "proposals.0.costs.peak"), 30);
    cr_assert_eq(json_number_at(cheap, "proposals.0.owners.energy"), 30);

    outcome_free(program_finish(energy, SIGTERM));
    energy = start_energy("2");
    wait_until(is_open(2));
    g_autoptr(json_t) dear = entente_json("proposals");
    cr_assert_eq(json_number_at(dear, "proposals.0.cost"), 40);
    assert_contains(json_text_at(dear, "proposals.0.relaxations.0.text"),
                    "B is 4 ticks late: it waits for power");
    entente_ok("accept", json_text_at(dear, "proposals.0.id"));

    entente_ok("inject", "orders", "order=B", "late_cost=100", "deadline=4");
    g_autoptr(json_t) both = entente_json("inject", "orders", "order=A", "deadline=4");
    cr_assert_eq(json_number_at(both, "proposals.0.cost"), 120);
    cr_assert_str_eq(json_text_at(both, "proposals.0.relaxations.0.owner"), "energy");
    assert_contains(json_text_at(both, "proposals.0.relaxations.0.text"),
                    "the plant draws more than 50 kW, from 0: ");

    outcome_free(outcome_expect(entente("dismiss", "energy"), 2));
    outcome_free(program_finish(energy, SIGTERM));
    wait_until(manager_is_down());
    outcome_free(outcome_expect(entente("accept", json_text_at(both, "proposals.0.id")), 1));
    entente_ok("dismiss", "energy");
    g_autoptr(json_t) free = entente_json("proposals", "--again");
    cr_assert_eq(json_number_at(free, "proposals.0.cost"), 0);
}
