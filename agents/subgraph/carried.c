#include "agents/subgraph/carried.h"

#include <string.h>

#include "common/model/cost.h"
#include "common/tables/name.h"

struct amount {
    cg_price quantity;
    cg_time time;
};

struct carried {
    GHashTable *by_material; /* of arrays of struct amount */
    GHashTable *numbers;     /* as `archived_work` in struct stocks */
};

struct carried *carried_new(void)
{
    struct carried *carried = g_new(struct carried, 1);
    carried->by_material = name_map_new((GDestroyNotify)g_array_unref);
    carried->numbers = name_map_new(NULL);
    return carried;
}

void carried_free(struct carried *carried)
{
    g_hash_table_unref(carried->by_material);
    g_hash_table_unref(carried->numbers);
    g_free(carried);
}

static void note_number(struct carried *carried, const char *order)
{
    const char *hyphen = strrchr(order, '-');
    guint64 number;
    if (!g_str_has_prefix(order, WORK_ORDER_PREFIX) ||
        !g_ascii_string_to_unsigned(hyphen + 1, 10, 1, G_MAXINT, &number, NULL))
        return;
    g_autofree char *text = g_strndup(order, (size_t)(hyphen - order));
    const char *series = name_intern(text);
    if (number > GPOINTER_TO_UINT(g_hash_table_lookup(carried->numbers, series)))
        g_hash_table_insert(carried->numbers, lent(series), GUINT_TO_POINTER((unsigned)number));
}

void carried_add(struct carried *carried, const Entente__Prepare *vote)
{
    EACH (const char, order, vote, archived)
        note_number(carried, order);
    EACH (const Entente__Carried, move, vote, carried) {
        const char *material = name_intern(move->material);
        GArray *amounts = g_hash_table_lookup(carried->by_material, material);
        if (!amounts) {
            amounts = g_array_new(FALSE, FALSE, sizeof(struct amount));
            g_hash_table_insert(carried->by_material, lent(material), amounts);
        }
        cg_price quantity = exact_from_message(move->quantity);
        g_array_append_vals(amounts,
                            &(struct amount){move->made ? quantity : -quantity, move->time}, 1);
    }
}

Entente__Carried *carried_message(Arena *arena, const struct move *move)
{
    Entente__Carried *message = NEW(arena, carried);
    message->material = lent(move->material);
    message->time = move->time;
    message->made = move->quantity >= 0;
    message->quantity = exact_to_message(arena, ABS(move->quantity));
    return message;
}

static struct move move_of(const char *material, const struct amount *amount)
{
    return (struct move){.order = name_intern("finished work"),
                         .material = material,
                         .quantity = amount->quantity,
                         .time = amount->time,
                         .settled = true};
}

void carried_enter(const struct carried *carried, struct stocks *stocks)
{
    stocks->archived_work = carried->numbers;
    EACH_IN (const struct stock, stock, stocks->list) {
        const GArray *amounts = g_hash_table_lookup(carried->by_material, stock->material);
        struct move move = move_of(stock->material, &(struct amount){0});
        for (guint i = 0; amounts && i < amounts->len; i++) {
            move.quantity = g_array_index(amounts, struct amount, i).quantity;
            move.time = g_array_index(amounts, struct amount, i).time;
            stocks_take_outside(stocks, &move);
        }
    }
}

Entente__Prepare *carried_sum_up(struct carried *carried, Arena *arena,
                                 const struct scenario *scenario)
{
    Entente__Prepare *all = NEW(arena, prepare);
    GHashTableIter entries;
    void *material, *value;
    g_hash_table_iter_init(&entries, carried->numbers);
    for (void *series; g_hash_table_iter_next(&entries, &series, &value);)
        APPEND(arena, all, archived,
               arena_printf(arena, "%s-%u", (char *)series, GPOINTER_TO_UINT(value)));
    g_hash_table_iter_init(&entries, carried->by_material);
    while (g_hash_table_iter_next(&entries, &material, &value)) {
        GArray *amounts = value;
        cg_time counted = stock_last_count(scenario, material);
        for (guint i = amounts->len; i-- > 0;) {
            struct move move = move_of(material, &g_array_index(amounts, struct amount, i));
            if (move.time < counted && counted <= scenario->settings.now)
                g_array_remove_index_fast(amounts, i);
            else
                APPEND(arena, all, carried, carried_message(arena, &move));
        }
    }
    return all;
}
