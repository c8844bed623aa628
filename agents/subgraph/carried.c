#include "agents/subgraph/carried.h"

#include "common/model/cost.h"
#include "common/tables/name.h"

struct amount {
    cg_price quantity;
    cg_time time;
};

struct carried {
    GHashTable *by_material; /* of arrays of struct amount */
};

struct carried *carried_new(void)
{
    struct carried *carried = g_new(struct carried, 1);
    carried->by_material = name_map_new((GDestroyNotify)g_array_unref);
    return carried;
}

void carried_free(struct carried *carried)
{
    g_hash_table_unref(carried->by_material);
    g_free(carried);
}

void carried_add(struct carried *carried, Entente__Carried *const *moves, size_t count)
{
    EACH_OF (const Entente__Carried, move, moves, count) {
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

void carried_each(const struct carried *carried, const char *material, move_visitor *visit,
                  void *context)
{
    const GArray *amounts = g_hash_table_lookup(carried->by_material, material);
    if (!amounts)
        return;
    struct move move = move_of(material, &(struct amount){0});
    EACH_ELEMENT (const struct amount, amount, amounts) {
        move.quantity = amount->quantity;
        move.time = amount->time;
        visit(context, &move);
    }
}

Entente__Prepare *carried_sum_up(struct carried *carried, Arena *arena,
                                 const struct scenario *scenario)
{
    Entente__Prepare *all = NEW(arena, prepare);
    GHashTableIter entries;
    void *material, *value;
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
