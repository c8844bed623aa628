#include "cli/commands/command.h"
#include "cli/options/options.h"
#include "cli/session/session.h"
#include "common/client/views.h"

enum { LAST = 0x100, AFTER, MEDIATION, KIND };

struct history {
    struct session *session;
    uint64_t last, after, mediation;
    GStrv kinds;
    GQueue kept; /* with --last, the packed entries that are the last so far */
};

static const char *const all_kinds[] = {"event",    "notice",   "question", "answer",
                                        "proposal", "conflict", "vote",     "decision",
                                        "commit",   "refusal",  "agent",    NULL};

static const struct argp_option options[] = {
    {"last", LAST, "N", 0, "Only the last N entries", 0},
    {"after", AFTER, "NUMBER", 0, "Only the entries after this one", 0},
    {"mediation", MEDIATION, "NUMBER", 0, "Only those of this mediation", 0},
    {"kind", KIND, "KIND,...", 0,
     "Only these: event, notice, question, answer, proposal, conflict, vote, decision, commit, "
     "refusal, "
     "agent",
     0},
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
        history->after = (uint64_t)option_integer(parser, "--after", argument, 0, INT64_MAX);
        return 0;
    case MEDIATION:
        history->mediation =
            (uint64_t)option_integer(parser, "--mediation", argument, 1, INT64_MAX);
        return 0;
    case KIND:
        g_strfreev(history->kinds);
        history->kinds = g_strsplit(argument, ",", -1);
        for (char **kind = history->kinds; *kind; kind++)
            if (!g_strv_contains(all_kinds, *kind))
                argp_error(parser, "--kind takes only the kinds that --help lists");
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

static bool visit(void *self, const Entente__Entry *entry)
{
    struct history *history = self;
    if ((history->mediation && entry->mediation != history->mediation) ||
        (history->kinds && !g_strv_contains((const char *const *)history->kinds, entry->kind)))
        return true;
    if (!history->last) {
        print_entry(history->session, entry);
        return !ferror(stdout);
    }
    g_queue_push_tail(&history->kept, message_pack(entry));
    if (history->kept.length > history->last)
        g_bytes_unref(g_queue_pop_head(&history->kept));
    return true;
}

static void print_kept(struct history *history)
{
    while (history->kept.length) {
        g_autoptr(GBytes) bytes = g_queue_pop_head(&history->kept);
        g_autoptr(Arena) arena = arena_new();
        print_entry(history->session,
                    message_unpack(arena, &entente__entry__descriptor,
                                   g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)));
    }
}

/* With no filter, the last entries can be found without reading those before them. */
static bool skip_ahead(struct history *history, GError **error)
{
    if (!history->last || history->mediation || history->kinds)
        return true;
    struct session *session = history->session;
    Entente__GetHistory *request = NEW(session->arena, get_history);
    request->limit = 1;
    const Entente__History *page = client_ask(session->client, session->arena, request, error);
    if (page && page->end > history->last)
        history->after = MAX(history->after, page->end - history->last);
    return page != NULL;
}

static bool run(struct session *session, void *self, GError **error)
{
    struct history *history = self;
    history->session = session;
    session->client = client_open(&session->target, error);
    const Entente__Status *status =
        session->client ? client_status(session->client, session->arena, error) : NULL;
    if (!status)
        return false;
    narrator_meet(&session->narrator, status);
    bool read = skip_ahead(history, error) &&
                client_read_history(session->client, history->after, visit, history, error);
    print_kept(history);
    return read;
}

static int main_of_history(int argc, char **argv)
{
    static const struct session_spec spec = {
        .doc = "Print every event, question, answer, proposal and decision, with who and when.",
        .own = &own_argp,
        .run = run,
    };
    struct history history = {0};
    int status = session_main(&spec, &history, argc, argv);
    g_strfreev(history.kinds);
    return status;
}

const struct command command_history = {
    "history", COMMANDS_OPERATE, "Print who said and decided what, and when", main_of_history};
