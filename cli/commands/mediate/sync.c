#include "cli/commands/command.h"
#include "cli/session/disruption.h"
#include "cli/show/mediation.h"
#include "cli/show/words.h"
#include "common/client/views.h"
#include "common/model/repeats.h"
#include "common/tables/read/load.h"

enum { DRY_RUN = 0x100, WITH_PLAN };

struct sync {
    struct disruption disruption;
    bool dry_run, with_plan;
};

static const struct argp_option options[] = {
    {"dry-run", DRY_RUN, NULL, 0, "List the differences, and send nothing", 0},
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

static bool moves_work(const struct event *event, const struct scenario *present)
{
    const struct row *before = table_find(present->tables[TABLE_PLAN], event->row);
    g_autoptr(Row) after = event_result(event, before);
    return !before || !after || !row_same_cell(before, after, PLAN_RESOURCE) ||
           !row_same_cell(before, after, PLAN_START);
}

/* An export's plan is often older than the last accepted repair, and must not undo it. What it says
 * of work that it has in the committed place still counts: a pin, or an actual end. */
static void spare_the_plan(GPtrArray *events, const struct scenario *present, const char *path,
                           struct problems *problems)
{
    guint kept = 0, moves = 0, reassigned = 0;
    for (guint i = 0; i < events->len; i++) {
        struct event *event = events->pdata[i];
        if (event->table == TABLE_ASSIGNMENTS) {
            reassigned += !event->deletes;
            continue;
        }
        if (event->table == TABLE_PLAN) {
            event->cleared &= ~COLUMN_BIT(PLAN_ACTUAL_END);
            bool moved = moves_work(event, present);
            moves += moved && !event->deletes;
            if (moved || !(event->cleared || row_has(event->row, PLAN_PINNED) ||
                           row_has(event->row, PLAN_ACTUAL_END)))
                continue;
        }
        events->pdata[i] = events->pdata[kept];
        events->pdata[kept++] = event;
    }
    g_ptr_array_set_size(events, (gint)kept);
    if (moves)
        problems_warn(problems, (struct place){.file = path},
                      "its plan has %s elsewhere than the committed plan, which stands "
                      "(--with-plan takes the export's)",
                      format_count(moves, "activity", "activities").text);
    if (reassigned)
        problems_warn(problems, (struct place){.file = path},
                      "its assignments fill %s otherwise than the committed plan, which stands "
                      "(--with-plan takes the export's)",
                      format_count(reassigned, "role", "roles").text);
}

/* The export's own clock, in the running set's ticks, if it is the later one. */
static int64_t time_of_export(const struct settings *present, const struct settings *fresh)
{
    int64_t now = fresh->now;
    if (present->unit && present->has_epoch && fresh->has_epoch)
        now += (fresh->epoch - present->epoch) / present->unit;
    return now > present->now ? now : EVENT_NOW;
}

/* The differences as one Submit. `lines` gets a description of each. */
static Entente__Submit *compare(struct session *session, const struct sync *sync, GPtrArray *lines,
                                GError **error)
{
    const char *path = session->words[0];
    unsigned tables = scenario_tables_at(path) & TABLES_STATE;
    g_autoptr(Scenario) present = client_scenario(session->client, tables, error);
    if (!present)
        return NULL;
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) fresh =
        scenario_load_update(path, tables ? tables : TABLES_STATE, present, problems);
    g_autoptr(GPtrArray) events = fresh ? scenario_diff(present, fresh, tables, problems) : NULL;
    if (events && !sync->with_plan)
        spare_the_plan(events, present, path, problems);
    problems_print_warnings(problems);
    if (!problems_pass(problems, error))
        return NULL;

    int64_t at = time_of_export(&present->settings, &fresh->settings);
    const char *typed = sync->disruption.at;
    if (typed && !read_time(&present->settings, "--at", typed, &at, error))
        return NULL;
    if (at != EVENT_NOW)
        g_ptr_array_add(lines, g_strconcat("the clock moves to ",
                                           format_time(&present->settings, at).text, NULL));
    if (sync->dry_run)
        EACH_IN (const struct event, event, events)
            g_ptr_array_add(lines, event_describe(event, &present->settings, true));
    Entente__Submit *submit = submit_of_events(session->arena, events, 0, events->len, at);
    if (sync->disruption.id)
        submit->origin = origin_of_export(
            session->arena, fresh,
            arena_printf(session->arena, "sync %d %s", sync->with_plan, typed ? typed : ""));
    return submit;
}

static void print_differences(struct session *session, const Entente__Submit *submit,
                              const GPtrArray *lines)
{
    if (session->json) {
        g_autoptr(json_t) all = message_json(submit);
        g_autoptr(json_t) json = json_pack("{sO? sO}", "at", json_object_get(all, "at"), "changes",
                                           json_object_get(all, "changes"));
        print_json(json);
        return;
    }
    terminal_print(&session->terminal, STYLE_STRONG, "%s. Nothing was sent.\n",
                   format_count(submit->n_changes, "row differs", "rows differ").text);
    EACH_IN (const char, line, lines)
        show_item(&session->terminal, STYLE_PLAIN, line, 2);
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
    return outcome_print_none(session, "Nothing differs from the running state.", error);
}

static bool run(struct session *session, void *self, GError **error)
{
    const struct sync *sync = self;
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    Entente__Submit *submit =
        session_connect(session, error) ? compare(session, sync, lines, error) : NULL;
    if (!submit)
        return false;
    if (sync->dry_run) {
        print_differences(session, submit, lines);
        return true;
    }
    if (!submit->n_changes && !submit->has_at)
        return conclude_unchanged(session, sync, submit, error);
    GPtrArray *submits = arena_list(session->arena);
    g_ptr_array_add(submits, submit);
    return disruption_report(session, &sync->disruption, submits, error);
}

static int main_of_sync(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "SCENARIO",
        .doc = "Compare a fresh export from your ERP with the running state, and report all the "
               "differences as one disruption.\v"
               "SCENARIO may also be a few tables, or one such as orders.csv. Only the tables, "
               "columns and settings that it has are compared, and a row that it lacks "
               "is deleted. A later `now` in its settings moves the clock. Its plan does not "
               "move committed work unless --with-plan is given, and its events are ignored.",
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
