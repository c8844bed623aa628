#include "cli/commands/command.h"
#include "cli/options/options.h"
#include "cli/session/session.h"
#include "common/client/views.h"

enum { LAST = 0x100, AFTER, MEDIATION, KIND, ORDER };
enum { PAGE = 5000 };

struct history {
    Entente__GetHistory search;
    uint64_t last;
    GStrv kinds;
};

static const char *const all_kinds[] = {"event",    "notice",  "question", "answer", "proposal",
                                        "conflict", "vote",    "decision", "commit", "refusal",
                                        "agent",    "archive", NULL};

static const struct argp_option options[] = {
    {"last", LAST, "N", 0, "Only the last N entries", 0},
    {"after", AFTER, "NUMBER", 0, "Only the entries after this one", 0},
    {"mediation", MEDIATION, "NUMBER", 0, "Only those of this mediation", 0},
    {"kind", KIND, "KIND,...", 0,
     "Only these: event, notice, question, answer, proposal, conflict, vote, decision, commit, "
     "refusal, agent, archive",
     0},
    {"order", ORDER, "ORDER", 0, "Only those that name this order, or change its work", 0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct history *history = parser->input;
    switch (key) {
    case LAST:
        history->last = (uint64_t)option_integer(parser, "--last", argument, 1, INT32_MAX);
        return 0;
    case AFTER:
        history->search.after = (uint64_t)option_integer(parser, "--after", argument, 0, INT64_MAX);
        return 0;
    case MEDIATION:
        history->search.mediation =
            (uint64_t)option_integer(parser, "--mediation", argument, 1, INT64_MAX);
        return 0;
    case KIND:
        g_strfreev(history->kinds);
        history->kinds = g_strsplit(argument, ",", -1);
        for (char **kind = history->kinds; *kind; kind++)
            if (!g_strv_contains(all_kinds, *kind))
                argp_error(parser, "--kind takes only the kinds that --help lists");
        history->search.kinds = history->kinds;
        history->search.n_kinds = g_strv_length(history->kinds);
        return 0;
    case ORDER:
        history->search.order = argument;
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp own_argp = {.options = options, .parser = parse_option};

static void print_entry(const struct session *session, const Entente__Entry *entry)
{
    const struct terminal *terminal = &session->terminal;
    if (session->json) {
        g_autoptr(json_t) json = entry_json(entry);
        print_json(json);
        return;
    }
    enum { KIND_WIDTH = 10 };
    int used = show_entry_time(terminal, entry, true);
    terminal_cell(terminal, STYLE_FAINT, entry->kind, KIND_WIDTH);
    narrator_show(&session->narrator, entry, used + KIND_WIDTH);
}

/* Moves `after` up to just before the last so many entries, and `before` to just past them. */
static bool skip_ahead(struct session *session, struct history *history, GError **error)
{
    Entente__GetHistory back = history->search;
    back.latest = true;
    for (uint64_t left = history->last; left; left -= back.limit) {
        g_autoptr(Arena) arena = arena_new();
        back.limit = (uint32_t)MIN(left, PAGE);
        const Entente__History *page = client_search_history(session->client, arena, &back, error);
        if (!page)
            return false;
        if (!history->search.before)
            history->search.before = page->end + 1;
        if (page->n_entries < back.limit)
            return true;
        back.before = page->entries[0]->number;
    }
    history->search.after = history->last ? back.before - 1 : history->search.after;
    return true;
}

static bool print_entries(struct session *session, Entente__GetHistory *search, GError **error)
{
    search->limit = PAGE;
    for (bool more = true; more && !ferror(stdout);) {
        g_autoptr(Arena) arena = arena_new();
        const Entente__History *page = client_search_history(session->client, arena, search, error);
        if (!page)
            return false;
        EACH (const Entente__Entry, entry, page, entries) {
            print_entry(session, entry);
            search->after = entry->number;
        }
        search->before = search->before ? search->before : page->end + 1;
        more = page->n_entries == PAGE;
    }
    return true;
}

static bool run(struct session *session, void *self, GError **error)
{
    struct history *history = self;
    session->client = client_open(&session->target, error);
    const Entente__Status *status =
        session->client ? client_status(session->client, session->arena, error) : NULL;
    if (!status)
        return false;
    narrator_meet(&session->narrator, status);
    history->search.words = arena_own(session->arena, g_strjoinv(" ", session->words), g_free);
    return skip_ahead(session, history, error) && print_entries(session, &history->search, error);
}

static int main_of_history(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "[WORD...]",
        .doc = "Print every event, question, answer, proposal and decision, with who and when.\v"
               "With words, only the entries that have them all, in any letter case.",
        .most_words = INT_MAX,
        .own = &own_argp,
        .run = run,
    };
    struct history history = {.search = ENTENTE__GET_HISTORY__INIT};
    int status = session_main(&spec, &history, argc, argv);
    g_strfreev(history.kinds);
    return status;
}

const struct command command_history = {
    "history", COMMANDS_OPERATE, "Print who said and decided what, and when", main_of_history};
