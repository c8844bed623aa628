#include "cli/session/disruption.h"

#include <inttypes.h>

#include "cli/session/leap.h"
#include "common/client/views.h"
#include "common/model/repeats.h"
#include "common/model/rows.h"

enum { AT = 0x1400, ID, WHAT_IF, NO_WAIT, YES };

static const struct argp_option options[] = {
    {"at", AT, "TIME", 0, "Move the set's clock to TIME first", 0},
    {"id", ID, "ID", 0, "Name the event, so that it counts once however often it is sent", 0},
    {"what-if", WHAT_IF, NULL, 0, "Say what it would cost, and change nothing", 0},
    {"no-wait", NO_WAIT, NULL, 0, "Return as soon as the event is stored", 0},
    {"yes", YES, NULL, 0, "Do not ask before the clock moves far", 0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct disruption *disruption = parser->input;
    switch (key) {
    case ARGP_KEY_INIT:
        parser->child_inputs[0] = &disruption->detail;
        return 0;
    case AT:
        disruption->at = argument;
        return 0;
    case ID:
        if (!*argument)
            argp_error(parser, "--id may not be blank");
        disruption->id = argument;
        return 0;
    case WHAT_IF:
        disruption->what_if = true;
        return 0;
    case NO_WAIT:
        disruption->no_wait = true;
        return 0;
    case YES:
        disruption->confirmed = true;
        return 0;
    case ARGP_KEY_END:
        if (disruption->what_if && disruption->no_wait)
            argp_error(parser,
                       "a what-if leaves nothing to come back to, so it must be waited for");
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

const struct argp disruption_argp = {
    .options = options,
    .parser = parse_option,
    .children = (const struct argp_child[]){{.argp = &detail_argp}, {0}},
};

guint events_end_of_moment(const GPtrArray *events, guint first)
{
    struct event *const *list = (struct event *const *)events->pdata;
    guint last = first;
    while (last < events->len && list[last]->at == list[first]->at)
        last++;
    return last;
}

Entente__Submit *submit_of_events(Arena *arena, const GPtrArray *events, guint first, guint last,
                                  int64_t at)
{
    Entente__Submit *submit = submit_new(arena);
    submit->has_at = at != EVENT_NOW;
    submit->at = submit->has_at ? at : 0;
    for (guint i = first; i < last; i++)
        APPEND(arena, submit, changes, event_to_message(arena, events->pdata[i]));
    return submit;
}

const char *disruption_part_id(Arena *arena, const char *id, guint index, guint count)
{
    return count == 1 ? id : arena_printf(arena, "%s/%u", id, index + 1);
}

void disruption_print_receipt(struct session *session, const Entente__Receipt *receipt)
{
    if (session->json) {
        g_autoptr(json_t) json = message_json(receipt);
        print_json(json);
    } else if (receipt->repeated) {
        terminal_print(&session->terminal, STYLE_WARNING,
                       "Event %s was taken before, and counts once.\n", receipt->id);
    } else if (receipt->queued) {
        terminal_print(&session->terminal, STYLE_PLAIN,
                       "The agent has stored event %s, and will pass it to the mediator.\n",
                       receipt->id);
    } else {
        terminal_print(&session->terminal, STYLE_PLAIN,
                       "Event %s is stored, for mediation %" PRIu64 ".\n", receipt->id,
                       receipt->mediation);
    }
}

static void print_warnings(const Entente__Receipt *receipt)
{
    g_autoptr(Problems) problems = problems_new();
    EACH (const char, warning, receipt, warnings)
        problems_warn(problems, (struct place){0}, "%s", warning);
    problems_print_warnings(problems);
}

static bool ask_what_if(struct session *session, const struct disruption *disruption,
                        const GPtrArray *submits, GError **error)
{
    if (submits->len > 1)
        return refuse_input(error,
                            "a what-if is one disruption, so its events must share one time");
    Entente__Submit *submit = submits->pdata[0];
    submit->what_if = true;
    submit->options = &session->search;
    const Entente__Mediation *mediation =
        client_ask(session->client, session->arena, submit, error);
    return mediation && outcome_print(session, &disruption->detail, mediation, NULL, error) &&
           outcome_conclude(session, mediation, error);
}

bool disruption_report(struct session *session, const struct disruption *disruption,
                       const GPtrArray *submits, GError **error)
{
    if (disruption->what_if)
        return ask_what_if(session, disruption, submits, error);
    const Entente__Submit *last = submits->pdata[submits->len - 1];
    if (last->has_at && !disruption->confirmed && !leap_confirmed(session, last->at, error))
        return false;
    if (!disruption->no_wait && !outcome_narrate(session, &disruption->detail, error))
        return false;

    uint64_t number = 0;
    for (guint i = 0; i < submits->len; i++) {
        Entente__Submit *submit = submits->pdata[i];
        submit->options = &session->search;
        if (disruption->id)
            submit->id = lent(disruption_part_id(session->arena, disruption->id, i, submits->len));
        const Entente__Receipt *receipt =
            client_ask(session->client, session->arena, submit, error);
        if (!receipt)
            return false;
        if (disruption->by_hand)
            print_warnings(receipt);
        if (disruption->no_wait || (receipt->repeated && !session->json))
            disruption_print_receipt(session, receipt);
        number = MAX(number, receipt->mediation);
    }
    return disruption->no_wait ||
           outcome_conclude(
               session, outcome_await(session, &disruption->detail, session->arena, number, error),
               error);
}

bool disruption_connect(struct session *session, const struct disruption *disruption,
                        Entente__Submit *submit, struct settings *settings, GError **error)
{
    const Entente__Status *status = session_connect(session, error);
    if (!status)
        return false;
    *settings = client_settings(session->client, status->settings);
    submit->has_at = disruption->at != NULL;
    if (submit->as_typed)
        submit->origin =
            origin_of_typing(session->arena, submit, disruption->at ? disruption->at : "");
    return !submit->has_at || read_time(settings, "--at", disruption->at, &submit->at, error);
}

bool disruption_report_one(struct session *session, const struct disruption *disruption,
                           Entente__Submit *submit, GError **error)
{
    GPtrArray *submits = arena_list(session->arena);
    g_ptr_array_add(submits, submit);
    return disruption_report(session, disruption, submits, error);
}
