/* A deterministic host for nodes: one thread, a virtual clock, stores in memory, and a network
 * whose every choice follows from a seed. With no faults set, messages arrive once and in order. */
#pragma once

#include "common/daemon/node.h"

/* The wall clock at its start. */
#define SIM_EPOCH_US G_GINT64_CONSTANT(1800000000000000)

struct sim;
struct sim_node;

struct sim *sim_new(uint32_t seed);
void sim_free(struct sim *sim);
GRand *sim_random(struct sim *sim);
int64_t sim_now_ms(const struct sim *sim);

/* Nodes. An agent calls the mediator by itself, whenever both are running. */

/* Not yet running. `settings` must outlive the simulation. */
struct sim_node *sim_add(struct sim *sim, enum role role, const char *name,
                         const struct node_class *class, const void *settings);
bool sim_start(struct sim_node *node, GError **error);
/* As kill -9. The store stays, less its lazy commits after a power cut. */
void sim_kill(struct sim_node *node, bool power_cut);
/* Kills it if it runs, with or without a power cut, and has it start again a little later. */
void sim_crash(struct sim_node *node);
/* A copy of its store. Restoring one, or with NULL none, kills it and has it start again. */
GBytes *sim_back_up(struct sim_node *node);
void sim_restore(struct sim_node *node, GBytes *backup);
/* What the class's `start` returned, or NULL while the node is not running. */
void *sim_state(const struct sim_node *node);
struct host *sim_host(struct sim_node *node);
/* Cuts the node off, or lets it back. Both ends learn of it. */
void sim_isolate(struct sim_node *node, bool isolated);
/* A mute node stays connected, but all that it sends is lost. */
void sim_mute(struct sim_node *node, bool mute);
/* While set, its commits fail. */
void sim_fill_disk(struct sim_node *node, bool full);

/* Clients: running nodes that call `target` and keep what they are sent. */

struct sim_node *sim_client(struct sim_node *target, enum role role, const char *name);
bool sim_connected(const struct sim_node *caller);
enum send_result sim_send(struct sim_node *client, const uint8_t *bytes, size_t size);
/* The next message, running the simulation for up to `limit_ms` to get one. NULL if none came. */
GBytes *sim_receive(struct sim_node *client, int64_t limit_ms);

/* Time. */

void sim_run(struct sim *sim, int64_t duration_ms);
/* Asks `done` after every step. False if `limit_ms` passed first. */
bool sim_run_until(struct sim *sim, bool (*done)(void *self), void *self, int64_t limit_ms);

/* Faults. A node that crashes starts again by itself, a little later. */

struct sim_faults {
    double drop, repeat, sever; /* chances for each message */
    int delay_ms;               /* each takes up to this long, and so may overtake others */
    double crash, full_disk;    /* chances for each commit */
    /* Crash at this commit, counted over all nodes from 1: just before it takes effect, or after.
     */
    int64_t crash_at;
    bool crash_after;
    bool hurry; /* all work is told to stop as it starts */
    /* May alter each message on its way. */
    void (*spoil)(void *self, GByteArray *message);
    void *self;
};

void sim_set_faults(struct sim *sim, const struct sim_faults *faults);

struct sim_counts {
    int64_t messages, dropped, repeated, severed, commits, crashes, full_disks;
    int64_t surrenders; /* calls of host_stop */
};

struct sim_counts sim_counts(const struct sim *sim);

/* Shows each message as it is sent. Returning false loses it. */
typedef bool sim_tap(void *self, const struct host *from, const struct host *to,
                     const uint8_t *bytes, size_t size);
void sim_set_tap(struct sim *sim, sim_tap *tap, void *self);
