#include "cli/supervisor/supervisor.h"

#include <stdio.h>
#include <unistd.h>

#include "cli/supervisor/child.h"
#include "cli/supervisor/recruiter.h"
#include "cli/supervisor/tether.h"
#include "common/base/error.h"
#include "common/base/folder.h"
#include "common/base/log.h"
#include "common/daemon/state.h"
#include "common/model/each.h"
#include "common/tables/read/load.h"
#include "common/tables/scenario.h"
#include "common/wire/handle.h"

enum { PATIENCE_MS = 10000 }; /* for a daemon to stop cleanly */

static const int stop_signals[] = {SIGTERM, SIGINT, SIGHUP};

struct supervisor {
    const struct supervision *asked;
    uv_loop_t loop;
    enum { STARTING, SERVING, STOPPING } phase;
    GError *failure;

    char *tables;
    GPtrArray *children;
    GHashTable *factories; /* the names of those that have a child */
    struct child *console;
    struct recruiter *recruiter;

    uv_poll_t *tether;
    uv_timer_t *review, *patience;
    uv_signal_t *signals[G_N_ELEMENTS(stop_signals)];
};

static unsigned count_in(const struct supervisor *supervisor, enum child_state state)
{
    unsigned count = 0;
    EACH_IN (const struct child, child, supervisor->children)
        count += child_state(child) == state;
    return count;
}

/* A few at a time: reading its tables is when a process is at its largest. */
static void start_queued(struct supervisor *supervisor)
{
    unsigned most = uv_available_parallelism() + 2, starting = count_in(supervisor, CHILD_STARTING);
    EACH_IN (struct child, child, supervisor->children) {
        if (child_state(child) == CHILD_QUEUED && starting < most) {
            child_start(child);
            starting++;
        }
    }
}

/* The rename makes the tables go all at once, so that a crash cannot leave half of them. */
static void discard_tables(const char *tables)
{
    g_autofree char *spent = g_strconcat(tables, ".spent", NULL);
    folder_remove(spent);
    rename(tables, spent);
    folder_remove(spent);
}

static void announce_if_ready(struct supervisor *supervisor)
{
    if (count_in(supervisor, CHILD_RUNNING) + count_in(supervisor, CHILD_FOREIGN) <
        supervisor->children->len)
        return;
    supervisor->phase = SERVING;
    discard_tables(supervisor->tables);
    dprintf(STDIN_FILENO, TETHER_READY " %s\n",
            supervisor->console ? child_greeting(supervisor->console) : "");
}

static void on_review(uv_timer_t *review)
{
    struct supervisor *supervisor = review->data;
    if (supervisor->phase == STARTING)
        announce_if_ready(supervisor);
    if (supervisor->phase != STOPPING)
        start_queued(supervisor);
    else if (count_in(supervisor, CHILD_STOPPED) == supervisor->children->len)
        uv_stop(&supervisor->loop);
}

static void review_soon(void *self)
{
    struct supervisor *supervisor = self;
    uv_timer_start(supervisor->review, on_review, 0, 0);
}

static void signal_all(struct supervisor *supervisor, int signal)
{
    EACH_IN (struct child, child, supervisor->children)
        child_stop(child, signal);
    review_soon(supervisor);
}

static void on_patience_spent(uv_timer_t *patience)
{
    log_warning("killing the processes that would not stop");
    signal_all(patience->data, SIGKILL);
}

static void stop(struct supervisor *supervisor)
{
    if (supervisor->phase == STOPPING)
        return;
    log_info("stopping");
    supervisor->phase = STOPPING;
    signal_all(supervisor, supervisor->asked->throwaway ? SIGKILL : SIGTERM);
    uv_timer_start(supervisor->patience, on_patience_spent, PATIENCE_MS, 0);
}

static void on_failed(void *self, const char *why, int status)
{
    struct supervisor *supervisor = self;
    log_warning("%s", why);
    if (supervisor->phase == STARTING || supervisor->asked->throwaway) {
        g_set_error_literal(&supervisor->failure, ENTENTE_ERROR, status, why);
        stop(supervisor);
    }
}

static struct child *add_child(struct supervisor *supervisor, struct child_spec spec,
                               GStrvBuilder *arguments)
{
    static const struct child_events events = {review_soon, on_failed};
    g_auto(GStrv) argv = g_strv_builder_end(arguments);
    spec.state = supervisor->asked->state;
    spec.arguments = (const char *const *)argv;
    struct child *child = child_new(&supervisor->loop, &spec, &events, supervisor);
    g_ptr_array_add(supervisor->children, child);
    review_soon(supervisor);
    return child;
}

static void add_daemon(struct supervisor *supervisor, enum role role, const char *name,
                       const char *tables)
{
    if (role == ROLE_FACTORY && !g_hash_table_add(supervisor->factories, (char *)name_intern(name)))
        return;
    const struct supervision *asked = supervisor->asked;
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    g_strv_builder_addv(arguments, (const char **)asked->daemon_arguments);
    if (asked->throwaway)
        g_strv_builder_add_many(arguments, "--no-sync", "--die-with-parent", NULL);
    if (role == ROLE_FACTORY)
        g_strv_builder_add_many(arguments, "--name", name, NULL);
    if (role == ROLE_MEDIATOR)
        g_strv_builder_addv(arguments, (const char **)asked->mediator_arguments);
    g_autofree char *program = g_strconcat("entente-", role_name(role), NULL);
    add_child(supervisor,
              (struct child_spec){.role = role, .name = name, .program = program, .tables = tables},
              arguments);
}

