/* Why work is later than was agreed, in a planner's words. */
#pragma once

#include "mediator/explain/reading.h"

/* Shares a relaxation's amount, the delay of an activity's START or END, among its `causes`. Gives
 * those that matter in a line: "it waits for steel from PO-88, now due Thu 7 Jan 08:00". */
const char *delay_explain(const struct reading *reading, int activity, Entente__Point__At point,
                          Entente__Relaxation *relaxation);
