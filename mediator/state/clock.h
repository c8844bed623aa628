/* A live clock: `now` follows the wall clock of the plant's time zone. It never goes back, so it
 * stands still through the hour that the end of summer time repeats. */
#pragma once

#include "mediator/state/task.h"

/* The present by the wall clock, if the clock is live; or else by the last event. */
cg_time clock_present(const struct mediator *mediator);

/* Whether the proposals that are open would be out of date once the clock has moved. */
bool clock_outdates_proposals(const struct mediator *mediator);

/* An event of the mediator's own that moves the clock on, if it is time for one. Otherwise NULL,
 * and brings `wake_us` forward to when that is to be asked again. */
struct task *clock_tick(struct mediator *mediator, int64_t *wake_us);
