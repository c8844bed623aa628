#include "console/http/guard.h"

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

static bool has_bearer(const struct guard *guard, const struct call *call)
{
    const char *header = call_header(call, "Authorization");
    return header && g_ascii_strncasecmp(header, BEARER, strlen(BEARER)) == 0 &&
           token_matches(guard->token, header + strlen(BEARER));
}

static bool signs_in(const struct guard *guard, const struct call *call, const char *path)
{
    return strcmp(path, "/") == 0 && token_matches(guard->token, call_query(call, "token"));
}

/* A browser sends its cookie whoever asks it to, so a change also needs a checked Origin. */
static bool has_cookie(const struct guard *guard, const struct call *call, const char *method)
{
    const char *cookie =
        MHD_lookup_connection_value(call->connection, MHD_COOKIE_KIND, guard->cookie);
    return token_matches(guard->token, cookie) &&
           (strcmp(method, "GET") == 0 || call_header(call, "Origin"));
}

bool guard_check_token(const struct guard *guard, struct call *call, const char *method,
                       const char *path)
{
    if (has_bearer(guard, call) || signs_in(guard, call, path) || has_cookie(guard, call, method))
        return true;
    if (strcmp(path, "/") == 0) {
        const struct asset *page = asset_named("web/sign-in.html");
        call_reply_document(call, MHD_HTTP_UNAUTHORIZED,
                            g_string_new_len((const char *)page->bytes, (gssize)page->size));
    } else {
        call_fail(call, FAILURE_UNAUTHORIZED,
                  "send the console's token as \"Authorization: Bearer TOKEN\"");
    }
    MHD_add_response_header(call->response, "WWW-Authenticate", "Bearer realm=\"entente\"");
    return false;
}

void guard_remember(const struct guard *guard, struct call *call, const char *path)
{
    if (!signs_in(guard, call, path))
        return;
    bool secure = g_strcmp0(call_header(call, "X-Forwarded-Proto"), "https") == 0;
    MHD_add_response_header(call->response, "Set-Cookie",
                            arena_printf(call->arena, "%s=%s; HttpOnly; SameSite=Strict%s",
                                         guard->cookie, guard->token, secure ? "; Secure" : ""));
}
