/* What the files of this folder share. */
#pragma once

#include <constraint/calendar.h>

#include "common/erp/reconcile.h"

/* Each may change a difference, and returns whether anything is left of it. */
typedef bool erp_rule(struct reconciliation *r, struct event *event);

/* actuals.c. The first is called before the tables are compared. */
void forget_assumptions(struct reconciliation *r);
void take_actuals(struct reconciliation *r);

/* decided.c */
void keep_decisions(struct reconciliation *r);

/* orders.c */
erp_rule take_order;

void apply_rule(struct reconciliation *r, erp_rule *rule);
void warn_planner(struct reconciliation *r, const char *format, ...) G_GNUC_PRINTF(2, 3);

static inline column_set cells_set_by(const struct event *event)
{
    return (event->row->given | event->cleared) &
           ~FIRST_COLUMNS(table_spec(event->table)->key_count);
}

static inline void leave_cell(struct event *event, int column)
{
    row_clear(event->row, column);
    event->cleared &= ~COLUMN_BIT(column);
}

static inline bool says_anything(const struct event *event)
{
    return cells_set_by(event) || (event->row->unknown && *event->row->unknown);
}
