#include "console/http/guard.h"

#include "common/base/log.h"
#include "console/site/assets.h"
#include "console/site/token.h"

#define BEARER "Bearer "

/* A page elsewhere can point a name of its own at this address, but the name stays in Host. Any
 * port will do, so that a tunnel can change it. */
static bool is_our_host(const struct guard *guard, const char *host)
{
    g_autofree char *uri = g_strconcat("http://", host, NULL);
    g_autofree char *name = NULL;
    if (strpbrk(host, "@/?#") ||
        !g_uri_split_network(uri, G_URI_FLAGS_NONE, NULL, &name, NULL, NULL))
        return false;
    const char *const usual[] = {"localhost", "127.0.0.1", "::1", guard->listen};
    for (size_t i = 0; i < G_N_ELEMENTS(usual); i++)
        if (g_ascii_strcasecmp(name, usual[i]) == 0)
            return true;
    EACH_IN (const char, allowed, guard->hosts)
        if (g_ascii_strcasecmp(name, allowed) == 0)
            return true;
    return false;
}

static bool is_origin_of(const char *host, const char *origin)
{
    return (g_str_has_prefix(origin, "http://") || g_str_has_prefix(origin, "https://")) &&
           g_ascii_strcasecmp(strstr(origin, "//") + 2, host) == 0;
}

bool guard_check_place(const struct guard *guard, struct call *call)
{
    const char *host = call_header(call, "Host"), *origin = call_header(call, "Origin");
    if (!host || !is_our_host(guard, host))
        return call_fail(call, FAILURE_FORBIDDEN,
                         "the console does not answer to this Host; --allow-host adds a name");
    if (origin && !is_origin_of(host, origin))
        return call_fail(call, FAILURE_FORBIDDEN, "pages of another Origin may not call this one");
    return true;
}

/* The file is read anew each time, so that a change to it holds at once. */
static const struct account *account_of(const struct guard *guard, struct call *call,
                                        const char *token)
{
    static const struct account owner = {.role = ACCOUNT_PLANNER};
    if (token_matches(guard->token, token))
        return &owner;
    if (!token || !call->site->accounts_file)
        return NULL;
    g_autoptr(GError) error = NULL;
    const GPtrArray *accounts = accounts_load(call->arena, call->site->accounts_file, &error);
    if (!accounts)
        log_warning("%s", error->message);
    return accounts ? accounts_find(accounts, token) : NULL;
}

static const char *bearer_token(const struct call *call)
{
    const char *header = call_header(call, "Authorization");
    return header && g_ascii_strncasecmp(header, BEARER, strlen(BEARER)) == 0
               ? header + strlen(BEARER)
               : NULL;
}

static const char *token_in_address(const struct call *call, const char *path)
{
    return strcmp(path, "/") == 0 ? call_query(call, "token") : NULL;
}

/* A browser sends its cookie whoever asks it to, so a change also needs a checked Origin. */
static const char *token_in_cookie(const struct guard *guard, const struct call *call,
                                   const char *method)
{
    return strcmp(method, "GET") == 0 || call_header(call, "Origin")
               ? MHD_lookup_connection_value(call->connection, MHD_COOKIE_KIND, guard->cookie)
               : NULL;
}

static bool ask_for_token(struct call *call, const char *path)
{
    if (strcmp(path, "/") == 0) {
        const struct asset *file = asset_named("web/sign-in.html");
        GString *page = g_string_new_len((const char *)file->bytes, (gssize)file->size);
        if (token_in_address(call, path))
            g_string_replace(page, " hidden>", ">", 1); /* the word that it was wrong */
        call_reply_document(call, MHD_HTTP_UNAUTHORIZED, page);
    } else {
        call_fail(call, FAILURE_UNAUTHORIZED, "%s",
                  bearer_token(call)
                      ? "that token is not known here"
                      : "send the console's token as \"Authorization: Bearer TOKEN\"");
    }
    MHD_add_response_header(call->response, "WWW-Authenticate", "Bearer realm=\"entente\"");
    return false;
}

static bool check_role(struct call *call)
{
    const struct route *route = call->route;
    enum account_role role = call->account->role;
    return !route || role == ACCOUNT_PLANNER || route->also & 1U << role ||
           (role != ACCOUNT_FLOOR && strcmp(route->method, "GET") == 0) ||
           call_fail(call, FAILURE_FORBIDDEN, "a %s account may not do that",
                     account_role_name(role));
}

bool guard_check_token(const struct guard *guard, struct call *call, const char *method,
                       const char *path)
{
    const char *offers[] = {token_in_address(call, path), bearer_token(call),
                            token_in_cookie(guard, call, method)};
    for (size_t i = 0; i < G_N_ELEMENTS(offers) && !call->account; i++)
        call->account = account_of(guard, call, offers[i]);
    return call->account ? check_role(call) : ask_for_token(call, path);
}

void guard_remember(const struct guard *guard, struct call *call, const char *path)
{
    const char *token = token_in_address(call, path);
    if (!call->signs_out && !account_of(guard, call, token))
        return;
    bool secure = g_strcmp0(call_header(call, "X-Forwarded-Proto"), "https") == 0;
    MHD_add_response_header(call->response, "Set-Cookie",
                            arena_printf(call->arena, "%s=%s; HttpOnly; SameSite=Strict%s",
                                         guard->cookie, call->signs_out ? "; Max-Age=0" : token,
                                         secure ? "; Secure" : ""));
}
