#include <malloc.h>

#include "cli/commands/command.h"
#include "cli/options/search.h"
#include "cli/session/disruption.h"
#include "cli/session/launch.h"
#include "cli/show/mediation.h"
#include "cli/show/status.h"
#include "cli/show/words.h"

struct play {
    struct session *session;
    const struct detail *detail;
    struct settings settings;
    GPtrArray *events;
};

static void announce(struct play *play, int64_t at)
{
    play->settings.now = at;
    if (play->session->json)
        return;
    g_autofree char *title = g_strconcat("At ", format_moment(&play->settings, at).text, NULL);
    terminal_print(&play->session->terminal, STYLE_PLAIN, "\n");
    show_heading(&play->session->terminal, title);
    fflush(stdout);
}

static bool accept_best(struct play *play, uint64_t number, GError **error)
{
    struct session *session = play->session;
    g_autoptr(Arena) arena = arena_new();
    const Entente__Mediation *mediation =
        outcome_await(session, play->detail, arena, number, error);
    if (!mediation || !outcome_has_plan(mediation, error))
        return false;

    Entente__Accept *accept = NEW(arena, accept);
    accept->proposal = mediation->proposals[0]->id;
    accept->token = decision_token();
    session->narrator.muted = !play->detail->verbose;
    const Entente__Receipt *receipt = client_ask(session->client, arena, accept, error);
    narrator_pause(&session->narrator);
    session->narrator.muted = play->detail->brief;
    if (receipt && !session->json) {
        terminal_print(&session->terminal, STYLE_PLAIN, "\n");
        show_acceptance(&session->terminal, accept->proposal, receipt);
    }
    return receipt != NULL;
}

/* The mediator opens this one by itself, so its dialogue may be over before we listen. */
static bool mend_first_plan(struct play *play, uint64_t number, GError **error)
{
    announce(play, play->settings.now);
    play->session->narrator.muted = true;
    return accept_best(play, number, error);
}

static bool play_moment(struct play *play, guint first, guint last, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    int64_t at = ((const struct event *)play->events->pdata[first])->at;
    announce(play, at == EVENT_NOW ? play->settings.now : at);
    const Entente__Receipt *receipt =
        client_ask(play->session->client, arena,
                   submit_of_events(arena, play->events, first, last, at), error);
    return receipt && accept_best(play, receipt->mediation, error);
}

static bool play_all(struct play *play, GError **error)
{
    struct session *session = play->session;
    const Entente__Status *status =
        client_await_ready(session->client, session->arena, LAUNCH_PATIENCE_SECONDS, error);
    if (!status)
        return false;
    if (!session->json)
        show_set(&session->terminal, status);

    const GPtrArray *events = play->events;
    bool disrupted_at_once =
        events->len && ((const struct event *)events->pdata[0])->at <= play->settings.now;
    if (!outcome_narrate(session, play->detail, error) ||
        (status->mediation && !disrupted_at_once &&
         !mend_first_plan(play, status->mediation, error)))
        return false;
    for (guint first = 0, last; first < events->len; first = last) {
        last = events_end_of_moment(events, first);
        if (!play_moment(play, first, last, error))
            return false;
    }
    if (!events->len && !status->mediation && !session->json)
        terminal_print(&session->terminal, STYLE_PLAIN,
                       "The plan is whole and lawful, and there are no events to play.\n");
    return true;
}

static void free_events(void *events)
{
    g_ptr_array_unref(events);
}

/* Hands the tables to a new set, and keeps only the events. */
static struct launch *prepare(struct play *play, GError **error)
{
    g_autoptr(Scenario) scenario = launch_load(play->session->words[0], error);
    if (!scenario)
        return NULL;
    play->settings = scenario->settings;
    play->events = arena_own(play->session->arena, scenario->events, free_events);
    scenario->events = g_ptr_array_new();

    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "--log-level", "warning", "--", "--script", NULL);
    search_add_arguments(&play->session->search, builder);
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    g_autoptr(Launch) launch = launch_new(NULL, (const char *const *)arguments, error);
    return launch && launch_provide(launch, scenario, error) ? g_steal_pointer(&launch) : NULL;
}

static bool run(struct session *session, void *detail, GError **error)
{
    struct play play = {.session = session, .detail = detail};
    g_autoptr(Launch) launch = prepare(&play, error);
    if (!launch)
        return false;
    malloc_trim(0);
    session->client = launch_start(launch, error);
    if (session->client && play_all(&play, error))
        return true;
    launch_explain(launch, error);
    return false;
}

static int main_of_run(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "SCENARIO",
        .doc = "Start a set of agents for SCENARIO, play its events, accept the best proposal for "
               "each, and stop the set.\v"
               "SCENARIO is a folder of CSV files or an .xlsx workbook, and is not changed. There "
               "is a mediation for each distinct time in its events, and one before them if the "
               "plan is incomplete or broken. The exit status is 3 if one has no feasible plan.",
        .least_words = 1,
        .most_words = 1,
        .place = SESSION_OWN_SET,
        .searches = true,
        .own = &detail_argp,
        .run = run,
    };
    return session_main(&spec, &(struct detail){0}, argc, argv);
}

const struct command command_run = {"run", COMMANDS_MEDIATE,
                                    "Play a scenario's disruptions from start to end", main_of_run};
