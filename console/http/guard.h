/* Who may call the console, settled from a request's headers before its body is read. */
#pragma once

#include "console/http/call.h"

struct guard {
    const char *token;
    const char *listen;
    const GPtrArray *hosts;
    char cookie[24]; /* its name holds the port, since a host's ports share their cookies */
};

/* Each of these replies and returns false if the call may go no further. */
bool guard_check_place(const struct guard *guard, struct call *call);
bool guard_check_token(const struct guard *guard, struct call *call, const char *method,
                       const char *path);

/* Once there is a reply, gives the cookie to a browser that came with a token in its address, and
 * takes it from one that signs out. */
void guard_remember(const struct guard *guard, struct call *call, const char *path);
