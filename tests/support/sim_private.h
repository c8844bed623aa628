/* What the simulation's three files share: sim.c (time), sim_node.c and sim_network.c. */
#pragma once

#include "tests/support/sim.h"

struct sim {
    GRand *random;
    int64_t now_us;
    uint64_t events_made, peers_made;
    GSequence *agenda;
    GPtrArray *nodes, *links;
    struct sim_node *mediator;
    struct sim_faults faults;
    struct sim_counts counts;
    sim_tap *tap;
    void *tap_self;
};

struct sim_node {
    struct host host;
    struct sim *sim;
    const struct node_class *class;
    const void *settings;
    void *state;
    unsigned life; /* goes up at each death, which voids the events of the last */
    /* It has died inside a call. Until that returns, nothing that it does has any effect. */
    bool dying, crashed;
    bool isolated, mute, disk_full;
    GHashTable *timers; /* a timer's number to that of the event that may fire it */
    GPtrArray *works;
    GPtrArray *ends;         /* of its connections, while it believes in them */
    struct sim_node *target; /* a client's */
    struct end *call;        /* the connection that it dialed */
    GQueue inbox;
};

struct event {
    int64_t time_us;
    uint64_t number;
    struct sim_node *node;
    unsigned life;
    void (*happen)(struct event *event);
    void *subject;
    GBytes *bytes;
};

struct event *sim_schedule(struct sim_node *node, int64_t delay_us, void (*happen)(struct event *),
                           void *subject);
bool sim_chance(struct sim *sim, double chance);
/* A short time, and longer when faults delay things. */
int64_t sim_lag_us(struct sim *sim);

/* To follow each call into a node: buries it if it died there. */
void sim_node_settle(struct sim_node *node);
void sim_node_free(struct sim_node *node);

void sim_network_join(struct sim_node *node);
void sim_network_leave(struct sim_node *node);
enum send_result sim_network_send(struct host *host, uint64_t peer, const uint8_t *bytes,
                                  size_t size);
void sim_network_hang_up(struct host *host, uint64_t peer, const char *reason);
