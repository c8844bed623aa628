/* Finished orders leave for the archive: their rows stay with their owner, out of its memory. */
#include "agents/shell/shell.h"

static const char space[] = STORE_PAST "orders";

static const struct row *order_row(const struct agent *agent, const char *order)
{
    return agent->knowledge.role->owner == OWNED_BY_ORDERS
               ? table_get(table_of(&agent->knowledge, TABLE_ORDERS), name_intern(order))
               : NULL;
}

struct release {
    Arena *arena;
    Entente__Prepare *prepare;
};

static void carry(void *self, const struct move *move)
{
    struct release *release = self;
    if (move->time < CG_NEVER)
        APPEND(release->arena, release->prepare, carried, carried_message(release->arena, move));
}

const Entente__Prepare *finished_spell_out(const struct agent *agent, Arena *arena,
                                           const Entente__Prepare *prepare)
{
    struct release release = {arena, ARENA_COPY(arena, prepare, 1)};
    release.prepare->n_carried = release.prepare->n_changes = 0;
    EACH (char, order, prepare, archived) {
        ledger_moves_of(agent->knowledge.ledger, name_intern(order), prepare->settings->now, carry,
                        &release);
        if (!order_row(agent, order))
            continue;
        Entente__Row *deletion = ADD(arena, release.prepare, changes, row);
        deletion->table = lent(table_spec(TABLE_ORDERS)->name);
        deletion->deletes = true;
        APPEND(arena, deletion, cells, lent(table_spec(TABLE_ORDERS)->columns[ORDERS_ORDER].name));
        APPEND(arena, deletion, cells, order);
    }
    return release.prepare;
}

void finished_write(const struct agent *agent, const Entente__Prepare *prepare)
{
    g_autoptr(Arena) arena = arena_new();
    EACH (const char, order, prepare, archived)
        if (order_row(agent, order))
            message_store(agent->host->store, space, name_identity(name_intern(order)),
                          row_to_message(arena, order_row(agent, order)));
}

struct reading {
    const struct agent *agent;
    Arena *arena;
    Entente__Answer *answer;
};

/* The row of a vote that was not committed is still among the live ones. */
static bool read_order(void *self, const char *key, const uint8_t *value, size_t size,
                       GError **error G_GNUC_UNUSED)
{
    const struct reading *reading = self;
    Entente__Row *row = message_unpack(reading->arena, &entente__row__descriptor, value, size);
    if (row && !order_row(reading->agent, key))
        APPEND(reading->arena, reading->answer, rows, row);
    return true;
}

bool finished_add_rows(const struct agent *agent, Arena *arena, Entente__Answer *answer,
                       GError **error)
{
    return store_each(agent->host->store, space, read_order,
                      &(struct reading){agent, arena, answer}, error);
}
