#include "cli/commands/command.h"
#include "cli/session/disruption.h"

/* An option that fills a cell has its column in its key. */
enum { NOT_STARTED = 0x100, SHORT, CELL = 0x200 };

struct typed_report {
    struct disruption disruption;
    const char *cells[PROGRESS_FINISHED + 1];
    bool not_started, deliver_short;
};

static const struct argp_option options[] = {
    {"started", CELL + PROGRESS_STARTED, "TIME", 0, "When the work started", 0},
    {"on", CELL + PROGRESS_RESOURCE, "RESOURCE", 0, "Where it is done, if not as planned", 0},
    {"good", CELL + PROGRESS_GOOD, "N", 0, "The good units so far, in all", 0},
    {"scrap", CELL + PROGRESS_SCRAP, "N", 0, "The units spoiled so far, in all", 0},
    {"finished", CELL + PROGRESS_FINISHED, "TIME", 0,
     "When it ended; `none` if it is still running", 0},
    {"not-started", NOT_STARTED, NULL, 0, "It has not begun, whatever the plan says", 0},
    {"short", SHORT, NULL, 0, "Deliver short, and do not make the shortfall again", 0},
    {0},
};

static error_t parse_option(int key, char *argument, struct argp_state *parser)
{
    struct typed_report *progress = parser->input;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &progress->disruption;
    else if (key == NOT_STARTED)
        progress->not_started = true;
    else if (key == SHORT)
        progress->deliver_short = true;
    else if (key >= CELL && key <= CELL + PROGRESS_FINISHED)
        progress->cells[key - CELL] = argument;
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static const struct argp own_argp = {
    .options = options,
    .parser = parse_option,
    .children = (const struct argp_child[]){{.argp = &disruption_argp}, {0}}};

static bool run(struct session *session, void *self, GError **error)
{
    struct typed_report *progress = self;
    bool reports = false;
    for (int column = PROGRESS_STARTED; column <= PROGRESS_FINISHED; column++)
        reports |= progress->cells[column] != NULL;
    if (reports == progress->not_started)
        return refuse_input(error, "give --started, --on, --good, --scrap or --finished; or else "
                                   "--not-started alone");
    progress->cells[PROGRESS_ORDER] = session->words[0];
    progress->cells[PROGRESS_STEP] = session->words[1];
    if (progress->not_started)
        progress->cells[PROGRESS_STARTED] = "none";

    Arena *arena = session->arena;
    Entente__Submit *submit = submit_new(arena);
    Entente__Row *report = submit_add(arena, submit, "progress", (const char *[]){NULL});
    for (int column = 0; column <= PROGRESS_FINISHED; column++) {
        if (!progress->cells[column])
            continue;
        APPEND(arena, report, cells, lent(table_spec(TABLE_PROGRESS)->columns[column].name));
        APPEND(arena, report, cells, lent(progress->cells[column]));
    }
    submit->as_typed = true;
    submit->deliver_short = progress->deliver_short;
    struct settings settings;
    return disruption_connect(session, &progress->disruption, submit, &settings, error) &&
           disruption_report_one(session, &progress->disruption, submit, error);
}

static int main_of_progress(int argc, char **argv)
{
    static const struct session_spec spec = {
        .usage = "ORDER STEP",
        .doc =
            "Report what has really happened to a step, and print the proposals.\v"
            "A report is a fact: it implies that the steps before are done, and withdraws all "
            "that was only assumed and cannot be. A count is of now, and the rest follows at the "
            "routing's pace. What is scrapped, or missing when the step has finished, is made "
            "again as a new lot.\n\n"
            "Examples:\n"
            "  entente progress SO-101 10 --started 08:15 --on 'Saw 2'\n"
            "  entente progress SO-101 10 --good 18 --scrap 2 --finished now",
        .least_words = 2,
        .most_words = 2,
        .searches = true,
        .own = &own_argp,
        .run = run,
    };
    return session_main(&spec, &(struct typed_report){0}, argc, argv);
}

const struct command command_progress = {
    "progress", COMMANDS_FLOOR, "Report a start, a count, scrap or an end", main_of_progress};
