#include "common/client/quote.h"

#include "common/base/error.h"
#include "common/client/trial.h"
#include "common/client/views.h"
#include "common/tables/cells/parse.h"
#include "common/tables/format.h"

#define RESTRICTION(kind) ENTENTE__RESTRICTION__KIND__##kind

/* The order that stands for the enquiry, as it reads in the sentences about it. */
#define ENQUIRY "(this order)"

/* A price of lateness, per tick, above any real one: it asks for the soonest delivery. */
#define HASTE INT64_C(1000000)

/* What a plan may not do, from the most considerate to the least. */
enum manners { BUY_NOTHING, HURT_NO_ORDER, ANYTHING_GOES };

struct enquiry {
    struct trial trial;
    const char *product, *quantity;
    double free_baseline, considerate_baseline; /* the plan's cost without the order */
};

static void restrict_to(Arena *arena, Entente__Submit *question, enum manners manners,
                        const char *order)
{
    static const Entente__Restriction__Kind purchases[] = {
        RESTRICTION(NO_OVERTIME), RESTRICTION(NO_RUSH), RESTRICTION(NO_WAIVER)};
    for (size_t i = 0; manners == BUY_NOTHING && i < G_N_ELEMENTS(purchases); i++)
        ADD(arena, question, restrictions, restriction)->kind = purchases[i];
    if (manners != ANYTHING_GOES) {
        Entente__Restriction *protect = ADD(arena, question, restrictions, restriction);
        protect->kind = RESTRICTION(PROTECT_OTHERS);
        protect->order = lent(order);
    }
}

/* A price is measured from the best plan under the same rules, or it would count the savings that
 * hurting other orders could make anyway. */
static bool find_baselines(struct enquiry *enquiry, GError **error)
{
    struct trial *trial = &enquiry->trial;
    if (!trial_find_baseline(trial, error))
        return false;
    Entente__Submit *question = trial_question(trial, NULL, NULL);
    restrict_to(trial->arena, question, HURT_NO_ORDER, NULL);
    const Entente__Mediation *outcome = client_ask(trial->client, trial->arena, question, error);
    enquiry->free_baseline = trial->baseline;
    enquiry->considerate_baseline =
        outcome && outcome->n_proposals ? outcome->proposals[0]->cost : trial->baseline;
    return outcome != NULL;
}

static const Entente__Mediation *try_order(struct enquiry *enquiry, enum manners manners,
                                           int64_t due, const char *column, int64_t value,
                                           GError **error)
{
    struct trial *trial = &enquiry->trial;
    Entente__Submit *question =
        trial_question(trial, "orders",
                       (const char *[]){"order", ENQUIRY, "product", enquiry->product, "quantity",
                                        enquiry->quantity, "due", trial_cell(trial, due), column,
                                        trial_cell(trial, value), NULL});
    restrict_to(trial->arena, question, manners, ENQUIRY);
    return client_ask(trial->client, trial->arena, question, error);
}

/* Sets `date` to the soonest delivery that was found, or to CG_NEVER. */
static bool find_soonest(struct enquiry *enquiry, enum manners manners, int64_t *date,
                         GError **error)
{
    const struct settings *settings = &enquiry->trial.settings;
    int64_t haste = MIN(HASTE * MIN(settings->rate_per, LIMIT_WHOLE), LIMIT_DECIMAL / DECIMAL_ONE);
    const Entente__Mediation *outcome =
        try_order(enquiry, manners, settings->now, "late_cost", haste, error);
    if (!outcome)
        return false;
    *date = outcome->n_proposals ? settings->now : CG_NEVER;
    if (outcome->n_proposals)
        EACH (const Entente__Placement, placed, outcome->proposals[0], placed)
            if (strcmp(placed->order, ENQUIRY) == 0)
                *date = MAX(*date, placed->end);
    return true;
}

