#include "common/questions/quote.h"

#include <inttypes.h>

#include "common/base/error.h"
#include "common/client/views.h"
#include "common/model/rows.h"
#include "common/tables/cells/parse.h"
#include "common/tables/format.h"

#define RESTRICTION(kind) ENTENTE__RESTRICTION__KIND__##kind

/* A price of lateness, per tick, above any real one: it asks for the soonest delivery. */
#define HASTE INT64_C(1000000)

/* For a search that has only one order to place. */
enum { FITTING_ITERATIONS = 2000 };

struct enquiry {
    struct trial trial;
    Quote *quote;
    struct yardstick yardsticks[ANYTHING_GOES + 1]; /* by manners */
    const Entente__Proposal *soonest;               /* of the plans that have been found; or NULL */
};

void manners_impose(Arena *arena, Entente__Submit *event, enum manners manners, const char *order)
{
    static const Entente__Restriction__Kind purchases[] = {
        RESTRICTION(NO_OVERTIME), RESTRICTION(NO_RUSH), RESTRICTION(NO_WAIVER)};
    for (size_t i = 0; manners == BUY_NOTHING && i < G_N_ELEMENTS(purchases); i++)
        ADD(arena, event, restrictions, restriction)->kind = purchases[i];
    if (manners != ANYTHING_GOES) {
        Entente__Restriction *protect = ADD(arena, event, restrictions, restriction);
        protect->kind = RESTRICTION(PROTECT_OTHERS);
        protect->order = lent(order);
    }
}

static char *renamed(Arena *arena, const char *name, const char *order)
{
    g_autoptr(GString) text = g_string_new(name);
    g_string_replace(text, ENQUIRY, order, 0);
    return arena_strdup(arena, text->str);
}

Entente__Proposal *witness_of(Arena *arena, const Entente__Proposal *plan, const char *order)
{
    Entente__Proposal *witness = NEW(arena, proposal);
    EACH (const Entente__Placement, placed, plan, placed)
        APPEND(arena, witness, placed, ARENA_COPY(arena, placed, 1))->order =
            renamed(arena, placed->order, order);
    EACH (const Entente__Relaxation, given, plan, relaxations) {
        Entente__Relaxation *bare = ADD(arena, witness, relaxations, relaxation);
        bare->kind = given->kind;
        bare->subject = renamed(arena, given->subject, order);
        bare->step = given->step;
    }
    return witness;
}

/* A price is measured from a plan under the same rules, or it would count the savings that hurting
 * other orders could make anyway. */
static bool measure(struct enquiry *enquiry, GError **error)
{
    struct trial *trial = &enquiry->trial;
    struct yardstick *yardsticks = enquiry->yardsticks;
    if (!trial_measure(trial, &yardsticks[ANYTHING_GOES], error))
        return false;
    yardsticks[HURT_NO_ORDER] = yardsticks[ANYTHING_GOES];
    Entente__Submit *question = trial_question(trial, NULL, NULL);
    manners_impose(trial->arena, question, HURT_NO_ORDER, NULL);
    const Entente__Mediation *outcome = client_ask(trial->client, trial->arena, question, error);
    if (outcome)
        yardstick_of(outcome, &yardsticks[HURT_NO_ORDER]);
    yardsticks[BUY_NOTHING] = yardsticks[HURT_NO_ORDER];
    return outcome != NULL;
}

static Entente__Submit *order_question(struct enquiry *enquiry, enum manners manners, int64_t due,
                                       const char *column, int64_t value)
{
    struct trial *trial = &enquiry->trial;
    Entente__Submit *question = trial_question(
        trial, "orders",
        (const char *[]){"order", ENQUIRY, "product", enquiry->quote->product, "quantity",
                         enquiry->quote->quantity, "due", trial_cell(trial, due), column,
                         trial_cell(trial, value), NULL});
    manners_impose(trial->arena, question, manners, ENQUIRY);
    return question;
}

static int64_t delivery_in(const struct enquiry *enquiry, const Entente__Proposal *plan)
{
    int64_t date = enquiry->trial.settings.now;
    EACH (const Entente__Placement, placed, plan, placed)
        if (g_str_equal(placed->order, ENQUIRY))
            date = MAX(date, placed->end);
    return date;
}

/* Looks for a sooner plan than `soonest`. With `fits`, no other work may move. */
static const Entente__Mediation *hasten(struct enquiry *enquiry, enum manners manners, bool fits,
                                        GError **error)
{
    const struct trial *trial = &enquiry->trial;
    int64_t haste =
        MIN(HASTE * MIN(trial->settings.rate_per, LIMIT_WHOLE), LIMIT_DECIMAL / DECIMAL_ONE);
    Entente__Submit *question =
        order_question(enquiry, manners, trial->settings.now, "late_cost", haste);
    question->options->proposals = 1;
    if (fits) {
        question->restrictions[question->n_restrictions - 1]->all_steps = true;
        question->options->iterations = FITTING_ITERATIONS;
    }
    if (enquiry->soonest)
        question->witness = witness_of(trial->arena, enquiry->soonest, ENQUIRY);
    const Entente__Mediation *outcome = client_ask(trial->client, trial->arena, question, error);
    const Entente__Proposal *found = outcome && outcome->n_proposals ? outcome->proposals[0] : NULL;
    if (found &&
        (!enquiry->soonest || delivery_in(enquiry, found) < delivery_in(enquiry, enquiry->soonest)))
        enquiry->soonest = found;
    return outcome;
}

