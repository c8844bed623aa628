/* The routes that watch the set: its health, its metrics and its stream of events. */
#include "console/api/api.h"
#include "console/api/relay.h"
#include "console/http/tally.h"
#include "console/live/follower.h"

/* An event this often keeps proxies from closing a stream, finds a reader that has left, and lets a
 * reader tell silence from a lost connection. */
enum { QUIET_SECONDS = 5, STREAM_BLOCK = 32 << 10 };

struct stream {
    struct feed_reader *reader;
    const char *accounts_file;
    char *digest; /* of its account's token; NULL for the console's own */
    gint64 checked_us;
};

static bool mediator_is_up(struct call *call)
{
    enum mediator_link link = follower_link(call->site->follower);
    if (link == LINK_UNTRIED) /* just after the start, the answer is worth a wait */
        call->client = client_open(call->site->target, NULL);
    return link == LINK_UP || call->client;
}

void api_get_health(struct call *call)
{
    if (mediator_is_up(call))
        call_reply_json(call, MHD_HTTP_OK, json_pack("{sb}", "ok", true));
    else
        call_fail(call, FAILURE_UNAVAILABLE, "the mediator is not running, or cannot be reached");
}

static void declare(GString *out, const char *name, const char *help)
{
    g_string_append_printf(out, "# HELP entente_%s %s\n# TYPE entente_%s %s\n", name, help, name,
                           g_str_has_suffix(name, "_total") ? "counter" : "gauge");
}

static void metric(GString *out, const char *name, const char *help, double value)
{
    declare(out, name, help);
    g_string_append_printf(out, "entente_%s %.15g\n", name, value);
}

static void append_label(GString *out, const char *text)
{
    for (; *text; text++) {
        if (strchr("\\\"\n", *text))
            g_string_append_c(out, '\\');
        g_string_append_c(out, *text == '\n' ? 'n' : *text);
    }
}

static void write_status(GString *out, const Entente__Status *status)
{
    metric(out, "ready", "Whether the mediator has surveyed the plan.", status->ready);
    metric(out, "plan_version", "The committed plan's version.", (double)status->plan_version);
    metric(out, "orders", "Orders in the plan.", (double)status->orders);
    metric(out, "activities", "Activities in the plan.", (double)status->activities);
    metric(out, "events_total", "Events taken.", (double)status->events);
    metric(out, "mediations_total", "Mediations begun.", (double)status->mediation);
    metric(out, "queued_requests", "Requests that wait their turn.", status->queued);
    metric(out, "mediation_open", "Whether a mediation awaits a decision.",
           status->state == ENTENTE__MEDIATION__STATE__OPEN);
    declare(out, "process_up", "Whether a process is connected to the mediator.");
    EACH (const Entente__Status__Process, process, status, processes) {
        g_string_append(out, "entente_process_up{role=\"");
        append_label(out, process->role);
        g_string_append(out, "\",name=\"");
        append_label(out, process->name);
        g_string_append_printf(out, "\"} %d\n", process->up != 0);
    }
}

static void write_mediation(GString *out, const Entente__Mediation *latest)
{
    metric(out, "mediation_seconds", "How long the latest mediation searched.", latest->seconds);
    metric(out, "mediation_proposals", "Its proposals.", (double)latest->n_proposals);
    if (!latest->n_proposals)
        return;
    metric(out, "mediation_first_proposal_seconds", "The time to its first proposal.",
           latest->first_proposal_seconds);
    metric(out, "mediation_best_cost", "The cost of its best.", latest->proposals[0]->cost);
}

void api_get_metrics(struct call *call)
{
    Arena *arena = call->arena;
    if (mediator_is_up(call) && !call->client)
        call->client = client_open(call->site->target, NULL);
    const Entente__Status *status =
        call->client ? client_ask(call->client, arena, NEW(arena, get_status), NULL) : NULL;
    const Entente__Mediation *latest =
        status ? client_ask(call->client, arena, NEW(arena, get_mediation), NULL) : NULL;

    GString *out = g_string_new(NULL);
    metric(out, "up", "Whether the console reaches the mediator.", status != NULL);
    if (status)
        write_status(out, status);
    if (latest && latest->number)
        write_mediation(out, latest);
    metric(out, "console_streams", "Open streams of events.", feed_readers(call->site->feed));
    declare(out, "console_requests_total", "HTTP requests answered.");
    tally_write(call->site->tally, "entente_console_requests_total", out);
    call_reply_text(call, MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", out);
}

static bool has_lost_its_account(struct stream *stream)
{
    gint64 now = g_get_monotonic_time();
    if (!stream->digest || now - stream->checked_us < G_USEC_PER_SEC)
        return false;
    stream->checked_us = now;
    g_autoptr(Arena) arena = arena_new();
    const GPtrArray *accounts = accounts_load(arena, stream->accounts_file, NULL);
    if (accounts)
        EACH_IN (const struct account, account, accounts)
            if (strcmp(account->digest, stream->digest) == 0)
                return false;
    return true;
}

static ssize_t read_stream(void *self, G_GNUC_UNUSED uint64_t position, char *buffer, size_t room)
{
    struct stream *stream = self;
    size_t size = feed_read(stream->reader, buffer, room, QUIET_SECONDS);
    return size && !has_lost_its_account(stream) ? (ssize_t)size : MHD_CONTENT_READER_END_OF_STREAM;
}

static void end_stream(void *self)
{
    struct stream *stream = self;
    feed_reader_free(stream->reader);
    g_free(stream->digest);
    g_free(stream);
}

void api_get_stream(struct call *call)
{
    struct feed_reader *reader =
        feed_reader_new(call->site->feed, call->account->role != ACCOUNT_FLOOR);
    if (!reader) {
        call_fail(call, FAILURE_UNAVAILABLE, "%d streams are open already", FEED_MOST_READERS);
        return;
    }
    struct stream *stream = g_new(struct stream, 1);
    *stream =
        (struct stream){reader, call->site->accounts_file, g_strdup(call->account->digest), 0};
    call_reply(call, MHD_HTTP_OK, "text/event-stream",
               MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK, read_stream,
                                                 stream, end_stream));
    MHD_add_response_header(call->response, "X-Accel-Buffering", "no"); /* for nginx */
}
