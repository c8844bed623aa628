/* A decision outlasts an export that still shows the value from before it, and a row that was made
 * here cannot leave an export before one has had it. */
#include "common/erp/rules.h"
#include "common/model/each.h"

struct decided {
    uint64_t number;
    const struct event *change, *inverse;
    bool behind; /* the export is */
};

static bool shows_value_of(const struct event *event, const struct event *inverse, int column)
{
    return column_holds_text(&table_spec(event->table)->columns[column])
               ? row_same_cell(event->row, inverse->row, column)
               : row_number(event->row, column) == row_number(inverse->row, column);
}

/* False if nothing is left of the difference. */
static bool defend(struct decided *decided, struct event *event)
{
    if (decided->inverse->deletes || event->deletes) {
        decided->behind |= event->deletes && decided->inverse->deletes;
        return !decided->behind;
    }
    column_set stale = 0, said = cells_set_by(event);
    for (int column = -1;
         (column = g_bit_nth_lsf(said & cells_set_by(decided->inverse), column)) >= 0;)
        stale |= shows_value_of(event, decided->inverse, column) ? COLUMN_BIT(column) : 0;
    if (decided->change->deletes) {
        decided->behind = stale == (said & cells_set_by(decided->inverse));
        return !decided->behind;
    }
    for (int column = -1; (column = g_bit_nth_lsf(stale, column)) >= 0;)
        leave_cell(event, column);
    decided->behind |= stale != 0;
    return says_anything(event);
}

static bool is_entered(const struct reconciliation *r, const struct decided *decided)
{
    const struct event *change = decided->change;
    if (decided->behind || !(r->tables & TABLE_BIT(change->table)))
        return false;
    bool listed = table_find(r->export->tables[change->table], change->row) != NULL;
    return change->deletes ? !listed
                           : listed && (decided->inverse->deletes ||
                                        cells_set_by(change) & ~r->export->unsaid[change->table]);
}

static GArray *read_decisions(const struct reconciliation *r)
{
    g_autoptr(Problems) ignored = problems_new();
    GArray *all = arena_vector(r->arena, sizeof(struct decided));
    EACH (const Entente__Decision, decision, r->decisions, decisions) {
        Entente__Row *const both[] = {decision->change, decision->inverse};
        const GPtrArray *events =
            both[0] && both[1] ? events_from_messages(r->arena, NULL, both, 2, ignored) : NULL;
        if (events)
            g_array_append_vals(
                all, &(struct decided){decision->number, events->pdata[0], events->pdata[1], false},
                1);
    }
    return all;
}

void keep_decisions(struct reconciliation *r)
{
    GArray *all = read_decisions(r);
    const GPtrArray *before = r->events;
    r->events = arena_list(r->arena);
    EACH_IN (struct event, event, before) {
        bool stays = true;
        EACH_ELEMENT (struct decided, decided, all)
            if (decided->change->table == event->table &&
                row_same_key(decided->change->row, event->row))
                stays &= defend(decided, event);
        if (stays)
            g_ptr_array_add(r->events, event);
    }
    EACH_ELEMENT (const struct decided, decided, all) {
        g_autofree char *words = event_describe(decided->change, &r->present->settings, false);
        if (is_entered(r, decided))
            APPEND(r->arena, r->submit, entered, decided->number);
        else if (decided->behind)
            warn_planner(r, "still to be entered in the ERP: %s", words);
    }
}
