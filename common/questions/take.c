#include "common/questions/take.h"

#include <inttypes.h>

#include "common/base/error.h"
#include "common/client/views.h"
#include "common/tables/cells/parse.h"
#include "common/tables/format.h"

#define STATE(name) ENTENTE__MEDIATION__STATE__##name

/* Less than half of the least amount of money. */
#define TOLERANCE 0.00005

static const struct offer *chosen_offer(const Quote *quote, int64_t date, GError **error)
{
    const struct offer *chosen = NULL;
    EACH_IN (const struct offer, offer, quote->offers)
        chosen = !chosen && offer->date == date ? offer : chosen;
    chosen = date == CG_NEVER && quote->has_promise ? quote->offers->pdata[0] : chosen;
    if (!chosen && date < CG_NEVER)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "date: the quote has no such offer");
    else if (!chosen || !chosen->plan)
        g_set_error(error, ENTENTE_ERROR, ENTENTE_NO_PLAN,
                    "no plan was found for the order, so it is not taken");
    return chosen && chosen->plan ? chosen : NULL;
}

static const char *free_name(struct trial *trial, const struct table *orders, const char *wanted,
                             GError **error)
{
    if (wanted && (!*wanted || table_get(orders, wanted))) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "order: %s",
                    *wanted ? arena_printf(trial->arena, "there is already an order %s", wanted)
                            : "it may not be blank");
        return NULL;
    }
    for (unsigned number = 1; !wanted; number++) {
        const char *name = arena_printf(trial->arena, "Q%u", number);
        wanted = table_get(orders, name) ? NULL : name;
    }
    return wanted;
}

static void add_cell(Arena *arena, Entente__Row *row, const char *column, const char *text)
{
    if (!text || !*text)
        return;
    APPEND(arena, row, cells, lent(column));
    APPEND(arena, row, cells, arena_strdup(arena, text));
}

/* The order with its promise, as a what-if that does no more than try the quoted plan. */
static Entente__Submit *order_event(struct trial *trial, const Quote *quote,
                                    const struct offer *offer, const struct taking *taking,
                                    GError **error)
{
    g_autoptr(Scenario) held = client_scenario(trial->client, TABLE_BIT(TABLE_ORDERS), error);
    const char *order =
        held ? free_name(trial, held->tables[TABLE_ORDERS], taking->order, error) : NULL;
    int64_t late_cost = 0;
    if (!order)
        return NULL;
    if (taking->late_cost &&
        !parse_value(&held->settings, COLUMN_DECIMAL, taking->late_cost, &late_cost, error)) {
        g_prefix_error(error, "late_cost: ");
        return NULL;
    }
    Entente__Submit *event = trial_question(
        trial, "orders",
        (const char *[]){"order", order, "product", quote->product, "quantity", quote->quantity,
                         "due", trial_cell(trial, offer->date), NULL});
    event->changes[0]->intent = ENTENTE__ROW__INTENT__CREATE;
    add_cell(trial->arena, event->changes[0], "customer", taking->customer);
    add_cell(trial->arena, event->changes[0], "late_cost",
             late_cost ? format_decimal(late_cost).text : NULL);
    Entente__Restriction *promise = ADD(trial->arena, event, restrictions, restriction);
    promise->kind = ENTENTE__RESTRICTION__KIND__DEADLINE;
    promise->order = lent(order);
    promise->time = offer->date;
    promise->lasting = true;
    manners_impose(trial->arena, event, offer->manners, order);
    event->witness = witness_of(trial->arena, offer->plan, order);
    event->options->proposals = 1;
    event->options->iterations = 1;
    event->options->most_changes = (uint32_t)(offer->plan->n_placed + offer->plan->n_removed);
    return event;
}

/* The plan may have moved on, if only by the clock. */
static bool still_holds(struct trial *trial, const Quote *quote, const struct offer *offer,
                        Entente__Submit *event, GError **error)
{
    if (!status_is_settled(trial->client, trial->status, error))
        return false;
    const Entente__Mediation *outcome = client_ask(trial->client, trial->arena, event, error);
    if (!outcome)
        return false;
    const Entente__Proposal *plan = outcome->n_proposals ? outcome->proposals[0] : NULL;
    if (!plan || (outcome->revision != quote->revision &&
                  plan->cost - outcome->cost_before > offer->added + TOLERANCE)) {
        g_set_error(error, QUESTION_STALE, ENTENTE_FAILED,
                    "the plan has moved on, and the offer no longer holds: quote again");
        return false;
    }
    event->witness = witness_of(trial->arena, plan, ENQUIRY);
    return true;
}

/* Gives the mediation once it is accepted, which the mediator may do by itself. */
static const Entente__Mediation *settle(struct trial *trial, uint64_t number, GError **error)
{
    Entente__GetMediation *request = NEW(trial->arena, get_mediation);
    request->number = number;
    request->wait = true;
    const Entente__Mediation *mediation = client_ask(trial->client, trial->arena, request, error);
    if (!mediation || mediation->state == STATE(ACCEPTED))
        return mediation;
    g_autoptr(GError) refused = NULL;
    if (mediation->n_proposals) {
        Entente__Accept *accept = NEW(trial->arena, accept);
        accept->proposal = mediation->proposals[0]->id;
        accept->digest = mediation->proposals[0]->digest;
        accept->token = decision_token();
        client_ask(trial->client, trial->arena, accept, &refused);
        mediation = client_ask(trial->client, trial->arena, request, error);
    }
    if (!mediation || mediation->state == STATE(ACCEPTED))
        return mediation;
    g_set_error(error, ENTENTE_ERROR, ENTENTE_FAILED,
                "the order is entered and promised, but its plan is not committed (%s); decide on "
                "the open mediation",
                refused ? refused->message : "other news came first");
    return NULL;
}

json_t *quote_take(struct client *client, const Quote *quote, const struct taking *taking,
                   GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    struct trial trial = {.client = client, .arena = arena};
    const struct offer *offer = chosen_offer(quote, taking->date, error);
    Entente__Submit *event = offer && trial_begin(&trial, error)
                                 ? order_event(&trial, quote, offer, taking, error)
                                 : NULL;
    if (!event || !still_holds(&trial, quote, offer, event, error))
        return NULL;
    event->what_if = false;
    event->id = submit_new(arena)->id;
    const Entente__Receipt *receipt = client_ask(client, arena, event, error);
    const Entente__Mediation *mediation =
        receipt ? settle(&trial, receipt->mediation, error) : NULL;
    if (!mediation)
        return NULL;
    return json_pack("{so sI ss sI}", "order", text_json(event->restrictions[0]->order), "date",
                     (json_int_t)offer->date, "proposal", mediation->accepted, "plan_version",
                     (json_int_t)mediation->plan_version + 1);
}
