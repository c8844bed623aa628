#include "cli/session/lot.h"

#include "common/tables/cells/parse.h"

enum { AS = 0x1500, DUE };

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct lot_wish *wish = parser->input;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &wish->disruption;
    else if (key == AS)
        wish->name = argument;
    else if (key == DUE)
        wish->due = argument;
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

const struct argp lot_argp = {
    .options =
        (const struct argp_option[]){{"as", AS, "NAME", 0, "Name the new lot [ORDER-2]", 0},
                                     {"due", DUE, "TIME", 0, "When it is due [as its order]", 0},
                                     {0}},
    .parser = parse_option,
    .children = (const struct argp_child[]){{.argp = &disruption_argp}, {0}},
};

bool lot_report(struct session *session, const struct lot_wish *wish, Entente__Lot *lot,
                const char *quantity, GError **error)
{
    Entente__Submit *submit = submit_new(session->arena);
    struct settings settings;
    if (!disruption_connect(session, &wish->disruption, submit, &settings, error))
        return false;
    if (!parse_value(&settings, COLUMN_DECIMAL, quantity, &lot->quantity, error)) {
        g_prefix_error(error, "the quantity: ");
        return false;
    }
    if (wish->due && !parse_due(&settings, wish->due, &lot->due, error)) {
        g_prefix_error(error, "--due: ");
        return false;
    }
    lot->order = session->words[0];
    lot->name = lent(wish->name);
    lot->has_due = wish->due != NULL;
    APPEND(session->arena, submit, lots, lot);
    return disruption_report_one(session, &wish->disruption, submit, error);
}
