#include "cli/session/outcome.h"

#include <inttypes.h>

#include "cli/show/comparison.h"
#include "cli/show/mediation.h"
#include "cli/show/words.h"
#include "common/base/error.h"
#include "common/client/views.h"

#define STATE(name) ENTENTE__MEDIATION__STATE__##name

enum { BRIEF = 0x1300 };

static error_t parse_detail(int key, G_GNUC_UNUSED char *argument, struct argp_state *parser)
{
    struct detail *detail = parser->input;
    if (key != 'v' && key != BRIEF)
        return ARGP_ERR_UNKNOWN;
    *detail = (struct detail){.verbose = key == 'v', .brief = key == BRIEF};
    return 0;
}

const struct argp detail_argp = {
    .options =
        (const struct argp_option[]){
            {"verbose", 'v', NULL, 0,
             "Print all of the dialogue and all that each proposal gives up", 0},
            {"brief", BRIEF, NULL, 0, "Print no dialogue and no chart; in JSON, no whole plans", 0},
            {0}},
    .parser = parse_detail,
};

bool outcome_narrate(struct session *session, const struct detail *detail, GError **error)
{
    session->narrator.muted = detail->brief;
    session->narrator.unabridged = detail->verbose;
    return session_narrate(session, error);
}

static bool show_chart(struct session *session, const Entente__Mediation *mediation,
                       const Entente__Plan *plan, const char *charted, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    struct comparison comparison = {
        .arena = arena, .plan = plan, .proposal = mediation->proposals[0]};
    EACH (const Entente__Proposal, proposal, mediation, proposals)
        if (g_strcmp0(proposal->id, charted) == 0)
            comparison.proposal = proposal;
    if (!comparison_frame(&comparison, session->terminal.columns))
        return true;

    Entente__GetPlant *request = NEW(arena, get_plant);
    request->span = &comparison.window;
    const Entente__Plant *plant = client_ask(session->client, arena, request, error);
    struct settings settings = settings_of(mediation->settings);
    if (plant)
        comparison_show(&comparison, plant, &settings, &session->terminal);
    return plant != NULL;
}

static bool print(struct session *session, const struct detail *detail,
                  const Entente__Mediation *mediation, const Entente__Plan *plan,
                  const char *charted, GError **error)
{
    if (session->json) {
        mediation_write(stdout, mediation, plan);
        fflush(stdout);
        return true;
    }
    bool narrated = session->narrator.told > 0;
    narrator_pause(&session->narrator);
    session->narrator.muted = true;
    if (!narrated)
        show_causes(&session->terminal, mediation, detail->verbose);
    show_findings(&session->terminal, mediation, detail->verbose);
    bool shown = !plan || show_chart(session, mediation, plan, charted, error);
    session->narrator.muted = detail->brief;
    return shown;
}

/* Sets `plan` to the committed one, or to NULL if there is no use for it. */
static bool fetch_plan(struct session *session, const struct detail *detail, Arena *arena,
                       const Entente__Mediation *mediation, const Entente__Plan **plan,
                       GError **error)
{
    bool current = mediation->state == STATE(OPEN) || mediation->state == STATE(SEARCHING) ||
                   mediation->state == STATE(WHAT_IF);
    *plan = NULL;
    if (!current || detail->brief ||
        !(mediation->n_proposals || (session->json && mediation->n_last_resorts)))
        return true;
    *plan = client_plan(session->client, arena, error);
    return *plan != NULL;
}

static bool fits(const Entente__Plan *plan, const Entente__Mediation *mediation)
{
    return !plan || plan->revision == mediation->revision;
}

bool outcome_print(struct session *session, const struct detail *detail,
                   const Entente__Mediation *mediation, const char *charted, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    const Entente__Plan *plan = NULL;
    return fetch_plan(session, detail, arena, mediation, &plan, error) &&
           print(session, detail, mediation, fits(plan, mediation) ? plan : NULL, charted, error);
}

const Entente__Mediation *outcome_await(struct session *session, const struct detail *detail,
                                        Arena *arena, uint64_t number, GError **error)
{
    /* Someone else's event may come between the proposals and the plan, and supersede them. */
    for (uint64_t tried = 0;;) {
        const Entente__Plan *plan = NULL;
        const Entente__Mediation *mediation =
            client_await_mediation(session->client, arena, number, error);
        if (!mediation || !fetch_plan(session, detail, arena, mediation, &plan, error))
            return NULL;
        if (fits(plan, mediation) || tried == mediation->number) {
            plan = fits(plan, mediation) ? plan : NULL;
            return print(session, detail, mediation, plan, NULL, error) ? mediation : NULL;
        }
        number = tried = mediation->number;
    }
}

bool outcome_has_plan(const Entente__Mediation *mediation, GError **error)
{
    if (mediation->n_proposals)
        return true;
    g_set_error_literal(
        error, ENTENTE_ERROR, ENTENTE_NO_PLAN,
        mediation->n_missing
            ? "no feasible plan was found without the agents that did not answer; bring them back"
        : strcmp(mediation->status, "infeasible") == 0
            ? "there is no feasible plan"
            : "no feasible plan was found; a longer --time-limit may find one");
    return false;
}

