/* The addresses that Entente takes, in the form that ZeroMQ needs. */
#pragma once

#include <glib.h>
#include <stdbool.h>

struct address {
    char *text;      /* as given */
    char *endpoint;  /* for ZeroMQ */
    char *host_name; /* if it has one that must be looked up; else NULL */
    bool tcp;
    int folder; /* kept open for an ipc path too long for the kernel, or -1 */
};

/* Refuses TCP without a key, and any transport but ipc and TCP. */
struct address *address_new(const char *text, bool has_key, GError **error);
void address_free(struct address *address);

/* An ipc address's file, or NULL. */
const char *address_path(const struct address *address);
