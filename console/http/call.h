/* One HTTP request, from its arrival to its reply. It has a thread to itself, and may block. */
#pragma once

#include <microhttpd.h>

#include "common/base/json.h"
#include "common/client/accounts.h"
#include "common/client/client.h"

enum { LARGEST_BODY = 1 << 20 };

/* What every call shares. */
struct site {
    const struct target *target;
    struct feed *feed;
    struct follower *follower;
    struct tally *tally;
    const char *accounts_file; /* or NULL */
};

struct call;

/* Who may call a route besides a planner. Sales and viewers may also call every GET. */
enum {
    FOR_STRANGERS = 1 << 0, /* it needs no token */
    FOR_SALES = 1 << ACCOUNT_SALES,
    FOR_FLOOR = 1 << ACCOUNT_FLOOR,
    FOR_VIEWERS = 1 << ACCOUNT_VIEWER,
};

struct route {
    const char *method;
    const char *path; /* one of its segments may be a {parameter} */
    void (*answer)(struct call *call);
    unsigned also;
};

struct call {
    const struct site *site;
    struct MHD_Connection *connection;
    Arena *arena;
    const struct route *route;
    const char *parameter;         /* what stands in the path for the route's {braces} */
    const struct account *account; /* NULL on a route for strangers */
    GString *upload;
    json_t *body; /* of a POST: an object */

    struct client *client;
    bool signs_out;
    unsigned status;
    struct MHD_Response *response; /* the first that is made */
};

struct call *call_new(const struct site *site, struct MHD_Connection *connection);
void call_free(struct call *call);

/* NULL if the request has none. */
const char *call_header(const struct call *call, const char *name);
const char *call_query(const struct call *call, const char *name);

/* Whether the other end has stopped waiting. */
bool call_abandoned(const struct call *call);

/* Each of these takes what it is given. */
void call_reply(struct call *call, unsigned status, const char *type,
                struct MHD_Response *response);
void call_reply_text(struct call *call, unsigned status, const char *type, GString *text);
void call_reply_json(struct call *call, unsigned status, json_t *value);

/* A page with its styles inside it, which may run no script. */
void call_reply_document(struct call *call, unsigned status, GString *html);

enum failure {
    FAILURE_BAD_INPUT,
    FAILURE_UNAUTHORIZED,
    FAILURE_FORBIDDEN,
    FAILURE_NOT_FOUND,
    FAILURE_METHOD,
    FAILURE_STALE,
    FAILURE_VETOED,
    FAILURE_NO_PLAN,
    FAILURE_TOO_LARGE,
    FAILURE_UNAVAILABLE,
    FAILURE_STORAGE,
};

/* These reply with an error, and return false. `faults` is an array, which is taken. */
bool call_fail(struct call *call, enum failure failure, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
bool call_fail_field(struct call *call, const char *field, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
bool call_fail_faults(struct call *call, enum failure failure, const char *message, json_t *faults);
