/* What the directory can do for a change that states its intent, before any owner is asked. */
#include "mediator/intake/intake.h"

static bool lacks_a_name(const Entente__Row *row)
{
    return row->intent == ENTENTE__ROW__INTENT__CREATE && !row->deletes &&
           table_named(row->table) == TABLE_OUTAGES && !row_message_cell(row, "outage");
}

static bool has_event_for(const GPtrArray *events, guint count, enum table_id table,
                          const char *name)
{
    EACH_OF (const struct event, event, events->pdata, count)
        if (event->table == table && name_same(row_text(event->row, 0), name))
            return true;
    return false;
}

/* "saw down", then "saw down 2". */
static const char *free_name(const struct inquiry *inquiry, const char *resource,
                             const struct name_set *given)
{
    const GPtrArray *earlier = inquiry->change.events;
    const char *stem = arena_printf(inquiry->arena, "%s down", resource ? resource : "resource");
    const char *name = name_intern(stem);
    for (int i = 2; inquiry_holder(inquiry, LISTED_OUTAGES, name) ||
                    inquiry_holder(inquiry, LISTED_HOLIDAYS, name) || name_set_has(given, name) ||
                    has_event_for(earlier, earlier->len, TABLE_OUTAGES, name);
         i++)
        name = name_intern(arena_printf(inquiry->arena, "%s %d", stem, i));
    return name;
}

Entente__Row **intent_name_outages(struct inquiry *inquiry, const Entente__Submit *submit)
{
    Arena *arena = inquiry->arena;
    Entente__Row **rows = ARENA_ARRAY(arena, Entente__Row *, submit->n_changes + 1);
    struct name_set *given = name_set_new(arena);
    for (size_t i = 0; i < submit->n_changes; i++) {
        const Entente__Row *row = rows[i] = submit->changes[i];
        if (!lacks_a_name(row))
            continue;
        const char *name = free_name(inquiry, row_message_cell(row, "resource"), given);
        name_set_add(given, name);
        Entente__Row *named = rows[i] = arena_copy(arena, row, sizeof *row);
        named->n_cells = 0;
        named->cells = NULL;
        APPEND(arena, named, cells, lent(table_spec(TABLE_OUTAGES)->columns[0].name));
        APPEND(arena, named, cells, lent(name));
        for (size_t cell = 0; cell < row->n_cells; cell++)
            if (column_named(TABLE_OUTAGES, row->cells[cell - cell % 2]) != OUTAGES_OUTAGE)
                APPEND(arena, named, cells, row->cells[cell]);
    }
    return rows;
}

void intent_check_listed(const struct inquiry *inquiry, struct problems *problems)
{
    static const enum table_id tables[LISTINGS] = {[LISTED_RESOURCES] = TABLE_RESOURCES,
                                                   [LISTED_OUTAGES] = TABLE_OUTAGES,
                                                   [LISTED_OVERTIME] = TABLE_OVERTIME};
    const GPtrArray *events = inquiry->change.events;
    for (guint i = 0; i < events->len; i++) {
        const struct event *event = events->pdata[i];
        for (enum listing listing = 0; event->intent == INTENT_CHANGE && listing < LISTED_HOLIDAYS;
             listing++) {
            const char *name = event->table == tables[listing] ? row_text(event->row, 0) : NULL;
            if (name && !inquiry_holder(inquiry, listing, name) &&
                !inquiry_holder(inquiry, LISTED_HOLIDAYS, name) &&
                !has_event_for(events, i, event->table, name))
                problems_error(problems, place_of(event->row, 0),
                               "nothing to change: there is no row \"%s\" in %s", name,
                               table_spec(event->table)->name);
        }
    }
}
