/* The HTTP server: a thread for each connection, each blocked unless it has a request. */
#pragma once

#include "console/site/options.h"

struct http_server;

/* The options and the token must outlive it. */
struct http_server *http_server_start(const struct console_options *options, const char *token,
                                      GError **error);

/* Waits for the requests in flight, and frees it. */
void http_server_stop(struct http_server *server);

/* Where a browser on this machine finds it, such as "http://127.0.0.1:7480". */
const char *http_server_origin(const struct http_server *server);
