/* Quoting a date, and taking the order. A quote's plans stay here in between. */
#include "common/questions/take.h"
#include "console/api/api.h"
#include "console/api/input.h"
#include "console/api/relay.h"

enum { MOST_DATES = 50, QUOTES_KEPT = 64 };

G_LOCK_DEFINE_STATIC(shelf);
static GQueue shelf = G_QUEUE_INIT; /* oldest first */

static void shelve(Quote *quote)
{
    G_LOCK(shelf);
    g_queue_push_tail(&shelf, quote);
    if (shelf.length > QUOTES_KEPT)
        quote_free(g_queue_pop_head(&shelf));
    G_UNLOCK(shelf);
}

static int has_other_id(const void *quote, const void *id)
{
    return strcmp(json_string_value(json_object_get(((const Quote *)quote)->report, "id")), id);
}

/* While it is off the shelf, a second click finds nothing to take. */
static Quote *unshelve(const char *id)
{
    G_LOCK(shelf);
    GList *link = g_queue_find_custom(&shelf, id, has_other_id);
    Quote *quote = link ? link->data : NULL;
    if (link)
        g_queue_delete_link(&shelf, link);
    G_UNLOCK(shelf);
    return quote;
}

void api_post_quote(struct call *call)
{
    struct quote_request request = {
        .quantity = "1", .dates = QUOTE_USUAL_DATES, .options = ENTENTE__SEARCH_OPTIONS__INIT};
    if (!input_only(call, FIELDS("product", "quantity", "due", "dates", "options")) ||
        !input_text(call, "product", &request.product) ||
        !input_text(call, "quantity", &request.quantity) ||
        !input_text(call, "due", &request.due) ||
        !input_whole(call, "dates", MOST_DATES, &request.dates) ||
        !input_options(call, &request.options))
        return;
    if (!request.product) {
        call_fail_field(call, "product", "name the product to quote for");
        return;
    }
    if (!relay_client(call))
        return;
    g_autoptr(GError) error = NULL;
    Quote *quote = quote_order(call->client, &request, &error);
    g_autofree char *id = g_uuid_string_random();
    if (quote)
        json_object_set_new(quote->report, "id", json_string(id));
    relay_conclude(call, quote ? json_incref(quote->report) : NULL, error);
    if (quote)
        shelve(quote);
}

void api_post_take(struct call *call)
{
    struct taking taking = {.date = CG_NEVER};
    const json_t *date = json_object_get(call->body, "date");
    if (!input_only(call, FIELDS("order", "date", "customer", "late_cost")) ||
        !input_text(call, "order", &taking.order) ||
        !input_text(call, "customer", &taking.customer) ||
        !input_text(call, "late_cost", &taking.late_cost) || !relay_client(call))
        return;
    if (date && (!json_is_integer(date) || json_integer_value(date) >= CG_NEVER)) {
        call_fail_field(call, "date", "must be the date of an offer, in ticks");
        return;
    }
    taking.date = date ? json_integer_value(date) : CG_NEVER;
    Quote *quote = unshelve(call->parameter);
    if (!quote) {
        call_fail(call, FAILURE_STALE, "that quote has been taken, or is no longer kept");
        return;
    }
    g_autoptr(GError) error = NULL;
    json_t *taken = quote_take(call->client, quote, &taking, &error);
    if (taken)
        quote_free(quote);
    else
        shelve(quote);
    relay_conclude(call, taken, error);
}
