#include "cli/options/transfer.h"

#include "cli/options/options.h"

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct transfer *transfer = parser->input;
    if (key == ARGP_KEY_INIT) {
        parser->child_inputs[0] = &transfer->state;
        parser->child_inputs[1] = &transfer->json;
    } else if (key == ARGP_KEY_ARG && !transfer->folder) {
        transfer->folder = text;
    } else if (key == ARGP_KEY_NO_ARGS) {
        argp_error(parser, "name the backup's folder");
    } else {
        return ARGP_ERR_UNKNOWN;
    }
    return 0;
}

struct transfer transfer_parse(int argc, char **argv, const char *doc)
{
    const struct argp_child children[] = {{.argp = &state_argp}, {.argp = &json_argp}, {0}};
    const struct argp argp = {NULL, parse_option, "FOLDER", doc, .children = children};
    struct transfer transfer = {0};
    argp_parse(&argp, argc, argv, 0, NULL, &transfer);
    return transfer;
}
