#include "common/client/accounts.h"

#include "cli/commands/command.h"
#include "cli/options/options.h"
#include "cli/show/terminal.h"
#include "common/base/error.h"
#include "common/model/each.h"
#include "common/wire/peer.h"

enum { STATE = 0x100, ACCOUNTS, FACTORY };

struct request {
    const char *action, *state, *path;
    struct account account;
    bool json;
};

static const char *objection(const struct request *request, unsigned words)
{
    const struct account *account = &request->account;
    bool adds = g_strcmp0(request->action, "add") == 0;
    unsigned wanted = adds ? 3 : g_strcmp0(request->action, "remove") == 0 ? 2 : 1;
    if (words != wanted || (wanted == 1 && strcmp(request->action, "list") != 0))
        return "say add NAME ROLE, list, or remove NAME";
    if (!request->path && !request->state)
        return "name the state folder with --state, or the file with --accounts";
    if (account->name && !peer_name_valid(ROLE_PLANNER, account->name))
        return "that name is blank, too long or not plain text";
    if (adds && account->role == ACCOUNT_ROLES)
        return "a role is planner, sales, floor or viewer";
    if ((adds && account->role == ACCOUNT_FLOOR) != (account->factory != NULL))
        return "a floor account needs --factory, and nothing else takes it";
    return account->factory && !peer_name_valid(ROLE_FACTORY, account->factory)
               ? "that is no name of a factory"
               : NULL;
}

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct request *request = parser->input;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &request->json;
    else if (key == STATE)
        request->state = text;
    else if (key == ACCOUNTS)
        request->path = text;
    else if (key == FACTORY)
        request->account.factory = text;
    else if (key == ARGP_KEY_ARG && parser->arg_num < 2)
        *(parser->arg_num ? &request->account.name : &request->action) = text;
    else if (key == ARGP_KEY_ARG && parser->arg_num == 2)
        request->account.role = account_role_named(text);
    else if (key == ARGP_KEY_END && objection(request, parser->arg_num))
        argp_error(parser, "%s", objection(request, parser->arg_num));
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static json_t *describe(const struct account *account, const char *token)
{
    return json_pack("{ss ss ss? ss*}", "name", account->name, "role",
                     account_role_name(account->role), "factory", account->factory, "token", token);
}

static bool add(const struct request *request, GError **error)
{
    g_autofree char *token = accounts_add(request->path, request->account, error);
    if (!token)
        return false;
    g_autoptr(json_t) json = describe(&request->account, token);
    struct terminal out = terminal_of(stdout);
    if (request->json)
        print_json(json);
    else
        terminal_print(&out, STYLE_PLAIN,
                       "%s signs in with this token, which cannot be shown again:\n%s\n",
                       request->account.name, token);
    return true;
}

static bool list(const struct request *request, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    const GPtrArray *accounts = accounts_load(arena, request->path, error);
    if (!accounts)
        return false;
    g_autoptr(json_t) json = json_pack("{s[]}", "accounts");
    struct terminal out = terminal_of(stdout);
    EACH_IN (const struct account, account, accounts) {
        json_array_append_new(json_object_get(json, "accounts"), describe(account, NULL));
        if (!request->json)
            terminal_print(&out, STYLE_PLAIN, "%-8s %s%s%s\n", account_role_name(account->role),
                           account->name, account->factory ? ", at " : "",
                           account->factory ? account->factory : "");
    }
    if (request->json)
        print_json(json);
    else if (!accounts->len)
        puts("There are no accounts.");
    return true;
}

static int run(int argc, char **argv)
{
    static const struct argp_option options[] = {
        {"state", STATE, "DIR", 0, "The state folder (default: $ENTENTE_STATE)", 0},
        {"accounts", ACCOUNTS, "FILE", 0,
         "The file of accounts (default: " ACCOUNTS_FILE " in the state folder)", 0},
        {"factory", FACTORY, "NAME", 0, "The factory of a floor account", 0},
        {0}};
    const struct argp_child children[] = {{.argp = &json_argp}, {0}};
    const struct argp argp = {
        options, parse_option, "add NAME ROLE\nlist\nremove NAME",
        "Manages who may use the console and the HTTP API. A running console obeys at once. `add` "
        "prints the account's token, and `remove` prints the accounts that are left.\v"
        "A planner may do everything. Sales may look, quote, and enter or change orders. A viewer "
        "may look. A floor account sees one factory's work with no prices, and reports on it.",
        .children = children};
    struct request request = {.state = option_default_state()};
    argp_parse(&argp, argc, argv, 0, NULL, &request);
    g_autofree char *usual =
        request.path ? NULL : g_build_filename(request.state, ACCOUNTS_FILE, NULL);
    request.path = usual ? usual : request.path;

    g_autoptr(GError) error = NULL;
    const char *name = request.account.name;
    bool done =
        strcmp(request.action, "add") == 0
            ? add(&request, &error)
            : (!name || accounts_remove(request.path, name, &error)) && list(&request, &error);
    return done ? ENTENTE_DONE : error_report(error);
}

const struct command command_accounts = {"accounts", COMMANDS_OPERATE,
                                         "Add, list and remove the console's users", run};
