/* Who is at the other end of a connection, and what became of a message sent there. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum role {
    ROLE_MEDIATOR,
    ROLE_ORDERS,
    ROLE_RESOURCES,
    ROLE_FACTORY,
    ROLE_PLANNER,
    ROLE_VIEWER,
    ROLE_MANAGER, /* an agent with rules of its own, and none of the tables */
    ROLES
};

const char *role_name(enum role role);
bool role_parse(const char *text, enum role *role);
/* Orders, resources, factory and manager: the roles that own constraints. */
bool role_is_agent(enum role role);
/* The mediator, orders and resources: a set has one of each, named after its role. */
bool role_is_single(enum role role);

enum { PEER_NAME_LIMIT = 4096, MESSAGE_SIZE_LIMIT = 64 << 20 };

/* Whether `role` may go by `name`: a single role by its own, the others by any UTF-8 of 1 to
 * PEER_NAME_LIMIT bytes. */
bool peer_name_valid(enum role role, const char *name);

/* A new string for people: "mediator", "factory F1". */
char *peer_title(enum role role, const char *name);

/* One connection. A process never reuses an id and none is 0, so a peer that returns has a new
 * one. Several may have one name. */
struct peer {
    uint64_t id;
    enum role role;
    const char *name;
};

/* With the process's next id and its own copy of the name. Free it with g_free. */
struct peer *peer_new(enum role role, const char *name);

enum send_result {
    SEND_QUEUED,   /* arrives unless the connection ends, which `down` then reports */
    SEND_GONE,     /* there is no such connection */
    SEND_FULL,     /* the peer has stopped reading, so its connection is being ended */
    SEND_TOO_LARGE /* over MESSAGE_SIZE_LIMIT */
};

const char *send_result_text(enum send_result result);

/* Called from the loop, never from inside a send. A peer's messages come between its `up` and its
 * `down`, and the struct peer stays valid for that long. `bytes` is valid during the call. */
struct peer_events {
    void (*up)(void *self, const struct peer *peer);
    void (*message)(void *self, const struct peer *peer, const uint8_t *bytes, size_t size);
    void (*down)(void *self, const struct peer *peer);
};
