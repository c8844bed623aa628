#include "cli/commands/command.h"
#include "cli/session/disruption.h"
#include "cli/show/mediation.h"
#include "cli/show/words.h"
#include "common/client/views.h"
#include "common/erp/reconcile.h"
#include "common/model/repeats.h"
#include "common/tables/read/load.h"

enum { DRY_RUN = 0x100, WITH_PLAN };

struct sync {
    struct disruption disruption;
    bool dry_run, with_plan;
};

static const struct argp_option options[] = {
    {"dry-run", DRY_RUN, NULL, 0,
     "List the differences, see whether they would be taken, and change nothing", 0},
    {"with-plan", WITH_PLAN, NULL, 0, "Let the export's plan replace the committed one", 0},
    {0},
};

static error_t parse_option(int key, G_GNUC_UNUSED char *argument, struct argp_state *parser)
{
    struct sync *sync = parser->input;
    switch (key) {
    case ARGP_KEY_INIT:
        parser->child_inputs[0] = &sync->disruption;
        return 0;
    case DRY_RUN:
        sync->dry_run = true;
        return 0;
    case WITH_PLAN:
        sync->with_plan = true;
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp own_argp = {
    .options = options,
    .parser = parse_option,
    .children = (const struct argp_child[]){{.argp = &disruption_argp}, {0}}};

/* The export's own clock, in the running set's ticks, if it is the later one. */
static int64_t time_of_export(const struct settings *present, const struct settings *fresh)
{
    int64_t now = fresh->now;
    if (present->unit && present->has_epoch && fresh->has_epoch)
        now += (fresh->epoch - present->epoch) / present->unit;
    return now > present->now ? now : EVENT_NOW;
}

/* The rules look at the orders and the plan, whatever the export has. */
static struct scenario *fetch_present(struct session *session, const struct sync *sync,
                                      unsigned tables, int64_t *at, GError **error)
{
    tables |= tables & (TABLE_BIT(TABLE_ORDERS) | TABLE_BIT(TABLE_PLAN))
                  ? TABLE_BIT(TABLE_ORDERS) | TABLE_BIT(TABLE_PLAN)
                  : 0;
    g_autoptr(Scenario) present = client_scenario(session->client, tables, error);
    const char *typed = sync->disruption.at;
    if (!present || (typed && !read_time(&present->settings, "--at", typed, at, error)))
        return NULL;
    if (*at > present->settings.now)
        scenario_set_now(present, *at);
    return g_steal_pointer(&present);
}

static void describe(const struct reconciliation *found, int64_t at, GPtrArray *lines)
{
    const struct settings *settings = &found->present->settings;
    if (at != EVENT_NOW)
        g_ptr_array_add(lines,
                        g_strconcat("the clock moves to ", format_time(settings, at).text, NULL));
    EACH_IN (const struct event, event, found->events)
        g_ptr_array_add(lines, event_describe(event, settings, true));
}

/* The differences as one Submit. For a dry run, `lines` gets a description of each. */
static Entente__Submit *compare(struct session *session, const struct sync *sync, GPtrArray *lines,
                                GError **error)
{
    Arena *arena = session->arena;
    const char *path = session->words[0], *typed = sync->disruption.at;
    unsigned tables = scenario_tables_at(path) & TABLES_STATE;
    int64_t at = EVENT_NOW;
    g_autoptr(Scenario) present = fetch_present(session, sync, tables, &at, error);
    const Entente__Decisions *decisions =
        present ? client_decisions(session->client, arena, error) : NULL;
    if (!decisions)
        return NULL;
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) fresh =
        scenario_load_update(path, tables ? tables : TABLES_STATE, present, problems);
    if (fresh && !typed && !present->settings.live &&
        (at = time_of_export(&present->settings, &fresh->settings)) != EVENT_NOW)
        scenario_set_now(present, at);
    struct reconciliation found = {arena,           present, fresh,    tables, decisions,
                                   sync->with_plan, path,    problems, NULL,   submit_new(arena)};
    if (fresh)
        reconcile(&found);
    problems_print_warnings(problems);
    if (!problems_pass(problems, error))
        return NULL;

    Entente__Submit *submit = found.submit;
    submit->has_at = at != EVENT_NOW;
    submit->at = submit->has_at ? at : 0;
    EACH_IN (const struct event, event, found.events)
        APPEND(arena, submit, changes, event_to_message(arena, event));
    if (sync->dry_run)
        describe(&found, at, lines);
    if (sync->disruption.id)
        submit->origin = origin_of_export(
            arena, fresh, arena_printf(arena, "sync %d %s", sync->with_plan, typed ? typed : ""));
    return submit;
}

static bool differs(const Entente__Submit *submit)
{
    return submit->n_changes || submit->has_at || submit->n_lots || submit->n_entered;
}

/* The owners refuse a what-if for the same faults as the real thing. */
static bool rehearse(struct session *session, const Entente__Submit *submit, GError **error)
{
    Entente__Submit trial = *submit;
    trial.what_if = true;
    trial.options = NEW(session->arena, search_options);
    trial.options->iterations = trial.options->proposals = 1;
    return !differs(submit) || client_ask(session->client, session->arena, &trial, error);
}

static void print_differences(struct session *session, const Entente__Submit *submit,
                              const GPtrArray *lines)
{
    if (session->json) {
        g_autoptr(json_t) all = message_json(submit);
        g_autoptr(json_t) json =
            json_pack("{sO? sO sO sO}", "at", json_object_get(all, "at"), "changes",
                      json_object_get(all, "changes"), "lots", json_object_get(all, "lots"),
                      "warnings", json_object_get(all, "warnings"));
        print_json(json);
        return;
    }
    terminal_print(&session->terminal, STYLE_STRONG, "%s. Nothing was sent.\n",
                   format_count(submit->n_changes, "row differs", "rows differ").text);
    EACH_IN (const char, line, lines)
        show_item(&session->terminal, STYLE_PLAIN, line, 2);
    EACH (const char, warning, submit, warnings)
        show_item(&session->terminal, STYLE_WARNING, warning, 2);
}

/* Nothing is taken, but an id that stands for another export is no success. */
static bool conclude_unchanged(struct session *session, const struct sync *sync,
                               Entente__Submit *submit, GError **error)
{
    const Entente__Receipt *receipt = NULL;
    if (sync->disruption.id && !sync->disruption.what_if) {
        submit->id = lent(sync->disruption.id);
        if (!(receipt = client_ask(session->client, session->arena, submit, error)))
            return false;
    }
    if (receipt && receipt->repeated && !session->json)
        disruption_print_receipt(session, receipt);
    return outcome_print_unchanged(session, "Nothing differs from the running state.", submit,
                                   error);
}

static bool run(struct session *session, void *self, GError **error)
{
    const struct sync *sync = self;
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    Entente__Submit *submit =
        session_connect(session, error) ? compare(session, sync, lines, error) : NULL;
    if (!submit)
        return false;
    if (sync->dry_run && !rehearse(session, submit, error))
        return false;
    if (sync->dry_run) {
        print_differences(session, submit, lines);
        return true;
    }
    return differs(submit) ? disruption_report_one(session, &sync->disruption, submit, error)
                           : conclude_unchanged(session, sync, submit, error);
}

static int main_of_sync(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "SCENARIO",
        .doc = "Compare a fresh export from your ERP with the running state, and report all the "
               "differences as one disruption.\v"
               "SCENARIO may also be a few tables, or one such as orders.csv. Only the tables, "
               "columns and settings that it has are compared, and a row that it lacks is deleted; "
               "an order whose work has started is then done. A later `now` in its settings moves "
               "the clock. Its actual ends and its progress are facts. The rest of its plan does "
               "not move committed work unless --with-plan is given, and its events are ignored. "
               "What has been decided here outlasts an export that does not show it yet.",
        .least_words = 1,
        .most_words = 1,
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    return session_main(&spec, &(struct sync){0}, argc, argv);
}

const struct command command_sync = {"sync", COMMANDS_MEDIATE,
                                     "Report what differs in a fresh export as one disruption",
                                     main_of_sync};
