#include "console/live/webhook.h"

#include <curl/curl.h>
#include <inttypes.h>
#include <poll.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/base/error.h"
#include "common/base/log.h"
#include "common/client/requests.h"
#include "common/client/views.h"
#include "console/site/token.h"

enum {
    LOOK_MS = 500,
    FIRST_RETRY_MS = 250,
    LONGEST_RETRY_MS = 60000,
    TIMEOUT_SECONDS = 10,
    MOST_REFUSALS = 5, /* of one message, by an address that is there and will not have it */
};

struct webhook {
    const struct target *target;
    const char *url;
    char *secret, *cursor_file;
    bool has_cursor;
    uint64_t after, mediation; /* the last entry that was dealt with, and the last one posted of */
    pthread_t thread;
    int stop; /* an eventfd, readable once the thread is to end */
};

static bool told_to_stop(const struct webhook *webhook, int within_ms)
{
    return poll(&(struct pollfd){.fd = webhook->stop, .events = POLLIN}, 1, within_ms) > 0;
}

static size_t discard(char *bytes G_GNUC_UNUSED, size_t size, size_t count,
                      void *self G_GNUC_UNUSED)
{
    return size * count;
}

static int gives_up(void *webhook, curl_off_t a G_GNUC_UNUSED, curl_off_t b G_GNUC_UNUSED,
                    curl_off_t c G_GNUC_UNUSED, curl_off_t d G_GNUC_UNUSED)
{
    return told_to_stop(webhook, 0);
}

/* The time is signed with the body, so that a receiver can refuse an old message. */
static struct curl_slist *headers_for(const struct webhook *webhook, const char *body)
{
    int64_t time = g_get_real_time() / G_USEC_PER_SEC;
    g_autofree char *text = g_strdup_printf("%" PRId64 ".%s", time, body);
    g_autofree char *digest = g_compute_hmac_for_string(
        G_CHECKSUM_SHA256, (const guchar *)webhook->secret, strlen(webhook->secret), text, -1);
    g_autofree char *signature =
        g_strdup_printf("Entente-Signature: t=%" PRId64 ",sha256=%s", time, digest);
    return curl_slist_append(curl_slist_append(NULL, "Content-Type: application/json"), signature);
}

/* The HTTP status, or 0 if there was no answer. */
static long post(struct webhook *webhook, const char *body)
{
    CURL *curl = curl_easy_init();
    struct curl_slist *headers = headers_for(webhook, body);
    long status = 0;
    curl_easy_setopt(curl, CURLOPT_URL, webhook->url);
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)TIMEOUT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, discard);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, gives_up);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, webhook);
    CURLcode result = curl_easy_perform(curl);
    if (result == CURLE_OK)
        curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    else
        log_warning("the webhook does not answer: %s", curl_easy_strerror(result));
    curl_slist_free_all(headers);
    curl_easy_cleanup(curl);
    return status;
}

/* False if it is time to stop. */
static bool deliver(struct webhook *webhook, const char *type, const Entente__Entry *entry)
{
    g_autoptr(json_t) message =
        json_pack("{ss sI sI so}", "type", type, "id", (json_int_t)entry->number, "mediation",
                  (json_int_t)entry->mediation, "entry", entry_json(entry));
    g_autofree char *body = json_dumps(message, JSON_COMPACT);
    for (int pause_ms = FIRST_RETRY_MS, refusals = 0;;
         pause_ms = MIN(2 * pause_ms, LONGEST_RETRY_MS)) {
        long status = post(webhook, body);
        if (status / 100 == 2)
            return true;
        refusals += status && status < 500 && status != 408 && status != 429;
        if (status)
            log_warning("the webhook answers message %" PRIu64 " with status %ld%s", entry->number,
                        status, refusals == MOST_REFUSALS ? "; it is given up" : "");
        if (refusals == MOST_REFUSALS || told_to_stop(webhook, pause_ms))
            return refusals == MOST_REFUSALS;
    }
}

static void save_cursor(struct webhook *webhook, uint64_t after)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_strdup_printf("%" PRIu64 " %" PRIu64 "\n", after, webhook->mediation);
    webhook->after = after;
    webhook->has_cursor = true;
    if (!g_file_set_contents(webhook->cursor_file, text, -1, &error))
        log_warning("%s; after a restart the webhook may get messages again", error->message);
}

/* A mediation's first proposal, or its first clash, stands for it. */
static bool take_entry(struct webhook *webhook, const Entente__Entry *entry)
{
    bool commits = g_str_equal(entry->kind, "commit");
    bool opens = (g_str_equal(entry->kind, "proposal") || g_str_equal(entry->kind, "conflict")) &&
                 entry->mediation != webhook->mediation;
    if (!commits && !opens) {
        webhook->after = entry->number;
        return true;
    }
    if (!deliver(webhook, commits ? "acceptance" : "mediation", entry))
        return false;
    webhook->mediation = opens ? entry->mediation : webhook->mediation;
    save_cursor(webhook, entry->number);
    return true;
}

/* It begins with what happens after it is first set up, or after a backup was restored. */
static void follow(struct webhook *webhook)
{
    g_autoptr(Client) client = client_open(webhook->target, NULL);
    if (client)
        client_wake_on(client, webhook->stop);
    while (client) {
        g_autoptr(Arena) arena = arena_new();
        Entente__GetHistory *request = NEW(arena, get_history);
        request->after = webhook->has_cursor ? webhook->after : INT64_MAX;
        const Entente__History *history = client_ask(client, arena, request, NULL);
        if (!history)
            return;
        if (!webhook->has_cursor || history->end < webhook->after)
            save_cursor(webhook, history->end);
        EACH (const Entente__Entry, entry, history, entries)
            if (!take_entry(webhook, entry))
                return;
        if (told_to_stop(webhook, history->n_entries ? 0 : LOOK_MS))
            return;
    }
}

static void *run(void *self)
{
    struct webhook *webhook = self;
    do {
        if (webhook->target->address || target_shows_life(webhook->target->state))
            follow(webhook);
    } while (!told_to_stop(webhook, LOOK_MS));
    return NULL;
}

static void load_cursor(struct webhook *webhook)
{
    g_autofree char *text = NULL;
    char *rest = NULL;
    webhook->has_cursor = g_file_get_contents(webhook->cursor_file, &text, NULL, NULL);
    if (!webhook->has_cursor)
        return;
    webhook->after = g_ascii_strtoull(text, &rest, 10);
    webhook->mediation = g_ascii_strtoull(rest, NULL, 10);
}

struct webhook *webhook_start(const struct target *target, const char *url, const char *secret_file,
                              GError **error)
{
    char *secret = token_load(secret_file, error);
    if (!secret)
        return NULL;
    curl_global_init(CURL_GLOBAL_DEFAULT);
    struct webhook *webhook = g_new(struct webhook, 1);
    *webhook = (struct webhook){target, url, secret, g_strconcat(secret_file, ".sent", NULL),
                                .stop = eventfd(0, EFD_CLOEXEC)};
    load_cursor(webhook);
    if (webhook->stop < 0 || pthread_create(&webhook->thread, NULL, run, webhook) != 0)
        g_error("the console cannot start a thread");
    return webhook;
}

void webhook_stop(struct webhook *webhook)
{
    if (!webhook)
        return;
    eventfd_write(webhook->stop, 1);
    pthread_join(webhook->thread, NULL);
    close(webhook->stop);
    curl_global_cleanup();
    g_free(webhook->secret);
    g_free(webhook->cursor_file);
    g_free(webhook);
}
