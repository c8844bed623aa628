#include "common/wire/line.h"

#include <fcntl.h>

#include "common/base/error.h"
#include "common/wire/descriptors.h"
#include "common/wire/handle.h"

struct arrival {
    enum line_event event;
    GBytes *message;
};

struct line {
    uv_loop_t loop;
    struct dialer *dialer;
    GQueue arrivals;
    char *refusal;
    uv_timer_t *deadline;
    uv_poll_t *waker;
    bool timed_out, woken;
};

static void arrive(struct line *line, enum line_event event, GBytes *message)
{
    struct arrival arrival = {event, message};
    g_queue_push_tail(&line->arrivals, g_memdup2(&arrival, sizeof arrival));
    uv_stop(&line->loop);
}

static void on_up(void *self, G_GNUC_UNUSED const struct peer *peer)
{
    struct line *line = self;
    g_clear_pointer(&line->refusal, g_free);
    arrive(line, LINE_UP, NULL);
}

static void on_message(void *self, G_GNUC_UNUSED const struct peer *peer, const uint8_t *bytes,
                       size_t size)
{
    arrive(self, LINE_MESSAGE, g_bytes_new(bytes, size));
}

static void on_down(void *self, G_GNUC_UNUSED const struct peer *peer)
{
    arrive(self, LINE_DOWN, NULL);
}

static void on_refused(void *self, const char *reason)
{
    struct line *line = self;
    g_free(line->refusal);
    line->refusal = g_strdup(reason);
    if (g_queue_is_empty(&line->arrivals))
        arrive(line, LINE_DOWN, NULL);
}

static void on_deadline(uv_timer_t *deadline)
{
    struct line *line = deadline->data;
    line->timed_out = true;
    uv_stop(&line->loop);
}

static void on_wake(uv_poll_t *waker, G_GNUC_UNUSED int status, G_GNUC_UNUSED int events)
{
    struct line *line = waker->data;
    line->woken = true;
    uv_stop(&line->loop);
}

static bool await_welcome(struct line *line, const char *address, int timeout_ms, GError **error)
{
    if (line_receive(line, timeout_ms, NULL) == LINE_UP)
        return true;
    if (line->refusal)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "refused by %s: %s", address,
                    line->refusal);
    else
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "no answer from %s", address);
    return false;
}

static struct line *line_new(const struct dial *dial, GError **error)
{
    static const struct dialer_events events = {{on_up, on_message, on_down}, on_refused};
    struct line *line = g_new0(struct line, 1);
    int status = descriptors_are_scarce() ? UV_EMFILE : uv_loop_init(&line->loop);
    if (status != 0) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED, "cannot call %s: %s", dial->address,
                    uv_strerror(status));
        g_free(line);
        return NULL;
    }
    line->deadline = handle_new_timer(&line->loop, line);
    line->dialer = dialer_new(&line->loop, dial, &events, line, error);
    if (!line->dialer)
        g_clear_pointer(&line, line_free);
    return line;
}

/* One at a time: in a burst, each might get some of the files that it needs, and none get all. */
struct line *line_open(const struct dial *dial, int timeout_ms, GError **error)
{
    static GMutex opening;
    g_mutex_lock(&opening);
    struct line *line = line_new(dial, error);
    g_mutex_unlock(&opening);
    if (line && !await_welcome(line, dial->address, timeout_ms, error))
        g_clear_pointer(&line, line_free);
    return line;
}

void line_free(struct line *line)
{
    if (!line)
        return;
    dialer_free(line->dialer);
    handle_free(line->deadline);
    handle_free(line->waker);
    handle_close_loop(&line->loop);
    for (struct arrival *arrival; (arrival = g_queue_pop_head(&line->arrivals)); g_free(arrival))
        g_bytes_unref(arrival->message);
    g_free(line->refusal);
    g_free(line);
}

enum send_result line_send(struct line *line, const uint8_t *bytes, size_t size)
{
    return dialer_send(line->dialer, bytes, size);
}

enum line_event line_receive(struct line *line, int timeout_ms, GBytes **message)
{
    line->timed_out = line->woken = false;
    uv_update_time(&line->loop);
    if (timeout_ms >= 0)
        uv_timer_start(line->deadline, on_deadline, (uint64_t)timeout_ms, 0);
    while (g_queue_is_empty(&line->arrivals) && !line->timed_out && !line->woken)
        uv_run(&line->loop, UV_RUN_DEFAULT);
    uv_timer_stop(line->deadline);
    if (line->woken)
        return LINE_WOKEN;

    g_autofree struct arrival *arrival = g_queue_pop_head(&line->arrivals);
    if (!arrival)
        return LINE_TIMEOUT;
    if (message)
        *message = arrival->message;
    else
        g_bytes_unref(arrival->message);
    return arrival->event;
}

const char *line_refusal(const struct line *line)
{
    return line->refusal;
}

void line_wake_on(struct line *line, int descriptor)
{
    g_clear_pointer(&line->waker, handle_free);
    if (descriptor < 0)
        return;
    /* libuv makes the descriptor non-blocking, which would outlive us on a terminal. */
    int flags = fcntl(descriptor, F_GETFL);
    line->waker = handle_new(UV_POLL, line);
    if (uv_poll_init(&line->loop, line->waker, descriptor) != 0) {
        g_clear_pointer(&line->waker, g_free);
        return;
    }
    fcntl(descriptor, F_SETFL, flags);
    uv_poll_start(line->waker, UV_READABLE, on_wake);
}
