/* For purchasing: each material's stock over time, by the resource manager's own rules. */
#include "common/kinds/resources/stock.h"
#include "common/answers/making.h"
#include "common/kinds/resources/list.h"

/* What comes or goes, and the level that it leaves. Quantities are in 1 / 10^8. */
struct movement {
    cg_time time; /* CG_NEVER for work that is not planned */
    const char *kind, *subject;
    cg_price quantity, level;
};

struct stocktaking {
    struct stocks *stocks;
    GHashTable *unplanned; /* a list of struct move for each material */
};

static json_t *quantity_json(cg_price quantity)
{
    return amount_json((double)quantity / DECIMAL_ONE / DECIMAL_ONE);
}

static void take_move(void *context, const struct move *move)
{
    const struct stocktaking *taking = context;
    Arena *arena = taking->stocks->arena;
    stocks_open(taking->stocks, move->material);
    stocks_take_outside(taking->stocks, move);
    if (move->settled || move->time < CG_NEVER)
        return;
    if (!g_hash_table_contains(taking->unplanned, move->material))
        g_hash_table_insert(taking->unplanned, lent(move->material), arena_list(arena));
    g_ptr_array_add(g_hash_table_lookup(taking->unplanned, move->material),
                    ARENA_COPY(arena, move, 1));
}

static void add_move(GArray *movements, const struct move *move)
{
    g_array_append_vals(movements,
                        &(struct movement){move->time, move->quantity < 0 ? "drawn" : "made",
                                           move->order, move->quantity, 0},
                        1);
}

/* At one time, what comes in is first. */
static int by_time(const void *a, const void *b)
{
    const struct movement *x = a, *y = b;
    return x->time != y->time ? (x->time < y->time ? -1 : 1)
                              : (x->quantity < 0) - (y->quantity < 0);
}

/* The first is what is on hand. */
static GArray *movements_of(const struct stocktaking *taking, const struct stock *stock,
                            cg_time now)
{
    GArray *movements = arena_vector(taking->stocks->arena, sizeof(struct movement));
    struct movement on_hand = {now, "on hand", "", stock->settled, 0};
    EACH_IN (const struct row, supply, stock->supplies) {
        struct movement arrival = {row_number(supply, SUPPLIES_ARRIVAL), "supply",
                                   row_text(supply, SUPPLIES_SUPPLY),
                                   stock_quantity(row_number(supply, SUPPLIES_QUANTITY)), 0};
        if (arrival.time <= now)
            on_hand.quantity += arrival.quantity;
        else if (arrival.time < CG_NEVER)
            g_array_append_val(movements, arrival);
    }
    EACH_ELEMENT (const struct move, move, stock->moves)
        add_move(movements, move);
    const GPtrArray *unplanned = g_hash_table_lookup(taking->unplanned, stock->material);
    for (guint i = 0; unplanned && i < unplanned->len; i++)
        add_move(movements, unplanned->pdata[i]);
    g_array_sort(movements, by_time);
    g_array_prepend_val(movements, on_hand);
    cg_price level = 0;
    EACH_ELEMENT (struct movement, movement, movements)
        movement->level = level += movement->quantity;
    return movements;
}

/* The first draw that would be short without a supply, or NULL. */
static const struct movement *first_to_need(const struct movement *supply,
                                            const struct movement *end)
{
    for (const struct movement *later = supply + 1; later < end; later++)
        if (later->quantity < 0 && later->level < supply->quantity)
            return later;
    return NULL;
}

static void add_movements(const struct answering *answering, const char *material,
                          const GArray *movements)
{
    const struct movement *end = &g_array_index(movements, struct movement, movements->len);
    EACH_ELEMENT (const struct movement, at, movements) {
        const struct movement *need =
            g_str_equal(at->kind, "supply") ? first_to_need(at, end) : NULL;
        answer_add(answering, "movements",
                   json_pack("{so so ss so so so so so}", "material", text_json(material), "time",
                             time_json(at->time), "kind", at->kind, "subject",
                             text_json(at->subject), "quantity", quantity_json(at->quantity),
                             "level", quantity_json(at->level), "needed_by",
                             time_json(need ? need->time : CG_NEVER), "needed_for",
                             text_json(need ? need->subject : "")));
    }
}

