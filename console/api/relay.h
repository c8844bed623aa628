/* A call's conversation with the mediator. Whatever fails here has replied with the error. */
#pragma once

#include "common/tables/settings.h"
#include "console/http/call.h"

/* The call's own connection, so that a long search holds up no other call. NULL on failure. */
struct client *relay_client(struct call *call);

/* The reply to a request of client.proto, or NULL. */
void *relay_ask(struct call *call, const void *request);

/* The settings by which typed times are read. */
bool relay_settings(struct call *call, struct settings *settings);

/* Asks, and replies with the answer's JSON form. */
void relay(struct call *call, const void *request);

/* Replies with an error that came from the call's client. */
void relay_fail(struct call *call, const GError *error);

/* Replies with the answer, which is taken; or, if that is NULL, with the error. One that begins
 * with the name of a field or a parameter of the request is laid at that. */
void relay_conclude(struct call *call, json_t *answer, const GError *error);
