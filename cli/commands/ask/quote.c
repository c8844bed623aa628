#include "cli/commands/command.h"
#include "cli/options/options.h"
#include "cli/session/outcome.h"
#include "cli/show/mediation.h"
#include "cli/show/words.h"
#include "common/questions/take.h"

enum { DUE = 0x100, DATES, TAKE, CUSTOMER, LATE_COST };
enum { MOST_DATES = 50, MOST_REASONS = 4, INDENT = 4 };

struct quoting {
    struct quote_request request;
    bool takes;
    struct taking taking;
};

static const struct argp_option options[] = {
    {"due", DUE, "TIME", 0, "Price this date too", 0},
    {"dates", DATES, "N", 0, "Try up to N earlier dates (default: 4)", 0},
    {"take", TAKE, "ORDER", OPTION_ARG_OPTIONAL,
     "Enter the order, commit the quoted plan, and make the date a promise: that of --due, or else "
     "the earliest that hurts no other order",
     0},
    {"customer", CUSTOMER, "NAME", 0, "With --take: whose order it is", 0},
    {"late-cost", LATE_COST, "RATE", 0, "With --take: its late_cost", 0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct quoting *quoting = parser->input;
    quoting->takes |= key == TAKE;
    if (key == DUE)
        quoting->request.due = argument;
    else if (key == DATES)
        quoting->request.dates = (int)option_integer(parser, "--dates", argument, 0, MOST_DATES);
    else if (key == TAKE)
        quoting->taking.order = argument;
    else if (key == CUSTOMER)
        quoting->taking.customer = argument;
    else if (key == LATE_COST)
        quoting->taking.late_cost = argument;
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static const struct argp own_argp = {.options = options, .parser = parse_option};

static void show_sacrifices(const struct terminal *terminal, const json_t *relaxations)
{
    g_autoptr(Arena) arena = arena_new();
    Entente__Proposal *proposal = NEW(arena, proposal);
    for (size_t i = 0; i < json_array_size(relaxations); i++) {
        Entente__Relaxation *one = ADD(arena, proposal, relaxations, relaxation);
        json_unpack(json_array_get(relaxations, i), "{ss ss ss sF sb}", "kind", &one->kind, "owner",
                    &one->owner, "text", &one->text, "cost", &one->cost, "side_effect",
                    &one->side_effect);
    }
    show_relaxations(terminal, proposal, false, INDENT);
}

static void show_reasons(const struct terminal *terminal, const json_t *reasons)
{
    size_t count = json_array_size(reasons);
    for (size_t i = 0; i < MIN(count, MOST_REASONS); i++)
        show_item(terminal, STYLE_PLAIN,
                  json_string_value(json_object_get(json_array_get(reasons, i), "text")), INDENT);
    show_rest(terminal, count - MIN(count, MOST_REASONS), INDENT);
}

static void show_offer(const struct terminal *terminal, const struct settings *settings,
                       const json_t *offer)
{
    const json_t *price = json_object_get(offer, "price");
    int64_t date = json_integer_value(json_object_get(offer, "date"));
    terminal_print(terminal, STYLE_ACCENT, "  %s", format_moment(settings, date).text);
    if (g_str_equal(json_string_value(json_object_get(offer, "status")), "infeasible"))
        terminal_print(terminal, STYLE_BAD, " cannot be met: that is proved\n");
    else if (!json_is_number(price))
        terminal_print(terminal, STYLE_BAD, ": no plan was found that meets it\n");
    else if (json_number_value(price) > 0)
        terminal_print(terminal, STYLE_PLAIN, " adds %s to the plan's cost\n",
                       format_money(json_number_value(price)).text);
    else
        terminal_print(terminal, STYLE_PLAIN, " adds nothing to the plan's cost\n");
    show_sacrifices(terminal, json_object_get(offer, "relaxations"));
    show_reasons(terminal, json_object_get(offer, "conflict"));
}

static void show_quote(const struct terminal *terminal, const struct settings *settings,
                       const json_t *report)
{
    const json_t *promise = json_object_get(report, "promise");
    const json_t *earlier = json_object_get(report, "earlier");
    const json_t *due = json_object_get(report, "due");
    if (json_is_object(promise)) {
        terminal_print(terminal, STYLE_STRONG, "The earliest date that hurts no other order\n");
        show_offer(terminal, settings, promise);
    } else {
        terminal_print(terminal, STYLE_BAD, "No date was found that hurts no other order.\n");
        show_reasons(terminal, json_object_get(report, "obstacles"));
    }
    if (json_array_size(earlier))
        terminal_print(terminal, STYLE_STRONG, "\nSooner, at a price\n");
    for (size_t i = 0; i < json_array_size(earlier); i++)
        show_offer(terminal, settings, json_array_get(earlier, i));
    if (due) {
        terminal_print(terminal, STYLE_STRONG, "\nThe date that was asked for\n");
        show_offer(terminal, settings, due);
    }
}

static bool read_words(const struct session *session, struct quoting *quoting, GError **error)
{
    struct taking *taking = &quoting->taking;
    const char *third = session->words[2];
    if (third && (!quoting->takes || taking->order))
        return refuse_input(error, "\"%s\" is one argument too many", third);
    if (!quoting->takes && (taking->customer || taking->late_cost))
        return refuse_input(error, "--customer and --late-cost go with --take");
    taking->order = third ? third : taking->order;
    quoting->request.product = session->words[0];
    quoting->request.quantity = session->words[1];
    quoting->request.options = session->search;
    if (quoting->request.dates < 0)
        quoting->request.dates = quoting->takes ? 0 : QUOTE_USUAL_DATES;
    return true;
}

static void show_taken(const struct terminal *terminal, const struct settings *settings,
                       const json_t *taken)
{
    terminal_print(
        terminal, STYLE_GOOD, "\n%s is promised for %s.",
        json_string_value(json_object_get(taken, "order")),
        format_moment(settings, json_integer_value(json_object_get(taken, "date"))).text);
    terminal_print(terminal, STYLE_PLAIN,
                   " It is in the plan, which is at version %" JSON_INTEGER_FORMAT ".\n",
                   json_integer_value(json_object_get(taken, "plan_version")));
}

static bool run(struct session *session, void *self, GError **error)
{
    struct quoting *quoting = self;
    const Entente__Status *status =
        read_words(session, quoting, error) ? session_connect(session, error) : NULL;
    if (!status)
        return false;
    outcome_warn_if_open(status);
    progress_show(&session->narrator.progress, -1, "trying dates");
    g_autoptr(Quote) quote = quote_order(session->client, &quoting->request, error);
    progress_clear(&session->narrator.progress);
    if (!quote)
        return false;
    struct settings settings = settings_of(status->settings);
    if (!session->json)
        show_quote(&session->terminal, &settings, quote->report);
    quoting->taking.date = quote->asked;
    json_t *taken =
        quoting->takes ? quote_take(session->client, quote, &quoting->taking, error) : NULL;
    if (taken)
        json_object_set_new(quote->report, "taken", taken);
    if (session->json)
        print_json(quote->report);
    else if (taken)
        show_taken(&session->terminal, &settings, taken);
    return taken || !quoting->takes;
}

static int main_of_quote(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "PRODUCT QUANTITY\nPRODUCT QUANTITY --take [ORDER]",
        .doc = "Say when a new order could be promised without hurting another, and what each "
               "earlier date would cost. Nothing changes, unless the order is taken.\v"
               "Each date takes a search of its own, to which --time-limit applies.",
        .least_words = 2,
        .most_words = 3,
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    return session_main(&spec, &(struct quoting){.request.dates = -1}, argc, argv);
}

const struct command command_quote = {
    "quote", COMMANDS_ASK, "Find and price delivery dates for a new order", main_of_quote};
