/* These tests let the loop sleep, so a missed edge is a hang and ends at the suite's time limit. */
#include "common/wire/socket.h"
#include "common/wire/watcher.h"
#include "tests/common/wire/rig.h"

static zsock_t *near, *far;
static struct watcher *watcher;
static int received;

static void take_one(G_GNUC_UNUSED void *self)
{
    free(zstr_recv(near));
    received++;
}

static void set_up(void)
{
    rig_open();
    near = zsock_new(ZMQ_PAIR);
    far = zsock_new(ZMQ_PAIR);
    zsock_set_rcvhwm(near, 0);
    zsock_bind(near, "inproc://pair");
    zsock_connect(far, "inproc://pair");
    watcher = watcher_new(&rig.loop, near, take_one, NULL);
    uv_run(&rig.loop, UV_RUN_NOWAIT);
}

static void tear_down(void)
{
    watcher_free(watcher);
    zsock_destroy(&near);
    zsock_destroy(&far);
    rig_close();
}

TestSuite(watcher, .init = set_up, .fini = tear_down, .timeout = 120);

Test(watcher, one_edge_delivers_a_whole_burst_over_several_turns)
{
    for (int i = 0; i < 5000; i++)
        zstr_send(far, "x");
    uv_run(&rig.loop, UV_RUN_ONCE);
    cr_assert(received > 0 && received < 5000);
    while (received < 5000)
        uv_run(&rig.loop, UV_RUN_ONCE);
}

Test(watcher, a_message_whose_edge_was_swallowed_is_still_delivered)
{
    zstr_send(far, "x");
    zsock_events(near);
    uv_run(&rig.loop, UV_RUN_NOWAIT);
    cr_assert_eq(received, 0, "the descriptor should have nothing more to say");
    watcher_look_again(watcher);
    uv_run(&rig.loop, UV_RUN_NOWAIT);
    cr_assert_eq(received, 1);
}

Test(watcher, the_loop_may_sleep_once_nothing_is_left)
{
    zstr_send(far, "x");
    watcher_look_again(watcher);
    cr_assert_eq(uv_backend_timeout(&rig.loop), 0);
    uv_run(&rig.loop, UV_RUN_NOWAIT);
    cr_assert_eq(received, 1);
    cr_assert_eq(uv_backend_timeout(&rig.loop), -1);
}
