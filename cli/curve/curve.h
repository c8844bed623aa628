/* What it would cost to start one activity at each of several times, as `entente estimate` shows
 * it. */
#pragma once

#include <constraint/estimate.h>

#include "cli/show/terminal.h"
#include "common/tables/scenario.h"

enum { CURVE_MOST_POINTS = 500 };

struct curve {
    const struct scenario *scenario;
    const struct cg_shop *shop;
    int activity;
    const char *order;
    int64_t step;
    const struct cg_estimator *estimator; /* null for the optimiser */
    uint64_t changes;                     /* an estimator's ChangeActivity count */
    struct cg_estimate points[CURVE_MOST_POINTS + 2];
    int count;
    int untried; /* the last points, which the optimiser had no time for */
};

/* starts.c. Chooses the starts in `window`: one each `every` ticks, or some thirty at round times
 * if that is 0; and the first possible and the committed one. */
bool curve_choose_starts(struct curve *curve, struct cg_span window, cg_time every, GError **error);

/* curve.c. The first of the cheapest points and one of the dearest; null if none has a cost. */
const struct cg_estimate *curve_cheapest(const struct curve *curve);
const struct cg_estimate *curve_dearest(const struct curve *curve);

double curve_money(const struct curve *curve, cg_price price);
const char *curve_resource(const struct curve *curve, int resource);
const char *curve_algorithm(const struct curve *curve);
bool curve_is_committed(const struct curve *curve, const struct cg_estimate *point);

/* What the curve is of, and what its costs are and leave out. The caller frees them. */
char *curve_title(const struct curve *curve);
char *curve_caption(const struct curve *curve);

json_t *curve_to_json(const struct curve *curve);

/* bars.c and svg.c. */
void curve_print(const struct curve *curve, const struct terminal *terminal);
char *curve_to_svg(const struct curve *curve);
