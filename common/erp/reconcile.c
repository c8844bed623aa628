#include "common/erp/rules.h"
#include "common/model/each.h"
#include "common/tables/format.h"

enum { MOST_WARNINGS = 30 };

/* Those that the rule adds are not held to it. */
void apply_rule(struct reconciliation *r, erp_rule *rule)
{
    GPtrArray *before = r->events;
    r->events = arena_list(r->arena);
    EACH_IN (struct event, event, before)
        if (rule(r, event))
            g_ptr_array_add(r->events, event);
}

void warn_planner(struct reconciliation *r, const char *format, ...)
{
    if (r->submit->n_warnings == MOST_WARNINGS)
        APPEND(r->arena, r->submit, warnings,
               lent("the export gives cause for more warnings than these"));
    if (r->submit->n_warnings > MOST_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    APPEND(r->arena, r->submit, warnings,
           arena_own(r->arena, g_strdup_vprintf(format, arguments), g_free));
    va_end(arguments);
}

/* A file that lacks a column which every row needs only amends the rows that it has. */
static bool spare_unlisted(struct reconciliation *r, struct event *event)
{
    const struct table_spec *spec = table_spec(event->table);
    for (int column = 0; event->deletes && column < spec->column_count; column++)
        if (!spec->columns[column].blank && r->export->unsaid[event->table] & COLUMN_BIT(column))
            return false;
    return true;
}

static cg_time last_count(const struct table *supplies, const char *material)
{
    const GPtrArray *rows = table_where(supplies, SUPPLIES_MATERIAL, material);
    cg_time last = -1;
    EACH_IN (const struct row, supply, rows)
        if (row_number(supply, SUPPLIES_COUNT) && row_has(supply, SUPPLIES_ARRIVAL))
            last = MAX(last, row_number(supply, SUPPLIES_ARRIVAL));
    return last;
}

/* Had it come, it would be in the count and no longer listed. */
static void name_overdue_supplies(struct reconciliation *r)
{
    const struct table *supplies = r->present->tables[TABLE_SUPPLIES];
    const struct settings *settings = &r->present->settings;
    changes_keep(changes_make(r->present, (struct event *const *)r->events->pdata, r->events->len));
    TABLE_FOREACH (listed, r->export->tables[TABLE_SUPPLIES]) {
        const struct row *supply = table_find(supplies, listed);
        if (!supply || !row_has(supply, SUPPLIES_MATERIAL) || row_number(supply, SUPPLIES_COUNT))
            continue;
        cg_time counted = last_count(supplies, row_text(supply, SUPPLIES_MATERIAL));
        if (row_number(supply, SUPPLIES_ARRIVAL) < counted)
            warn_planner(r,
                         "%s is overdue: it was due %s, before the count of %s at %s, and counts "
                         "for nothing until it has a new date",
                         row_text(supply, SUPPLIES_SUPPLY),
                         format_time(settings, row_number(supply, SUPPLIES_ARRIVAL)).text,
                         row_text(supply, SUPPLIES_MATERIAL), format_time(settings, counted).text);
    }
}

bool reconcile(struct reconciliation *r)
{
    forget_assumptions(r);
    r->events = scenario_diff(r->present, r->export, r->tables, r->problems);
    if (!r->events)
        return false;
    arena_own(r->arena, r->events, (GDestroyNotify)g_ptr_array_unref);
    apply_rule(r, spare_unlisted);
    take_actuals(r);
    keep_decisions(r);
    apply_rule(r, take_order);
    name_overdue_supplies(r);
    return true;
}
