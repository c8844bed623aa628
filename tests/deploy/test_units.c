#include <signal.h>

#include "common/daemon/instance.h"
#include "tests/support/folder.h"
#include "tests/support/program.h"

static const char *const units[] = {"entente-mediator", "entente-orders", "entente-resources",
                                    "entente-factory@"};

/* The unit as it would be if Entente were installed in the build and scratch folders. */
static GString *localised(const char *unit)
{
    g_autofree char *path = g_strdup_printf(SOURCE_DIR "/deploy/systemd/%s.service", unit);
    g_autofree char *original = read_text(path);
    GString *text = g_string_new(original);
    g_string_replace(text, "ExecStart=", "ExecStart=" BIN_DIR "/", 0);
    g_string_replace(text, "/var/lib/entente", scratch_path("state"), 0);
    g_string_replace(text, "/etc/entente/scenario", SOURCE_DIR "/tests/simulation/plant", 0);
    return text;
}

Test(units, pass_systemds_checks_without_a_remark_and_are_confined)
{
    g_autoptr(GDir) folder = g_dir_open(SOURCE_DIR "/deploy/systemd", 0, NULL);
    for (const char *name; (name = g_dir_read_name(folder));) {
        if (!g_str_has_suffix(name, ".service"))
            continue;
        g_autofree char *unit = g_strndup(name, strcspn(name, "."));
        g_autoptr(GString) text = localised(unit);
        const char *path = scratch_write(name, text->str);
        g_autoptr(Outcome) verdict = program_run("systemd-analyze", "verify", "--man=no", path);
        cr_assert_null(strstr(outcome_expect(verdict, 0)->err, "entente"), "%s", verdict->err);
        outcome_free(outcome_expect(
            program_run("systemd-analyze", "security", "--offline=true", "--threshold=20", path),
            0));
    }
}

Test(units, their_command_lines_start_daemons_that_stop_cleanly)
{
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        g_autoptr(GString) text = localised(units[i]);
        g_string_replace(text, "%i", "North", 0);
        const char *start = strstr(text->str, "ExecStart=") + strlen("ExecStart=");
        g_autofree char *line = g_strndup(start, strstr(start, " $OPTIONS") - start);
        g_auto(GStrv) argv = g_strsplit(line, " ", -1);
        struct program *daemon = program_start((const char *const *)argv);
        program_await(daemon, ": ready");
        outcome_free(outcome_expect(program_finish(daemon, SIGTERM), 0));
    }
}

Test(units, an_instance_names_its_factory_as_typed_or_as_systemd_escapes_it)
{
    const char *scenario = scratch_scenario(
        "plant", "resources", "resource,factory\na,Plant-2\nb,East/West\nc,Werk Süd\nd,工厂\n");
    static const char *const cases[][2] = {
        {"Plant-2", "Plant-2"},
        {"Plant\\x2d2", "Plant-2"},
        {"New-3", "New-3"},
        {"East-West", "East/West"},
        {"East\\x2fWest", "East/West"},
        {"Werk\\x20S\\xc3\\xbcd", "Werk Süd"},
        {"\\xe5\\xb7\\xa5\\xe5\\x8e\\x82", "工厂"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *name = instance_factory(cases[i][0], scenario);
        cr_assert_str_eq(name, cases[i][1]);
    }
}
