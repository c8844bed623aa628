/* A node is a daemon's logic with no I/O of its own. Its host tells it what happens, one call at a
 * time on one thread, and does for it all that touches the world. The same node so runs on sockets
 * (daemon.h) and inside a deterministic simulation.
 *
 * A node must not count on the network: any message may be lost, repeated, late or overtaken. */
#pragma once

#include <stdatomic.h>

#include "common/store/store.h"
#include "common/wire/peer.h"

struct host;

struct node_class {
    /* `settings` is whatever was given to the host with this class. The store holds what the node
     * last committed. The node may set timers and, once it cannot fail, start work. */
    void *(*start)(struct host *host, const void *settings, GError **error);
    /* No `down` precedes this, and all work is done. */
    void (*free)(void *node);
    /* An agent's peers are the mediator, while it can be reached, and planners on its own host. */
    struct peer_events peer;
    void (*timer)(void *node, unsigned timer);
};

/* Background work. No call is made from inside host_start_work. */
struct work;

struct work_class {
    /* On another thread: it may touch only `job`, work_post and work_stop_flag. */
    void (*run)(struct work *work, void *job);
    /* Back on the node's thread, once for each work_post and in order. Takes `item` over. */
    void (*progress)(void *node, void *job, void *item);
    /* Last, exactly once, even if the work was stopped. `work` is invalid from here on. When the
     * host itself is closing, sends go nowhere and new work is stopped at once. */
    void (*done)(void *node, void *job);
};

struct work {
    void (*post)(struct work *work, void *item);
    atomic_bool stop;
};

/* What a host implements. Nodes use the functions below. */
struct host_class {
    enum send_result (*send)(struct host *host, uint64_t peer, const uint8_t *bytes, size_t size);
    void (*hang_up)(struct host *host, uint64_t peer, const char *reason);
    void (*set_timer)(struct host *host, unsigned timer, int64_t delay_ms);
    void (*cancel_timer)(struct host *host, unsigned timer);
    int64_t (*monotonic_us)(struct host *host);
    int64_t (*wall_us)(struct host *host);
    uint64_t (*random)(struct host *host);
    struct work *(*start_work)(struct host *host, const struct work_class *class, void *job);
    void (*stop)(struct host *host, const GError *error);
};

struct host {
    const struct host_class *class;
    enum role role;
    const char *name;
    struct store *store;
};

static inline enum send_result host_send(struct host *host, uint64_t peer, const uint8_t *bytes,
                                         size_t size)
{
    return host->class->send(host, peer, bytes, size);
}

/* Ends a connection that the other end made. Its `down` comes later. */
static inline void host_hang_up(struct host *host, uint64_t peer, const char *reason)
{
    host->class->hang_up(host, peer, reason);
}

/* Timers are numbered by the node and fire once. Setting one that is pending moves it. A delay of 0
 * fires after the messages that have already arrived, which is how to fold a burst. */
static inline void host_set_timer(struct host *host, unsigned timer, int64_t delay_ms)
{
    host->class->set_timer(host, timer, delay_ms);
}

static inline void host_cancel_timer(struct host *host, unsigned timer)
{
    host->class->cancel_timer(host, timer);
}

static inline int64_t host_monotonic_us(struct host *host)
{
    return host->class->monotonic_us(host);
}

/* Microseconds since 1970, UTC. */
static inline int64_t host_wall_us(struct host *host)
{
    return host->class->wall_us(host);
}

/* For identifiers that must differ from one start to the next. */
static inline uint64_t host_random(struct host *host)
{
    return host->class->random(host);
}

static inline struct work *host_start_work(struct host *host, const struct work_class *class,
                                           void *job)
{
    return host->class->start_work(host, class, job);
}

/* Ends the process once this call into the node returns: cleanly, or with `error`. */
static inline void host_stop(struct host *host, const GError *error)
{
    host->class->stop(host, error);
}

/* From `run`, or from any thread that it starts. */
static inline void work_post(struct work *work, void *item)
{
    work->post(work, item);
}

/* Asks `run` to return soon. */
static inline void work_stop(struct work *work)
{
    atomic_store(&work->stop, true);
}

static inline atomic_bool *work_stop_flag(struct work *work)
{
    return &work->stop;
}