static void release_json(void *value)
{
    json_decref(value);
}

static bool is_for_enquiry(const Entente__Proposal *plan, const char *order)
{
    EACH (const Entente__Row, row, plan, created)
        if (g_strcmp0(row_message_cell(row, "order"), order) == 0)
            return true;
    return g_str_equal(order, ENQUIRY);
}

static json_t *offer_json(const struct offer *offer, const struct yardstick *yardstick,
                          const Entente__Mediation *outcome)
{
    const Entente__Proposal *plan = offer->plan;
    json_t *relaxations = json_array(), *conflict = json_array();
    json_int_t changed = 0;
    for (size_t i = 0; plan && i < plan->n_relaxations; i++)
        json_array_append_new(relaxations, message_json(plan->relaxations[i]));
    for (size_t i = 0; plan && i < plan->n_placed; i++)
        changed += !is_for_enquiry(plan, plan->placed[i]->order);
    EACH (const Entente__Clash, clash, outcome, conflict)
        json_array_append_new(conflict, message_json(clash));
    return json_pack("{sI so ss sI so so}", "date", (json_int_t)offer->date, "price",
                     plan ? amount_json(yardstick_price(yardstick, plan->cost)) : json_null(),
                     "status",
                     !plan || plan == outcome->proposals[0] ? outcome->status : "feasible",
                     "changed", changed, "relaxations", relaxations, "conflict", conflict);
}

/* The search begins with the witness, which may be NULL, so it cannot lose a date that it has met.
 */
static struct offer *offer_for(struct enquiry *enquiry, enum manners manners, int64_t date,
                               const Entente__Proposal *witness, GError **error)
{
    struct trial *trial = &enquiry->trial;
    const struct yardstick *yardstick = &enquiry->yardsticks[manners];
    Entente__Submit *question = order_question(enquiry, manners, date, "deadline", date);
    question->witness = witness ? witness_of(trial->arena, witness, ENQUIRY) : NULL;
    const Entente__Mediation *outcome = trial_ask(trial, trial->arena, yardstick, question, error);
    if (!outcome)
        return NULL;
    struct offer *offer = ARENA_ARRAY(trial->arena, struct offer, 1);
    *offer = (struct offer){date, manners, .plan = yardstick_repair(yardstick, outcome)};
    offer->added = offer->plan ? offer->plan->cost - outcome->cost_before : 0;
    offer->report = arena_own(trial->arena, offer_json(offer, yardstick, outcome), release_json);
    return offer;
}

static void add_obstacle(json_t *obstacles, const char *kind, const char *text)
{
    json_array_append_new(obstacles, json_pack("{ss ss}", "kind", kind, "text", text));
}

static void list_obstacles(const struct trial *trial, const Entente__Mediation *outcome,
                           json_t *obstacles)
{
    EACH (const char, agent, outcome, missing)
        add_obstacle(
            obstacles, "agent",
            arena_printf(trial->arena, "%s is down, so no work can be given to it", agent));
    if (client_must_decide(trial->client, trial->status))
        add_obstacle(obstacles, "mediation",
                     arena_printf(trial->arena,
                                  "mediation %" PRIu64 " is open: decide on its repair first",
                                  trial->status->mediation));
    EACH (const Entente__Clash, clash, outcome, conflict)
        add_obstacle(obstacles, clash->kind, clash->text);
    if (!json_array_size(obstacles))
        add_obstacle(obstacles, "search", "no plan was found in the time limit");
}

/* Purchases hurt no order, but are made only if the order cannot be done without them. The
 * search begins with the order in the plan's gaps, which hurts none for certain. */
static bool find_promise(struct enquiry *enquiry, GError **error)
{
    Quote *quote = enquiry->quote;
    const Entente__Mediation *outcome = hasten(enquiry, BUY_NOTHING, true, error);
    if (!outcome)
        return false;
    for (enum manners manners = BUY_NOTHING; manners < ANYTHING_GOES; manners++) {
        if (!(outcome = hasten(enquiry, manners, false, error)))
            return false;
        const Entente__Proposal *witness = enquiry->soonest;
        if (!witness)
            continue;
        struct offer *offer =
            offer_for(enquiry, manners, delivery_in(enquiry, witness), witness, error);
        if (!offer)
            return false;
        if (!offer->plan) /* the plan has changed meanwhile */
            continue;
        g_ptr_array_add(quote->offers, offer);
        json_object_set(quote->report, "promise", offer->report);
        quote->has_promise = true;
        return true;
    }
    list_obstacles(&enquiry->trial, outcome, json_object_get(quote->report, "obstacles"));
    return true;
}

static double price_of(const struct offer *offer)
{
    return json_number_value(json_object_get(offer->report, "price"));
}

