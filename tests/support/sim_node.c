/* A simulated node's life: its timers, work, commits and deaths. */
#include "tests/support/sim_private.h"

enum { RESTART_MS = 20 };

/* Work runs at one stroke. What it posted is then handed over as time passes. */
struct sim_work {
    struct work work;
    const struct work_class *class;
    void *job;
    bool ran;
    GQueue items;
};

static void on_timer(struct event *event)
{
    struct sim_node *node = event->node;
    if (GPOINTER_TO_SIZE(g_hash_table_lookup(node->timers, event->subject)) == event->number)
        node->class->timer(node->state, GPOINTER_TO_UINT(event->subject));
}

static void set_timer(struct host *host, unsigned timer, int64_t delay_ms)
{
    struct sim_node *node = (struct sim_node *)host;
    struct event *event =
        sim_schedule(node, MAX(delay_ms * 1000, 1), on_timer, GUINT_TO_POINTER(timer));
    g_hash_table_insert(node->timers, event->subject, GSIZE_TO_POINTER(event->number));
}

static void cancel_timer(struct host *host, unsigned timer)
{
    g_hash_table_remove(((struct sim_node *)host)->timers, GUINT_TO_POINTER(timer));
}

static int64_t monotonic_us(struct host *host)
{
    return ((struct sim_node *)host)->sim->now_us;
}

static int64_t wall_us(struct host *host)
{
    return SIM_EPOCH_US + monotonic_us(host);
}

static uint64_t random_number(struct host *host)
{
    GRand *random = ((struct sim_node *)host)->sim->random;
    uint64_t high = g_rand_int(random);
    return high << 32 | g_rand_int(random);
}

/* Returns whether there is more to come. */
static bool advance(struct sim_node *node, struct sim_work *work)
{
    if (!work->ran) {
        work->ran = true;
        work->class->run(&work->work, work->job);
    } else if (!g_queue_is_empty(&work->items)) {
        work->class->progress(node->state, work->job, g_queue_pop_head(&work->items));
    } else {
        g_ptr_array_remove(node->works, work);
        work->class->done(node->state, work->job);
        g_free(work);
        return false;
    }
    return true;
}

static void on_work(struct event *event)
{
    if (advance(event->node, event->subject))
        sim_schedule(event->node, sim_lag_us(event->node->sim), on_work, event->subject);
}

static void post(struct work *work, void *item)
{
    g_queue_push_tail(&((struct sim_work *)work)->items, item);
}

static struct work *start_work(struct host *host, const struct work_class *class, void *job)
{
    struct sim_node *node = (struct sim_node *)host;
    struct sim_work *work = g_new(struct sim_work, 1);
    *work = (struct sim_work){{post, node->sim->faults.hurry}, class, .job = job};
    g_ptr_array_add(node->works, work);
    sim_schedule(node, sim_lag_us(node->sim), on_work, work);
    return &work->work;
}

/* One that stops with an error is started again, as its supervisor would. */
static void stop(struct host *host, const GError *error)
{
    struct sim_node *node = (struct sim_node *)host;
    node->dying = true;
    node->crashed |= error != NULL;
    node->sim->counts.surrenders++;
}

static bool may_commit(void *self, G_GNUC_UNUSED enum store_durability durability)
{
    struct sim_node *node = self;
    struct sim *sim = node->sim;
    if (node->dying)
        return false;
    bool chosen = ++sim->counts.commits == sim->faults.crash_at;
    if (chosen || sim_chance(sim, sim->faults.crash)) {
        sim->counts.crashes++;
        node->dying = node->crashed = true;
        return chosen ? sim->faults.crash_after : g_rand_boolean(sim->random);
    }
    bool full = node->disk_full || sim_chance(sim, sim->faults.full_disk);
    sim->counts.full_disks += full;
    return !full;
}

struct sim_node *sim_add(struct sim *sim, enum role role, const char *name,
                         const struct node_class *class, const void *settings)
{
    static const struct host_class host = {sim_network_send, sim_network_hang_up, set_timer,
                                           cancel_timer,     monotonic_us,        wall_us,
                                           random_number,    start_work,          stop};
    struct sim_node *node = g_new(struct sim_node, 1);
    *node = (struct sim_node){
        .host = {&host, role, g_intern_string(name ? name : role_name(role)),
                 store_open_memory(may_commit, node)},
        .sim = sim,
        .class = class,
        .settings = settings,
        .timers = g_hash_table_new(NULL, NULL),
        .works = g_ptr_array_new(),
        .ends = g_ptr_array_new(),
    };
    if (role == ROLE_MEDIATOR)
        sim->mediator = node;
    g_ptr_array_add(sim->nodes, node);
    return node;
}

void sim_node_free(struct sim_node *node)
{
    store_free(node->host.store);
    g_hash_table_unref(node->timers);
    g_ptr_array_unref(node->works);
    g_ptr_array_unref(node->ends);
    g_queue_clear_full(&node->inbox, (GDestroyNotify)g_bytes_unref);
    g_free(node);
}

bool sim_start(struct sim_node *node, GError **error)
{
    g_assert(!node->state);
    node->life++;
    node->state = node->class->start(&node->host, node->settings, error);
    if (!node->state) {
        sim_kill(node, false);
        return false;
    }
    sim_network_join(node);
    sim_node_settle(node);
    return true;
}

void sim_kill(struct sim_node *node, bool power_cut)
{
    node->dying = true;
    while (node->works->len > 0) {
        work_stop(node->works->pdata[0]);
        advance(node, node->works->pdata[0]);
    }
    if (node->state)
        node->class->free(g_steal_pointer(&node->state));
    node->life++;
    sim_network_leave(node);
    g_hash_table_remove_all(node->timers);
    store_reopen_memory(node->host.store, power_cut);
    node->dying = node->crashed = false;
}

static void on_restart(struct event *event)
{
    if (!sim_start(event->node, NULL))
        sim_schedule(event->node, RESTART_MS * INT64_C(1000), on_restart, NULL);
}

void sim_node_settle(struct sim_node *node)
{
    if (!node->dying)
        return;
    bool crashed = node->crashed;
    sim_kill(node, crashed && g_rand_boolean(node->sim->random));
    if (crashed)
        sim_schedule(node, RESTART_MS * INT64_C(1000) + sim_lag_us(node->sim), on_restart, NULL);
}

void sim_crash(struct sim_node *node)
{
    node->dying = node->crashed = node->state != NULL;
    node->sim->counts.crashes += node->crashed;
    sim_node_settle(node);
}

GBytes *sim_back_up(struct sim_node *node)
{
    return store_dump_memory(node->host.store);
}

void sim_restore(struct sim_node *node, GBytes *backup)
{
    sim_kill(node, false);
    store_load_memory(node->host.store, backup);
    sim_schedule(node, RESTART_MS * INT64_C(1000), on_restart, NULL);
}

void *sim_state(const struct sim_node *node)
{
    return node->state;
}

struct host *sim_host(struct sim_node *node)
{
    return &node->host;
}

void sim_fill_disk(struct sim_node *node, bool full)
{
    node->disk_full = full;
}
