#include "console/live/follower.h"

#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/base/log.h"
#include "common/client/client.h"
#include "common/client/views.h"

enum { REDIAL_MS = 500 };

struct follower {
    const struct target *target;
    struct feed *feed;
    pthread_t thread;
    int stop; /* an eventfd, readable once the thread is to end */
    _Atomic enum mediator_link link;
    bool lacks_mediation; /* a subscription brings only those that are still to come */
};

static void on_connected(void *self, bool connected)
{
    struct follower *follower = self;
    enum mediator_link link = connected ? LINK_UP : LINK_DOWN;
    if (atomic_exchange(&follower->link, link) == link)
        return;
    follower->lacks_mediation = connected;
    log_info(connected ? "the mediator is connected" : "the mediator is away");
    feed_publish(follower->feed, FEED_CONNECTION, json_pack("{sb}", "connected", connected));
}

static void on_status(void *self, const Entente__Status *status)
{
    on_connected(self, true);
    feed_publish(((struct follower *)self)->feed, FEED_STATUS, message_json(status));
}

static void on_mediation(void *self, const Entente__Mediation *mediation)
{
    feed_publish(((struct follower *)self)->feed, FEED_MEDIATION, message_json(mediation));
}

static void on_entry(void *self, const Entente__Entry *entry)
{
    feed_publish(((struct follower *)self)->feed, FEED_ENTRY, entry_json(entry));
}

static bool told_to_stop(const struct follower *follower, int within_ms)
{
    return poll(&(struct pollfd){.fd = follower->stop, .events = POLLIN}, 1, within_ms) > 0;
}

static void catch_up(struct follower *follower, struct client *client)
{
    follower->lacks_mediation = false;
    g_autoptr(Arena) arena = arena_new();
    const Entente__Mediation *latest = client_ask(client, arena, NEW(arena, get_mediation), NULL);
    if (latest)
        on_mediation(follower, latest);
}

/* Returns when the mediator is gone for good, or it is time to stop. */
static void follow(struct follower *follower, GError **error)
{
    static const struct client_listener listener = {.status = on_status,
                                                    .mediation = on_mediation,
                                                    .entry = on_entry,
                                                    .connected = on_connected};
    g_autoptr(Client) client = client_open(follower->target, error);
    if (!client || !client_listen(client, &listener, follower, error))
        return;
    client_wake_on(client, follower->stop);
    do {
        if (follower->lacks_mediation)
            catch_up(follower, client);
    } while (client_wait(client, -1, error) && !told_to_stop(follower, 0));
}

static void *run(void *self)
{
    struct follower *follower = self;
    g_autofree char *last_reason = NULL;
    do {
        g_autoptr(GError) error = NULL;
        if (follower->target->address || target_shows_life(follower->target->state))
            follow(follower, &error);
        if (error && g_strcmp0(error->message, last_reason) != 0) {
            log_warning("%s", error->message);
            g_free(last_reason);
            last_reason = g_strdup(error->message);
        }
        if (!told_to_stop(follower, 0))
            on_connected(follower, false);
    } while (!told_to_stop(follower, REDIAL_MS));
    return NULL;
}

struct follower *follower_start(const struct target *target, struct feed *feed)
{
    struct follower *follower = g_new(struct follower, 1);
    *follower = (struct follower){.target = target, .feed = feed, .stop = eventfd(0, EFD_CLOEXEC)};
    if (follower->stop < 0 || pthread_create(&follower->thread, NULL, run, follower) != 0)
        g_error("the console cannot start a thread");
    return follower;
}

void follower_stop(struct follower *follower)
{
    eventfd_write(follower->stop, 1);
    pthread_join(follower->thread, NULL);
    close(follower->stop);
    g_free(follower);
}

enum mediator_link follower_link(struct follower *follower)
{
    return follower->link;
}
