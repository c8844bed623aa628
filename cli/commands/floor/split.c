#include "cli/commands/command.h"
#include "cli/session/lot.h"

enum { MORE = 0x100 };

struct split {
    struct lot_wish wish;
    bool more;
};

static error_t parse_option(int key, G_GNUC_UNUSED char *argument, struct argp_state *parser)
{
    struct split *split = parser->input;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &split->wish;
    else if (key == MORE)
        split->more = true;
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static const struct argp own_argp = {
    .options =
        (const struct argp_option[]){
            {"more", MORE, NULL, 0,
             "The units come on top of the order, and are made from the beginning", 0},
            {0}},
    .parser = parse_option,
    .children = (const struct argp_child[]){{.argp = &lot_argp}, {0}}};

static bool run(struct session *session, void *self, GError **error)
{
    const struct split *split = self;
    Entente__Lot *lot = NEW(session->arena, lot);
    lot->purpose = split->more ? ENTENTE__LOT__PURPOSE__MORE : ENTENTE__LOT__PURPOSE__SPLIT;
    return lot_report(session, &split->wish, lot, session->words[1], error);
}

static int main_of_split(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "ORDER QUANTITY",
        .doc = "Make QUANTITY of an order a lot of its own, and print the proposals.\v"
               "The two share the steps that have ended, and the order keeps one that is running. "
               "The lot has the order's terms and prices.\n\n"
               "Example:\n"
               "  entente split SO-101 8 --as SO-101b --due 2027-03-12",
        .least_words = 2,
        .most_words = 2,
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    return session_main(&spec, &(struct split){0}, argc, argv);
}

const struct command command_split = {"split", COMMANDS_FLOOR, "Make two lots of an order",
                                      main_of_split};