static void add_console(struct supervisor *supervisor)
{
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    g_strv_builder_add(arguments, "--die-with-parent");
    if (supervisor->asked->console_port)
        g_strv_builder_add_many(arguments, "--port", supervisor->asked->console_port, NULL);
    struct child_spec spec = {
        .role = ROLE_PLANNER, .name = "console", .program = "entente-console"};
    supervisor->console = add_child(supervisor, spec, arguments);
}

static void on_wanted(void *self, const char *factory)
{
    struct supervisor *supervisor = self;
    if (supervisor->phase != STOPPING)
        add_daemon(supervisor, ROLE_FACTORY, factory, NULL);
}

static bool add_from_tables(struct supervisor *supervisor, GError **error)
{
    const char *tables = supervisor->tables;
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) scenario =
        scenario_load(tables, TABLE_BIT(TABLE_RESOURCES), NULL, problems);
    if (!problems_pass(problems, error))
        return false;
    for (enum role role = ROLE_MEDIATOR; role < ROLE_FACTORY; role++)
        add_daemon(supervisor, role, role_name(role), tables);
    TABLE_FOREACH (resource, scenario->tables[TABLE_RESOURCES])
        add_daemon(supervisor, ROLE_FACTORY, row_text(resource, RESOURCES_FACTORY), tables);
    return true;
}

static bool add_all(struct supervisor *supervisor, GError **error)
{
    bool first_start = g_file_test(supervisor->tables, G_FILE_TEST_IS_DIR);
    g_autoptr(GPtrArray) members = state_members(supervisor->asked->state, error);
    if (!members || (first_start && !add_from_tables(supervisor, error)))
        return false;
    EACH_IN (const struct state_member, member, members)
        if (member->role == ROLE_FACTORY || (!first_start && role_is_single(member->role)))
            add_daemon(supervisor, member->role, member->name, NULL);
    if (supervisor->asked->console)
        add_console(supervisor);
    supervisor->recruiter =
        recruiter_new(&supervisor->loop, supervisor->asked->state, on_wanted, supervisor, error);
    return supervisor->recruiter != NULL;
}

static void on_tether(uv_poll_t *tether, G_GNUC_UNUSED int status, G_GNUC_UNUSED int events)
{
    struct supervisor *supervisor = tether->data;
    char word = 0;
    if (read(STDIN_FILENO, &word, 1) != 1 || word != TETHER_KEEP)
        stop(supervisor);
    g_clear_pointer(&supervisor->tether, handle_free);
}

static void on_signal(uv_signal_t *handle, G_GNUC_UNUSED int signal)
{
    stop(handle->data);
}

static void watch_for_the_end(struct supervisor *supervisor)
{
    supervisor->tether = handle_new(UV_POLL, supervisor);
    uv_poll_init(&supervisor->loop, supervisor->tether, STDIN_FILENO);
    uv_poll_start(supervisor->tether, UV_READABLE, on_tether);
    for (size_t i = 0; i < G_N_ELEMENTS(stop_signals); i++) {
        supervisor->signals[i] = handle_new(UV_SIGNAL, supervisor);
        uv_signal_init(&supervisor->loop, supervisor->signals[i]);
        uv_signal_start(supervisor->signals[i], on_signal, stop_signals[i]);
    }
}

static void release(struct supervisor *supervisor)
{
    g_clear_pointer(&supervisor->recruiter, recruiter_free);
    g_ptr_array_unref(supervisor->children);
    g_hash_table_unref(supervisor->factories);
    g_free(supervisor->tables);
    handle_free(supervisor->tether);
    handle_free(supervisor->review);
    handle_free(supervisor->patience);
    for (size_t i = 0; i < G_N_ELEMENTS(stop_signals); i++)
        handle_free(supervisor->signals[i]);
    handle_close_loop(&supervisor->loop);
}

bool supervise(const struct supervision *supervision, GError **error)
{
    struct supervisor supervisor = {.asked = supervision};
    int status = uv_loop_init(&supervisor.loop);
    if (status < 0) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "cannot supervise: %s",
                    uv_strerror(status));
        return false;
    }
    supervisor.tables = g_build_filename(supervision->state, TETHER_TABLES, NULL);
    supervisor.children = g_ptr_array_new_with_free_func((GDestroyNotify)child_free);
    supervisor.factories = name_map_new(NULL);
    supervisor.review = handle_new_timer(&supervisor.loop, &supervisor);
    supervisor.patience = handle_new_timer(&supervisor.loop, &supervisor);
    watch_for_the_end(&supervisor);

    if (add_all(&supervisor, &supervisor.failure))
        uv_run(&supervisor.loop, UV_RUN_DEFAULT);
    release(&supervisor);
    if (supervisor.failure)
        g_propagate_error(error, supervisor.failure);
    return !supervisor.failure;
}
