/* An export's actuals are facts, wherever the plan had the work. The rest of its plan is often
 * older than the last accepted repair, and must not undo it. */
#include "common/erp/rules.h"
#include "common/model/each.h"

static bool is_actual(const struct row *planned)
{
    return planned && row_has(planned, PLAN_ACTUAL_END) && !row_number(planned, PLAN_ASSUMED);
}

static bool is_confirmed(const struct row *planned, void *export)
{
    return !is_actual(planned) && is_actual(scenario_planned(export, planned));
}

/* A fact is news even if it is just what was assumed. */
void forget_assumptions(struct reconciliation *r)
{
    table_remove_if(r->present->tables[TABLE_PLAN], is_confirmed, (void *)r->export);
}

static bool is_of_known_order(const struct reconciliation *r, const struct row *row)
{
    const char *order = row_text(row, PLAN_ORDER);
    return table_get(r->export->tables[TABLE_ORDERS], order) ||
           table_get(r->present->tables[TABLE_ORDERS], order);
}

/* A blank is no denial, and a count that is behind the floor's is an old one. */
static bool take_report(struct reconciliation *r, struct event *event)
{
    const struct row *known = table_find(r->present->tables[TABLE_PROGRESS], event->row);
    const struct row *listed = table_find(r->export->tables[TABLE_PROGRESS], event->row);
    if (event->deletes)
        return false;
    event->cleared = 0;
    for (int column = PROGRESS_GOOD; known && column <= PROGRESS_SCRAP; column++)
        if (row_number(listed, column) < row_number(known, column) &&
            !row_has(listed, PROGRESS_FINISHED))
            leave_cell(event, column);
    if (row_has(event->row, PROGRESS_FINISHED) && row_has(listed, PROGRESS_GOOD))
        row_set_number(event->row, PROGRESS_GOOD, row_number(listed, PROGRESS_GOOD));
    return cells_set_by(event);
}

static bool moves_work(const struct reconciliation *r, const struct event *event)
{
    return !scenario_planned(r->present, event->row) ||
           cells_set_by(event) & (COLUMN_BIT(PLAN_RESOURCE) | COLUMN_BIT(PLAN_START));
}

/* Of work that it has in the committed place, a pin counts. */
static bool take_planned(struct reconciliation *r, struct event *event)
{
    const struct row *listed = scenario_planned(r->export, event->row);
    if (is_actual(listed) && is_of_known_order(r, listed))
        return true;
    if (r->with_plan)
        return !listed || !row_number(listed, PLAN_ASSUMED) ||
               !is_actual(scenario_planned(r->present, listed));
    if (event->deletes || moves_work(r, event))
        return false;
    for (int column = PLAN_ACTUAL_END; column < table_spec(TABLE_PLAN)->column_count; column++)
        leave_cell(event, column);
    return cells_set_by(event);
}

static bool take_work(struct reconciliation *r, struct event *event)
{
    if (event->table == TABLE_PROGRESS)
        return take_report(r, event);
    if (event->table == TABLE_PLAN)
        return take_planned(r, event);
    return event->table != TABLE_ASSIGNMENTS || r->with_plan;
}

static void warn_of_other_plan(struct reconciliation *r)
{
    unsigned moves = 0, reassigned = 0;
    EACH_IN (const struct event, event, r->events) {
        const struct row *listed =
            event->table == TABLE_PLAN ? scenario_planned(r->export, event->row) : NULL;
        moves +=
            listed && moves_work(r, event) && !(is_actual(listed) && is_of_known_order(r, listed));
        reassigned += event->table == TABLE_ASSIGNMENTS && !event->deletes;
    }
    if (moves)
        problems_warn(r->problems, (struct place){.file = r->path},
                      "its plan has %u %s elsewhere than the committed plan, which stands "
                      "(--with-plan takes the export's)",
                      moves, moves == 1 ? "activity" : "activities");
    if (reassigned)
        problems_warn(r->problems, (struct place){.file = r->path},
                      "its assignments fill %u %s otherwise than the committed plan, which stands "
                      "(--with-plan takes the export's)",
                      reassigned, reassigned == 1 ? "role" : "roles");
}

void take_actuals(struct reconciliation *r)
{
    if (!r->with_plan)
        warn_of_other_plan(r);
    apply_rule(r, take_work);
}