static json_t *offer_for(struct enquiry *enquiry, enum manners manners, int64_t date,
                         GError **error)
{
    const Entente__Mediation *outcome = try_order(enquiry, manners, date, "deadline", date, error);
    if (!outcome)
        return NULL;
    enquiry->trial.baseline =
        manners == ANYTHING_GOES ? enquiry->free_baseline : enquiry->considerate_baseline;
    json_t *relaxations = json_array(), *conflict = json_array();
    if (outcome->n_proposals)
        EACH (const Entente__Relaxation, relaxation, outcome->proposals[0], relaxations)
            json_array_append_new(relaxations, message_json(relaxation));
    EACH (const Entente__Clash, clash, outcome, conflict)
        json_array_append_new(conflict, message_json(clash));
    return json_pack("{sI so ss so so}", "date", (json_int_t)date, "price",
                     trial_price(&enquiry->trial, outcome), "status", outcome->status,
                     "relaxations", relaxations, "conflict", conflict);
}

/* Purchases hurt no order, but are made only if the order cannot be done without them. */
static json_t *find_promise(struct enquiry *enquiry, int64_t *date, GError **error)
{
    for (enum manners manners = BUY_NOTHING; manners < ANYTHING_GOES; manners++) {
        if (!find_soonest(enquiry, manners, date, error))
            return NULL;
        if (*date < CG_NEVER)
            return offer_for(enquiry, manners, *date, error);
    }
    return json_null();
}

/* A date is worth offering only if it is cheaper than every sooner one. */
static void add_if_worthwhile(json_t *offers, json_t *offer)
{
    const json_t *price = json_object_get(offer, "price");
    const json_t *sooner = json_object_get(json_array_get(offers, 0), "price");
    if (json_is_number(price) && (!sooner || json_number_value(price) < json_number_value(sooner)))
        json_array_insert(offers, 0, offer);
}

static json_t *find_earlier(struct enquiry *enquiry, int64_t promise, int dates, GError **error)
{
    g_autoptr(json_t) offers = json_array();
    int64_t soonest = CG_NEVER;
    if (dates && !find_soonest(enquiry, ANYTHING_GOES, &soonest, error))
        return NULL;
    int64_t span = promise < CG_NEVER ? promise - soonest : soonest < CG_NEVER;
    int64_t count = MIN(dates, span);
    for (int64_t i = 0; i < count; i++) {
        g_autoptr(json_t) offer =
            offer_for(enquiry, ANYTHING_GOES, soonest + span * i / count, error);
        if (!offer)
            return NULL;
        add_if_worthwhile(offers, offer);
    }
    return g_steal_pointer(&offers);
}

static bool read_request(struct enquiry *enquiry, const struct quote_request *request, int64_t *due,
                         GError **error)
{
    struct settings settings =
        client_settings(enquiry->trial.client, enquiry->trial.settings_message);
    int64_t quantity = 0;
    if (!parse_value(&settings, COLUMN_DECIMAL, request->quantity, &quantity, error)) {
        g_prefix_error(error, "quantity: ");
        return false;
    }
    if (!quantity) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "quantity: it must be more than 0");
        return false;
    }
    if (request->due && !parse_due(&settings, request->due, due, error)) {
        g_prefix_error(error, "due: ");
        return false;
    }
    enquiry->product = request->product;
    enquiry->quantity = arena_strdup(enquiry->trial.arena, format_decimal(quantity).text);
    return true;
}

/* Takes the value, which is NULL if it could not be had. */
static bool put(json_t *report, const char *key, json_t *value)
{
    return json_object_set_new(report, key, value) == 0;
}

json_t *quote_order(struct client *client, const struct quote_request *request, GError **error)
{
    g_autoptr(Arena) arena = arena_new();
    struct enquiry enquiry = {
        .trial = {.client = client, .arena = arena, .options = request->options}};
    int64_t due = CG_NEVER, promise = CG_NEVER;
    if (!trial_begin(&enquiry.trial, error) || !read_request(&enquiry, request, &due, error) ||
        !find_baselines(&enquiry, error))
        return NULL;

    g_autoptr(json_t) report = trial_report(&enquiry.trial);
    put(report, "product", json_string(request->product));
    put(report, "quantity", amount_json(g_ascii_strtod(enquiry.quantity, NULL)));
    if (!put(report, "promise", find_promise(&enquiry, &promise, error)) ||
        !put(report, "earlier", find_earlier(&enquiry, promise, request->dates, error)))
        return NULL;
    enum manners manners = due >= promise ? HURT_NO_ORDER : ANYTHING_GOES;
    if (request->due && !put(report, "due", offer_for(&enquiry, manners, due, error)))
        return NULL;
    return g_steal_pointer(&report);
}
