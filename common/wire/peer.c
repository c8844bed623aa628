#include "common/wire/peer.h"

#include <glib.h>
#include <stdatomic.h>
#include <string.h>

static const struct {
    const char *name;
    bool agent, single;
} roles[ROLES] = {
    [ROLE_MEDIATOR] = {"mediator", .single = true},
    [ROLE_ORDERS] = {"orders", .agent = true, .single = true},
    [ROLE_RESOURCES] = {"resources", .agent = true, .single = true},
    [ROLE_FACTORY] = {"factory", .agent = true},
    [ROLE_PLANNER] = {.name = "planner"},
    [ROLE_VIEWER] = {.name = "viewer"},
    [ROLE_MANAGER] = {"manager", .agent = true},
};

const char *role_name(enum role role)
{
    return roles[role].name;
}

bool role_parse(const char *text, enum role *role)
{
    for (enum role known = 0; known < ROLES; known++) {
        if (g_ascii_strcasecmp(text, roles[known].name) == 0) {
            *role = known;
            return true;
        }
    }
    return false;
}

bool role_is_agent(enum role role)
{
    return roles[role].agent;
}

bool role_is_single(enum role role)
{
    return roles[role].single;
}

bool peer_name_valid(enum role role, const char *name)
{
    if (role_is_single(role))
        return strcmp(name, role_name(role)) == 0;
    return *name && strlen(name) <= PEER_NAME_LIMIT && g_utf8_validate(name, -1, NULL);
}

char *peer_title(enum role role, const char *name)
{
    return g_strjoin(" ", role_name(role), role_is_single(role) ? NULL : name, NULL);
}

struct peer *peer_new(enum role role, const char *name)
{
    static atomic_uint_fast64_t last_id;
    size_t size = strlen(name) + 1;
    struct peer *peer = g_malloc(sizeof *peer + size);
    *peer = (struct peer){++last_id, role, memcpy(peer + 1, name, size)};
    return peer;
}

const char *send_result_text(enum send_result result)
{
    static const char *const texts[] = {
        [SEND_QUEUED] = "sent",
        [SEND_GONE] = "not connected",
        [SEND_FULL] = "the other end has stopped reading",
        [SEND_TOO_LARGE] = "the message is over the limit of 64 MiB",
    };
    return texts[result];
}