static void add_shortages(const struct answering *answering, const char *material,
                          const GArray *movements)
{
    const struct movement *at = &g_array_index(movements, struct movement, 0),
                          *end = at + movements->len;
    while (at < end) {
        const struct movement *first = at;
        struct name_set *orders = name_set_new(answering->arena);
        json_t *hit = json_array();
        cg_price lack = 0;
        for (; at < end && at->level < 0; at++) {
            lack = MAX(lack, -at->level);
            if (at->quantity < 0 && name_set_add(orders, name_from(at->subject)))
                json_array_append_new(hit, text_json(at->subject));
        }
        if (lack)
            answer_add(answering, "shortages",
                       json_pack("{so so so so sO}", "material", text_json(material), "from",
                                 time_json(first->time), "until",
                                 time_json(at < end ? at->time : CG_NEVER), "short",
                                 quantity_json(lack), "orders", hit));
        json_decref(hit);
        at += at < end;
    }
}

static void add_summary(const struct answering *answering, const char *material,
                        const GArray *movements)
{
    const struct movement *first = &g_array_index(movements, struct movement, 0), *lowest = first;
    cg_price coming = 0, wanted = 0;
    for (const struct movement *at = first + 1; at < first + movements->len; at++) {
        *(at->quantity < 0 ? &wanted : &coming) += ABS(at->quantity);
        lowest = at->level < lowest->level ? at : lowest;
    }
    answer_add(answering, "stocks",
               json_pack("{so so so so so so so}", "material", text_json(material), "on_hand",
                         quantity_json(first->level), "coming", quantity_json(coming), "wanted",
                         quantity_json(wanted), "left",
                         quantity_json(first->level + coming - wanted), "lowest",
                         quantity_json(lowest->level), "lowest_at", time_json(lowest->time)));
}

static int by_material(const void *a, const void *b)
{
    return strcmp((*(const struct stock *const *)a)->material,
                  (*(const struct stock *const *)b)->material);
}

static bool make(const struct answering *answering, GError **error)
{
    Arena *arena = answering->arena;
    const struct scenario *held =
        answer_tables(answering, tables_of_owner(OWNED_BY_RESOURCES), error);
    if (!held)
        return false;
    struct stocktaking taking = {stocks_new(arena, held), arena_name_map(arena)};
    TABLE_FOREACH (supply, held->tables[TABLE_SUPPLIES])
        stocks_open(taking.stocks, row_text(supply, SUPPLIES_MATERIAL));
    TABLE_FOREACH (need, held->tables[TABLE_MATERIALS])
        stocks_open(taking.stocks, row_text(need, MATERIALS_MATERIAL));
    struct compiler *compiler = compiler_new(arena, resources_kinds, held, false);
    EACH (const Entente__Job, job, answering->plan, jobs)
        moves_of_job(compiler, job_from_message(arena, job), take_move, &taking);
    stocks_count(taking.stocks);
    if (answering->only && !g_hash_table_contains(taking.stocks->by_material, answering->only))
        return answer_refuse_only(answering, &stock_answer, error);

    g_ptr_array_sort(taking.stocks->list, by_material);
    EACH_IN (const struct stock, stock, taking.stocks->list) {
        if (answering->only && !name_same(answering->only, stock->material))
            continue;
        const GArray *movements = movements_of(&taking, stock, held->settings.now);
        add_summary(answering, stock->material, movements);
        add_shortages(answering, stock->material, movements);
        add_movements(answering, stock->material, movements);
    }
    return true;
}

const struct answer stock_answer = {
    .name = "stock",
    .only = "material",
    .looks_back = true,
    .make = make,
    .sheets = (const struct sheet[]){{"movements", "Stock over time", "There are no materials.",
                                      (const struct field[]){{"material", FIELD_TEXT},
                                                             {"time", FIELD_TIME},
                                                             {"kind", FIELD_TEXT},
                                                             {"subject", FIELD_TEXT},
                                                             {"quantity", FIELD_NUMBER},
                                                             {"level", FIELD_NUMBER},
                                                             {"needed_by", FIELD_TIME},
                                                             {"needed_for", FIELD_TEXT},
                                                             {0}}},
                                     {"stocks", "By material", NULL,
                                      (const struct field[]){{"material", FIELD_TEXT},
                                                             {"on_hand", FIELD_NUMBER},
                                                             {"coming", FIELD_NUMBER},
                                                             {"wanted", FIELD_NUMBER},
                                                             {"left", FIELD_NUMBER},
                                                             {"lowest", FIELD_NUMBER},
                                                             {"lowest_at", FIELD_TIME},
                                                             {0}}},
                                     {"shortages", "Shortages", "Nothing is short.",
                                      (const struct field[]){{"material", FIELD_TEXT},
                                                             {"from", FIELD_TIME},
                                                             {"until", FIELD_TIME},
                                                             {"short", FIELD_NUMBER},
                                                             {"orders", FIELD_NAMES},
                                                             {0}}},
                                     {0}},
};
