#include "console/live/feed.h"

#include <pthread.h>
#include <stdbool.h>
#include <string.h>
#include <time.h>

enum { LONGEST_BACKLOG = 32 << 20 }; /* in bytes; readers share them */

static const char *const kind_names[] = {"connection", "status", "mediation", "entry", "progress"};

struct feed {
    pthread_mutex_t lock;
    pthread_cond_t news;
    GBytes *latest[FEED_ENTRY];
    GPtrArray *readers;
    bool closed;
};

struct feed_reader {
    struct feed *feed;
    GQueue frames;
    size_t offset, backlog; /* into the first frame; of all frames */
    size_t kinds;           /* it gets those before this */
    bool dropped;
};

struct feed *feed_new(void)
{
    struct feed *feed = g_new(struct feed, 1);
    *feed = (struct feed){.lock = PTHREAD_MUTEX_INITIALIZER,
                          .news = PTHREAD_COND_INITIALIZER,
                          .readers = g_ptr_array_new()};
    return feed;
}

void feed_close(struct feed *feed)
{
    pthread_mutex_lock(&feed->lock);
    feed->closed = true;
    pthread_cond_broadcast(&feed->news);
    pthread_mutex_unlock(&feed->lock);
}

void feed_free(struct feed *feed)
{
    for (size_t kind = 0; kind < G_N_ELEMENTS(feed->latest); kind++)
        g_bytes_unref(feed->latest[kind]);
    g_ptr_array_unref(feed->readers);
    g_free(feed);
}

static void enqueue(struct feed_reader *reader, GBytes *frame)
{
    reader->dropped |= reader->backlog > LONGEST_BACKLOG;
    if (reader->dropped)
        return;
    g_queue_push_tail(&reader->frames, g_bytes_ref(frame));
    reader->backlog += g_bytes_get_size(frame);
}

static void enqueue_text(struct feed_reader *reader, const char *text)
{
    g_autoptr(GBytes) frame = g_bytes_new_static(text, strlen(text));
    enqueue(reader, frame);
}

void feed_publish(struct feed *feed, enum feed_kind kind, json_t *data)
{
    /* JSON escapes line ends, so no one's text can begin an event of its own. */
    g_autofree char *json = json_dumps(data, JSON_COMPACT | JSON_AS_WRITTEN);
    json_decref(data);
    char *text = g_strconcat("event: ", kind_names[kind], "\ndata: ", json, "\n\n", NULL);
    g_autoptr(GBytes) frame = g_bytes_new_take(text, strlen(text));

    pthread_mutex_lock(&feed->lock);
    if (kind < FEED_ENTRY) {
        g_bytes_unref(feed->latest[kind]);
        feed->latest[kind] = g_bytes_ref(frame);
    }
    for (guint i = 0; i < feed->readers->len; i++) {
        struct feed_reader *reader = feed->readers->pdata[i];
        if (kind < reader->kinds)
            enqueue(reader, frame);
    }
    pthread_cond_broadcast(&feed->news);
    pthread_mutex_unlock(&feed->lock);
}

struct feed_reader *feed_reader_new(struct feed *feed, bool costs)
{
    struct feed_reader *reader = NULL;
    pthread_mutex_lock(&feed->lock);
    if (feed->readers->len < FEED_MOST_READERS) {
        reader = g_new0(struct feed_reader, 1);
        reader->feed = feed;
        reader->kinds = costs ? G_N_ELEMENTS(kind_names) : FEED_MEDIATION;
        enqueue_text(reader, "retry: 1000\n\n");
        for (size_t kind = 0; kind < G_N_ELEMENTS(feed->latest); kind++)
            if (feed->latest[kind] && kind < reader->kinds)
                enqueue(reader, feed->latest[kind]);
        g_ptr_array_add(feed->readers, reader);
    }
    pthread_mutex_unlock(&feed->lock);
    return reader;
}

void feed_reader_free(struct feed_reader *reader)
{
    pthread_mutex_lock(&reader->feed->lock);
    g_ptr_array_remove_fast(reader->feed->readers, reader);
    pthread_mutex_unlock(&reader->feed->lock);
    g_queue_clear_full(&reader->frames, (GDestroyNotify)g_bytes_unref);
    g_free(reader);
}

unsigned feed_readers(struct feed *feed)
{
    pthread_mutex_lock(&feed->lock);
    unsigned count = feed->readers->len;
    pthread_mutex_unlock(&feed->lock);
    return count;
}

static size_t dequeue(struct feed_reader *reader, char *buffer, size_t room)
{
    size_t size = 0;
    const char *frame = g_bytes_get_data(g_queue_peek_head(&reader->frames), &size);
    size_t part = MIN(room, size - reader->offset);
    memcpy(buffer, frame + reader->offset, part);
    reader->offset += part;
    reader->backlog -= part;
    if (reader->offset == size) {
        g_bytes_unref(g_queue_pop_head(&reader->frames));
        reader->offset = 0;
    }
    return part;
}

size_t feed_read(struct feed_reader *reader, char *buffer, size_t size, int quiet_seconds)
{
    struct feed *feed = reader->feed;
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += quiet_seconds;

    pthread_mutex_lock(&feed->lock);
    while (!feed->closed && !reader->dropped && !reader->backlog)
        if (pthread_cond_clockwait(&feed->news, &feed->lock, CLOCK_MONOTONIC, &until) != 0)
            enqueue_text(reader, "event: alive\ndata: {}\n\n");
    size_t filled = 0;
    while (!feed->closed && !reader->dropped && reader->backlog && filled < size)
        filled += dequeue(reader, buffer + filled, size - filled);
    pthread_mutex_unlock(&feed->lock);
    return filled;
}
