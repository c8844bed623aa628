/* The time axis of a chart in characters. */
#pragma once

#include "cli/show/spans.h"
#include "cli/show/terminal.h"
#include "common/tables/settings.h"

struct axis {
    const struct settings *settings;
    int64_t from, to;
    const GArray *folds; /* nights and weekends, which get two columns each; or NULL */
    int columns;
    int64_t step; /* the ticks between marks */
};

/* The axis of [from, to) in at most `room` columns, with marks at round times. `folds` lie within
 * it, and are not made if they would crowd it. */
struct axis axis_fit(const struct settings *settings, int64_t from, int64_t to, const GArray *folds,
                     int room);

/* The column, from 0 to `columns`, at which a tick begins. */
int axis_column(const struct axis *axis, int64_t tick);

bool axis_is_folded(const struct axis *axis, int column);

/* Prints the times from where the cursor stands, and under them, from column `indent`, a rule with
 * `now` marked. */
void axis_print(const struct axis *axis, const struct terminal *terminal, int indent);