static void print_conditions(const struct terminal *terminal, const Entente__Mediation *mediation)
{
    size_t lasting = 0;
    EACH (const Entente__Restriction, restriction, mediation, restrictions)
        lasting += restriction->lasting != 0;
    if (lasting)
        terminal_print(terminal, STYLE_FAINT, "\n%s. `entente promises` lists and lifts them.\n",
                       format_count(lasting, "promise holds", "promises hold").text);
    if (mediation->n_restrictions > lasting)
        terminal_print(
            terminal, STYLE_FAINT,
            "\n%s from rejections. `entente proposals --again` searches without.\n",
            format_count(mediation->n_restrictions - lasting, "condition holds", "conditions hold")
                .text);
}

bool outcome_conclude(struct session *session, const Entente__Mediation *mediation, GError **error)
{
    if (!mediation)
        return false;
    const struct terminal *terminal = &session->terminal;
    if (session->json)
        return outcome_has_plan(mediation, error);
    if (mediation->state == STATE(WHAT_IF))
        terminal_print(terminal, STYLE_FAINT, "\nThat was a what-if: nothing has changed.\n");
    else if (mediation->state == STATE(ACCEPTED))
        terminal_print(terminal, STYLE_GOOD, "\n%s was accepted.\n", mediation->accepted);
    else if (mediation->state == STATE(REJECTED) || mediation->state == STATE(SUPERSEDED))
        terminal_print(terminal, STYLE_FAINT, "\nThis mediation is no longer open.\n");
    else if (mediation->n_proposals)
        terminal_print(terminal, STYLE_PLAIN, "\nTo commit the cheapest: entente accept %s\n",
                       mediation->proposals[0]->id);
    else if (mediation->n_last_resorts)
        terminal_print(
            terminal, STYLE_PLAIN,
            "\nInject a change to what can give, or take a last resort: entente accept %s\n",
            mediation->last_resorts[0]->id);
    else if (mediation->state == STATE(OPEN) && !mediation->n_restrictions && !mediation->n_missing)
        terminal_print(terminal, STYLE_PLAIN,
                       "\nInject a change to what can give, and the search begins again.\n");
    for (size_t i = 1; mediation->state == STATE(OPEN) && i < mediation->n_proposals; i++)
        if (mediation->proposals[i]->smallest && mediation->n_events)
            terminal_print(terminal, STYLE_PLAIN, "Or the smallest: entente accept %s\n",
                           mediation->proposals[i]->id);
    if (mediation->state == STATE(OPEN))
        print_conditions(terminal, mediation);
    return outcome_has_plan(mediation, error);
}

bool outcome_print_none(struct session *session, const char *message, GError **error)
{
    return outcome_print_unchanged(session, message, NEW(session->arena, submit), error);
}

bool outcome_print_unchanged(struct session *session, const char *message,
                             const Entente__Submit *unsent, GError **error)
{
    if (!session->json) {
        terminal_print(&session->terminal, STYLE_PLAIN, "%s\n", message);
        EACH (const char, warning, unsent, warnings)
            show_item(&session->terminal, STYLE_WARNING, warning, 2);
        return true;
    }
    const Entente__Status *status = client_status(session->client, session->arena, error);
    if (!status)
        return false;
    Entente__Mediation none = ENTENTE__MEDIATION__INIT;
    none.settings = status->settings;
    none.revision = status->revision;
    none.plan_version = status->plan_version;
    none.status = "none";
    none.warnings = unsent->warnings;
    none.n_warnings = unsent->n_warnings;
    mediation_write(stdout, &none, NULL);
    return true;
}

static char *fate_of(const Entente__Mediation *mediation)
{
    if (mediation->state == STATE(ACCEPTED))
        return g_strdup_printf("%s was accepted", mediation->accepted);
    if (mediation->state == STATE(SUPERSEDED))
        return g_strdup("a later mediation has taken its place, which `entente proposals` shows");
    return NULL;
}

const Entente__Receipt *outcome_decide(struct session *session, const void *decision,
                                       const char *proposal, GError **error)
{
    const Entente__Receipt *receipt = client_ask(session->client, session->arena, decision, error);
    const Entente__Refusal *refusal = client_refusal(session->client);
    if (!refusal || refusal->code != REFUSAL(STALE))
        return receipt;
    Entente__GetMediation *request = NEW(session->arena, get_mediation);
    request->number = g_ascii_strtoull(proposal, NULL, 10);
    const Entente__Mediation *mediation =
        request->number ? client_ask(session->client, session->arena, request, NULL) : NULL;
    g_autofree char *fate = mediation ? fate_of(mediation) : NULL;
    if (fate) {
        g_clear_error(error);
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "proposal %s is stale: %s", proposal,
                    fate);
    }
    return NULL;
}

void outcome_warn_if_open(const Entente__Status *status)
{
    if (status_is_undecided(status))
        fprintf(stderr,
                "entente: warning: mediation %" PRIu64
                " is still open, so these figures rest on a repair that has not been accepted\n",
                status->mediation);
}
