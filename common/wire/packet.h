/* What crosses a connection: two frames, a word and a body. See docs/protocol.md, "The wire". */
#pragma once

#include <glib.h>

#include "common/wire/peer.h"

enum packet_kind {
    PACKET_HELLO,   /* the caller: "VERSION ROLE NAME" */
    PACKET_WELCOME, /* the listener: "HEARTBEAT_MS ROLE NAME" */
    PACKET_REFUSED, /* the listener: why it has ended, or will not begin, the conversation */
    PACKET_RESET,   /* the listener: it does not know the caller, who should start again */
    PACKET_DATA,    /* either: one message of the protocol */
    PACKET_PING,    /* the listener, at each heartbeat */
    PACKET_PONG,    /* the caller's answer */
    PACKET_UNKNOWN
};

enum { WIRE_VERSION = 1, HEARTBEAT_MS = 5000, HEARTBEATS_MISSED = 3 };

struct packet {
    enum packet_kind kind;
    const uint8_t *body;
    size_t size;
    /* Known only to a listener, on what it receives. */
    GBytes *route;
    const char *key;  /* the caller's public key, or NULL */
    const char *host; /* or NULL */
    int descriptor;
};

const char *packet_word(enum packet_kind kind);
enum packet_kind packet_kind(const void *word, size_t size);

/* The body of a HELLO or a WELCOME. */
char *greeting_format(unsigned number, enum role role, const char *name);
/* A new peer, or NULL if the body is malformed. */
struct peer *greeting_parse(const uint8_t *body, size_t size, unsigned *number);
