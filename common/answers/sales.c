/* For sales: each order's dates, by customer, and who must be called. */
#include "common/answers/making.h"
#include "common/base/error.h"
#include "common/model/job.h"

struct sale {
    const char *customer; /* or NULL */
    const Entente__Job *job;
    const Entente__Delivery *delivery; /* NULL if its date has never moved */
};

static int by_customer(const void *a, const void *b)
{
    const struct sale *x = a, *y = b;
    int order = g_strcmp0(x->customer, y->customer);
    return order ? order : (x->job->due > y->job->due) - (x->job->due < y->job->due);
}

/* When the floor says that its last work ended, or CG_NEVER. */
static int64_t actual_end(const Entente__Job *job)
{
    int64_t end = job_delivery(job);
    EACH (const Entente__Booking, booking, job, bookings)
        if (booking->end == end && !booking->end_reported)
            return CG_NEVER;
    return end;
}

static const char *state_of(const Entente__Job *job, int64_t now)
{
    if (job->done || job->cancelled || job->held)
        return job->done ? "done" : job->cancelled ? "cancelled" : "held";
    if (job_delivery(job) == CG_NEVER)
        return "unplanned";
    g_autoptr(Arena) arena = arena_new();
    const struct job *read = job_from_message(arena, job);
    bool begun = false, open = false;
    JOB_FOREACH (booking, read) {
        begun |= booking_started(booking, now);
        open |= booking_is_open(booking, now);
    }
    if (open)
        return begun ? "running" : "planned";
    return actual_end(job) < CG_NEVER ? "finished" : "assumed finished";
}

static bool is_dropped(const Entente__Job *job)
{
    return job->cancelled && !job->done;
}

static int64_t first_promised(const struct sale *sale)
{
    if (sale->delivery)
        return sale->delivery->dates[0]->date;
    return sale->job->due < CG_NEVER ? sale->job->due + sale->job->agreed_late
                                     : job_delivery(sale->job);
}

static const char *reason_for(const struct sale *sale, int64_t late)
{
    const Entente__Job *job = sale->job;
    if (late > job->agreed_late)
        return actual_end(job) < CG_NEVER
                   ? "it ended later than was planned"
                   : "news has delayed it, and no repair has been accepted yet";
    if (sale->delivery && *sale->delivery->reason && (late || is_dropped(job) || job->held))
        return sale->delivery->reason;
    return late ? "it was late in the first plan" : "";
}

static void add_order(const struct answering *answering, const struct sale *sale)
{
    const Entente__Job *job = sale->job;
    const char *state = state_of(job, answering->settings.now);
    int64_t end = is_dropped(job) ? CG_NEVER : job_delivery(job);
    int64_t late = end < CG_NEVER ? MAX(end - job->due, 0) : 0;
    answer_add(
        answering, "orders",
        json_pack("{so so so so ss so so so so so so}", "customer", text_json(lent(sale->customer)),
                  "order", text_json(job->order), "product", text_json(job->product), "quantity",
                  amount_json((double)job->quantity / DECIMAL_ONE), "state", state, "due",
                  time_json(job->due), "first_promised", time_json(first_promised(sale)), "planned",
                  time_json(end), "actual", time_json(is_dropped(job) ? CG_NEVER : actual_end(job)),
                  "late", time_json(late ? late : CG_NEVER), "reason",
                  text_json(reason_for(sale, late))));
}

/* A date that moves with the due date was moved by the customer. */
static void add_call(const struct answering *answering, const struct sale *sale)
{
    const Entente__Delivery *delivery = sale->delivery;
    const Entente__Delivery__Date *was = delivery->dates[0],
                                  *now = delivery->dates[delivery->n_dates - 1];
    EACH (const Entente__Delivery__Date, date, delivery, dates)
        was = date->plan_version <= answering->since ? date : was;
    if (was->date == now->date || (!was->late && !now->late))
        return;
    const char *news = now->date == CG_NEVER   ? (sale->job->held ? "held" : "declined")
                       : !now->late            ? "on time again"
                       : now->date > was->date ? "later"
                                               : "less late";
    answer_add(answering, "calls",
               json_pack("{so so ss so so so}", "customer", text_json(lent(sale->customer)),
                         "order", text_json(sale->job->order), "news", news, "was",
                         time_json(was->date), "now", time_json(now->date), "reason",
                         text_json(now->late ? delivery->reason : "")));
}

/* An order that makes a part for no customer is the plant's own. */
static bool make(const struct answering *answering, GError **error)
{
    Entente__GetChronicle *request = NEW(answering->arena, get_chronicle);
    request->deliveries = true;
    if (answering->since > answering->plan->plan_version) {
        g_set_error(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT,
                    "since: that plan version is yet to come");
        return false;
    }
    const struct scenario *held = answer_tables(answering, TABLE_BIT(TABLE_ORDERS), error);
    const Entente__Chronicle *chronicle =
        held ? client_ask(answering->client, answering->arena, request, error) : NULL;
    if (!chronicle)
        return false;
    GHashTable *deliveries = arena_name_map(answering->arena);
    EACH (Entente__Delivery, delivery, chronicle, deliveries)
        g_hash_table_insert(deliveries, lent(name_intern(delivery->order)), delivery);
    GArray *sales = arena_vector(answering->arena, sizeof(struct sale));
    EACH (const Entente__Job, job, answering->plan, jobs) {
        const struct row *row = table_get(held->tables[TABLE_ORDERS], job->order);
        struct sale sale = {row ? row_text(row, ORDERS_CUSTOMER) : NULL, job,
                            g_hash_table_lookup(deliveries, name_intern(job->order))};
        if (row && (sale.customer || !*job->makes) &&
            (!answering->only || name_same(answering->only, sale.customer)))
            g_array_append_val(sales, sale);
    }
    if (answering->only && !sales->len)
        return answer_refuse_only(answering, &sales_answer, error);
    g_array_sort(sales, by_customer);
    EACH_ELEMENT (const struct sale, sale, sales) {
        add_order(answering, sale);
        if (sale->delivery)
            add_call(answering, sale);
    }
    return true;
}

const struct answer sales_answer = {
    .name = "sales",
    .only = "customer",
    .compares = true,
    .looks_back = true,
    .make = make,
    .sheets = (const struct sheet[]){{"orders", "Orders, by customer", "There are no orders.",
                                      (const struct field[]){{"customer", FIELD_TEXT},
                                                             {"order", FIELD_TEXT},
                                                             {"product", FIELD_TEXT},
                                                             {"quantity", FIELD_NUMBER},
                                                             {"state", FIELD_TEXT},
                                                             {"due", FIELD_TIME},
                                                             {"first_promised", FIELD_TIME},
                                                             {"planned", FIELD_TIME},
                                                             {"actual", FIELD_TIME},
                                                             {"late", FIELD_DURATION},
                                                             {"reason", FIELD_TEXT},
                                                             {0}}},
                                     {"calls", "Who must be called", "No customer need be called.",
                                      (const struct field[]){{"customer", FIELD_TEXT},
                                                             {"order", FIELD_TEXT},
                                                             {"news", FIELD_TEXT},
                                                             {"was", FIELD_TIME},
                                                             {"now", FIELD_TIME},
                                                             {"reason", FIELD_TEXT},
                                                             {0}}},
                                     {0}},
};
