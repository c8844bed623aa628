/* Finished orders leave the live plan for the archive, `archive_days` after their work has ended.
 */
#pragma once

#include "mediator/inquiry/inquiry.h"

/* The mediator's own task, if some are due to leave and nothing stands in the way. */
struct task *finished_task(struct mediator *mediator);

extern const struct phase release_phase, shelve_phase;

/* Takes the changes to archived orders out of an event's, since an export may list one for long
 * after. Typed changes are refused instead. */
extern const struct phase screen_phase;