/* A date is worth offering only if it is cheaper than every sooner one. The latest is first. */
static void add_if_worthwhile(GPtrArray *earlier, struct offer *offer)
{
    if (!offer->plan || (earlier->len && price_of(offer) >= price_of(earlier->pdata[0])))
        return;
    while (earlier->len && ((const struct offer *)earlier->pdata[0])->date >= offer->date)
        g_ptr_array_remove_index(earlier, 0);
    g_ptr_array_insert(earlier, 0, offer);
}

/* A date that is tried may lie in closed hours. The one that is offered is when the work ends. */
static struct offer *offer_by(struct enquiry *enquiry, int64_t date,
                              const Entente__Proposal *witness, GError **error)
{
    struct offer *offer = offer_for(enquiry, ANYTHING_GOES, date, witness, error);
    if (!offer || !offer->plan || delivery_in(enquiry, offer->plan) == date)
        return offer;
    uint64_t iterations = enquiry->trial.options.iterations;
    enquiry->trial.options.iterations = 1;
    offer =
        offer_for(enquiry, ANYTHING_GOES, delivery_in(enquiry, offer->plan), offer->plan, error);
    enquiry->trial.options.iterations = iterations;
    return offer;
}

static bool find_earlier(struct enquiry *enquiry, int dates, GError **error)
{
    Quote *quote = enquiry->quote;
    if (dates && !hasten(enquiry, ANYTHING_GOES, false, error))
        return false;
    const Entente__Proposal *witness = enquiry->soonest;
    if (!witness)
        return true;
    int64_t soonest = delivery_in(enquiry, witness);
    int64_t span =
        quote->has_promise ? ((const struct offer *)quote->offers->pdata[0])->date - soonest : 1;
    GPtrArray *earlier = arena_list(quote->arena);
    for (int64_t i = 0, count = MIN(dates, span); i < count; i++) {
        struct offer *offer = offer_by(enquiry, soonest + span * i / count, witness, error);
        if (!offer)
            return false;
        witness = offer->plan ? offer->plan : witness;
        add_if_worthwhile(earlier, offer);
    }
    EACH_IN (struct offer, offer, earlier) {
        g_ptr_array_add(quote->offers, offer);
        json_array_append(json_object_get(quote->report, "earlier"), offer->report);
    }
    return true;
}

/* It builds on the latest offer that is in time for it. */
static bool price_asked(struct enquiry *enquiry, GError **error)
{
    Quote *quote = enquiry->quote;
    const struct offer *met = NULL;
    EACH_IN (const struct offer, offer, quote->offers)
        met = !met && offer->date <= quote->asked ? offer : met;
    struct offer *offer = offer_for(enquiry, met ? MAX(met->manners, HURT_NO_ORDER) : ANYTHING_GOES,
                                    quote->asked, met ? met->plan : NULL, error);
    if (!offer)
        return false;
    g_ptr_array_add(quote->offers, offer);
    json_object_set(quote->report, "due", offer->report);
    return true;
}

static bool read_request(struct enquiry *enquiry, const struct quote_request *request,
                         GError **error)
{
    Quote *quote = enquiry->quote;
    struct settings settings =
        client_settings(enquiry->trial.client, enquiry->trial.status->settings);
    int64_t quantity = 0;
    if (!parse_value(&settings, COLUMN_DECIMAL, request->quantity, &quantity, error)) {
        g_prefix_error(error, "quantity: ");
        return false;
    }
    if (!quantity) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, "quantity: it must be more than 0");
        return false;
    }
    if (request->due && !parse_due(&settings, request->due, &quote->asked, error)) {
        g_prefix_error(error, "due: ");
        return false;
    }
    quote->product = arena_strdup(quote->arena, request->product);
    quote->quantity = arena_strdup(quote->arena, format_decimal(quantity).text);
    return true;
}

void quote_free(Quote *quote)
{
    arena_free(quote->arena);
}

Quote *quote_order(struct client *client, const struct quote_request *request, GError **error)
{
    Arena *arena = arena_new();
    g_autoptr(Quote) quote = ARENA_ARRAY(arena, Quote, 1);
    *quote = (Quote){arena, .asked = CG_NEVER, .offers = arena_list(arena)};
    struct enquiry enquiry = {
        .trial = {.client = client, .arena = arena, .options = request->options}, .quote = quote};
    if (!trial_begin(&enquiry.trial, error) || !read_request(&enquiry, request, error) ||
        !measure(&enquiry, error))
        return NULL;

    quote->revision = enquiry.trial.status->revision;
    quote->report = arena_own(arena, stamp_json(enquiry.trial.status), release_json);
    json_object_update_new(quote->report,
                           json_pack("{so so sn s[] s[]}", "product", text_json(quote->product),
                                     "quantity", amount_json(g_ascii_strtod(quote->quantity, NULL)),
                                     "promise", "earlier", "obstacles"));
    if (!find_promise(&enquiry, error) || !find_earlier(&enquiry, request->dates, error) ||
        (request->due && !price_asked(&enquiry, error)))
        return NULL;
    return g_steal_pointer(&quote);
}
