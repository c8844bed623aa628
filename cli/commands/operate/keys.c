#include "cli/commands/command.h"
#include "cli/options/options.h"
#include "cli/show/terminal.h"
#include "common/base/error.h"
#include "common/wire/keyring.h"

enum { KEYS = 0x100, STATE, OUT, ID };

struct request;

struct action {
    const char *name;
    /* Adds each key that it touches to `shown`, as JSON. */
    bool (*run)(const struct request *request, json_t *shown, GError **error);
};

struct request {
    const struct action *action;
    const char *keyring, *state, *out, *id;
    enum role role; /* ROLES if none was given */
    const char *name;
    bool json;
};

static json_t *describe(const struct key *key)
{
    g_autofree char *id = keyring_key_id(key->public);
    return json_pack("{sssssssssssb}", "id", id, "role", role_name(key->role), "name", key->name,
                     "public", key->public, "created", key->created, "revoked", key->revoked);
}

static bool create(const struct request *request, json_t *shown, GError **error)
{
    struct key *key =
        request->role == ROLE_MEDIATOR
            ? keyring_mediator(request->keyring, true, error)
            : keyring_issue(request->keyring, request->role, request->name, request->out, error);
    if (!key)
        return false;
    json_array_append_new(shown, describe(key));
    key_free(key);
    return true;
}

static bool list(const struct request *request, json_t *shown, GError **error)
{
    struct key *own = keyring_mediator(request->keyring, false, error);
    if (!own)
        return false;
    json_array_append_new(shown, describe(own));
    key_free(own);
    g_autoptr(GPtrArray) keys = keyring_list(request->keyring, error);
    for (guint i = 0; keys && i < keys->len; i++)
        json_array_append_new(shown, describe(keys->pdata[i]));
    return keys;
}

static bool chosen(const struct request *request, const struct key *key)
{
    g_autofree char *id = keyring_key_id(key->public);
    return (!request->id || g_ascii_strcasecmp(request->id, id) == 0) &&
           (request->role == ROLES ||
            (key->role == request->role && strcmp(key->name, request->name) == 0));
}

static bool revoke_chosen(const struct request *request, json_t *shown, GError **error)
{
    g_autoptr(GPtrArray) keys = keyring_list(request->keyring, error);
    if (!keys)
        return false;
    for (guint i = 0; i < keys->len; i++) {
        struct key *key = keys->pdata[i];
        if (!chosen(request, key))
            continue;
        if (!key->revoked && !keyring_revoke(request->keyring, key, error))
            return false;
        key->revoked = true;
        json_array_append_new(shown, describe(key));
    }
    if (json_array_size(shown) == 0)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "no such key was issued from %s; see `entente keys list`", request->keyring);
    return json_array_size(shown) > 0;
}

static const struct action actions[] = {
    {"create", create}, {"list", list}, {"revoke", revoke_chosen}};

static void take_argument(struct argp_state *parser, struct request *request, const char *text)
{
    if (parser->arg_num == 0) {
        for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
            if (strcmp(text, actions[i].name) == 0)
                request->action = &actions[i];
    } else if (parser->arg_num > 2 || (request->action && request->action->run == list)) {
        argp_error(parser, "too many arguments");
    } else if (parser->arg_num == 2) {
        request->name = text;
    } else if (!role_parse(text, &request->role)) {
        argp_error(parser, "a role is orders, resources, factory, planner, viewer or mediator");
    } else if (role_is_single(request->role)) {
        request->name = role_name(request->role);
    }
}

static const char *objection(const struct request *request)
{
    if (!request->action)
        return "say create, list or revoke";
    bool creating = request->action->run == create, has_role = request->role != ROLES;
    if (!request->keyring && !request->state)
        return "name the keys' folder with --keys, or the state folder with --state";
    if (!has_role && request->action->run != list && (creating || !request->id))
        return "say whose key: ROLE [NAME]";
    if (has_role && !(request->name && peer_name_valid(request->role, request->name)))
        return "a factory, planner or viewer needs a NAME, and the other roles take none";
    if (request->role == ROLE_MEDIATOR && !creating)
        return "to replace the mediator's key, start a new folder and issue every key again";
    if ((creating && request->role != ROLE_MEDIATOR) != (request->out != NULL))
        return request->out ? "--out is for creating a key that leaves the mediator's folder"
                            : "say where to write the key, with --out FILE";
    return NULL;
}

static error_t parse_option(int key, char *text, struct argp_state *parser)
{
    struct request *request = parser->input;
    if (key == ARGP_KEY_INIT)
        parser->child_inputs[0] = &request->json;
    else if (key == KEYS)
        request->keyring = text;
    else if (key == STATE)
        request->state = text;
    else if (key == OUT)
        request->out = text;
    else if (key == ID)
        request->id = text;
    else if (key == ARGP_KEY_ARG)
        take_argument(parser, request, text);
    else if (key == ARGP_KEY_END && objection(request))
        argp_error(parser, "%s", objection(request));
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static void print_keys(const json_t *keys)
{
    struct terminal out = terminal_of(stdout);
    for (size_t i = 0; i < json_array_size(keys); i++) {
        const char *id, *role, *name, *created;
        int revoked;
        json_unpack(json_array_get(keys, i), "{sssssssssb}", "id", &id, "role", &role, "name",
                    &name, "created", &created, "revoked", &revoked);
        terminal_print(&out, revoked ? STYLE_FAINT : STYLE_PLAIN, "%s  %s  %-7s  %-9s  %s\n", id,
                       created, revoked ? "revoked" : "valid", role, name);
    }
}

static int run(int argc, char **argv)
{
    static const struct argp_option options[] = {
        {"keys", KEYS, "DIR", 0, "The mediator's keys (default: keys in the state folder)", 0},
        {"state", STATE, "DIR", 0, "The state folder (default: $ENTENTE_STATE)", 0},
        {"out", OUT, "FILE", 0, "Where to write the new key, for its holder", 0},
        {"id", ID, "ID", 0, "Revoke this one key, and not all of a name's", 0},
        {0}};
    const struct argp_child children[] = {{.argp = &json_argp}, {0}};
    const struct argp argp = {
        options, parse_option, "create ROLE [NAME] --out FILE\nlist\nrevoke ROLE [NAME]",
        "Manages the keys that admit agents and people to a mediator over TCP. Run it on the "
        "mediator's host; a running mediator obeys at once.\v"
        "A key is bound to one role and name. The roles are orders, resources, factory NAME, "
        "planner NAME (may report events and decide) and viewer NAME (may only watch). The first "
        "`create` also makes the mediator's own key, as `create mediator` does alone.",
        .children = children};
    struct request request = {.role = ROLES, .state = option_default_state()};
    argp_parse(&argp, argc, argv, 0, NULL, &request);
    g_autofree char *keyring =
        request.keyring ? NULL : g_build_filename(request.state, "keys", NULL);
    if (keyring)
        request.keyring = keyring;

    g_autoptr(GError) error = NULL;
    g_autoptr(json_t) result = json_pack("{s[]}", "keys");
    if (!request.action->run(&request, json_object_get(result, "keys"), &error))
        return error_report(error);
    if (request.json)
        print_json(result);
    else
        print_keys(json_object_get(result, "keys"));
    return ENTENTE_DONE;
}

const struct command command_keys = {"keys", COMMANDS_OPERATE,
                                     "Create, list and revoke the keys for TCP", run};
