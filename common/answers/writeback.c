/* For the ERP: what it must be told since a plan version. */
#include "common/answers/making.h"
#include "common/model/rows.h"

static const char *news_of(const Entente__Decision *decision)
{
    const Entente__Row *change = decision->change;
    bool is_new = decision->inverse->deletes;
    switch (table_named(change->table)) {
    case TABLE_ORDERS:
        if (is_new)
            return row_message_cell(change, "lot_of") ? "lot" : "work order";
        return row_message_cell(change, "quantity") ? "quantity" : "declined";
    case TABLE_SUPPLIES:
        return !is_new ? "rush" : row_message_cell(change, "count") ? "count" : "purchase";
    case TABLE_MAINTENANCE:
        return "waived";
    default:
        return change->table;
    }
}

static json_t *number_in(const Entente__Row *change, const char *column)
{
    const char *text = row_message_cell(change, column);
    return text && g_ascii_isdigit(*text) ? amount_json(g_ascii_strtod(text, NULL)) : json_null();
}

static void add_decision(const struct answering *answering, const Entente__Decision *decision)
{
    const Entente__Row *change = decision->change;
    if (!change || !decision->inverse || !change->n_cells)
        return;
    const char *product = row_message_cell(change, "product");
    answer_add(answering, decision->plan_version > answering->since ? "decisions" : "earlier",
               json_pack("{so so so so so so sI so}", "news", text_json(news_of(decision)), "table",
                         text_json(change->table), "name", text_json(change->cells[1]), "item",
                         text_json(lent(product ? product : row_message_cell(change, "material"))),
                         "quantity", number_in(change, "quantity"), "arrival",
                         number_in(change, "arrival"), "plan_version",
                         (json_int_t)decision->plan_version, "change", message_json(change)));
}

static const Entente__Placement *as_it_was(const GPtrArray *before, int64_t step)
{
    EACH_IN (const Entente__Placement, placement, before)
        if (placement->step == step)
            return placement;
    return NULL;
}

static void add_work(const struct answering *answering, const Entente__Job *job,
                     const GPtrArray *before)
{
    int64_t start = CG_NEVER, was = -1;
    EACH_IN (const Entente__Placement, placement, before)
        was = *placement->resource ? MAX(was, placement->end) : was;
    EACH (const Entente__Booking, booking, job, bookings) {
        start = MIN(start, booking->start);
        if (!as_it_was(before, booking->step))
            was = MAX(was, booking->end);
        else
            answer_add(answering, "work",
                       json_pack("{so sI so so so}", "order", text_json(job->order), "step",
                                 (json_int_t)booking->step, "resource",
                                 text_json(booking->resource), "start", time_json(booking->start),
                                 "end", time_json(booking->end)));
    }
    int64_t end = job->held || (job->cancelled && !job->done) ? CG_NEVER : job_delivery(job);
    if (end != was)
        answer_add(answering, "dates",
                   json_pack("{so so so so so}", "order", text_json(job->order), "start",
                             time_json(start), "end", time_json(end), "was",
                             time_json(was < 0 ? CG_NEVER : was), "due", time_json(job->due)));
}

static bool make(const struct answering *answering, GError **error)
{
    Arena *arena = answering->arena;
    Entente__GetChronicle *request = NEW(arena, get_chronicle);
    request->has_since = true;
    request->since = answering->since;
    const Entente__Chronicle *chronicle = client_ask(answering->client, arena, request, error);
    const Entente__Decisions *decisions =
        chronicle ? client_decisions(answering->client, arena, error) : NULL;
    if (!decisions)
        return false;
    EACH (const Entente__Decision, decision, decisions, decisions)
        add_decision(answering, decision);

    GHashTable *changed = arena_name_map(arena);
    EACH (Entente__Placement, before, chronicle, before) {
        char *order = lent(name_intern(before->order));
        if (!g_hash_table_contains(changed, order))
            g_hash_table_insert(changed, order, arena_list(arena));
        g_ptr_array_add(g_hash_table_lookup(changed, order), before);
    }
    EACH (const Entente__Job, job, answering->plan, jobs)
        if (g_hash_table_contains(changed, name_intern(job->order)))
            add_work(answering, job, g_hash_table_lookup(changed, name_intern(job->order)));
    return true;
}

static const struct field decision_fields[] = {
    {"news", FIELD_TEXT},           {"table", FIELD_TEXT},
    {"name", FIELD_TEXT},           {"item", FIELD_TEXT},
    {"quantity", FIELD_NUMBER},     {"arrival", FIELD_TIME},
    {"plan_version", FIELD_NUMBER}, {0}};

const struct answer writeback_answer = {
    .name = "writeback",
    .compares = true,
    .make = make,
    .sheets = (const struct sheet[]){{"decisions", "Decisions to enter",
                                      "No decision is to be entered.", decision_fields},
                                     {"earlier", "Earlier decisions that no export has shown",
                                      "No earlier decision waits to be entered.", decision_fields},
                                     {"dates", "Orders with new dates", "No order has a new date.",
                                      (const struct field[]){{"order", FIELD_TEXT},
                                                             {"start", FIELD_TIME},
                                                             {"end", FIELD_TIME},
                                                             {"was", FIELD_TIME},
                                                             {"due", FIELD_TIME},
                                                             {0}}},
                                     {"work", "Steps with new places", "No step has moved.",
                                      (const struct field[]){{"order", FIELD_TEXT},
                                                             {"step", FIELD_NUMBER},
                                                             {"resource", FIELD_TEXT},
                                                             {"start", FIELD_TIME},
                                                             {"end", FIELD_TIME},
                                                             {0}}},
                                     {0}},
};
