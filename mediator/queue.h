/* The requests that need the agents. They are served one at a time, which is what makes every
 * event and every acceptance atomic; a burst of events is folded into one. */
#pragma once

#include "mediator/state/task.h"

/* Takes the task. */
void queue_add(struct mediator *mediator, struct task *task);

void queue_timer(struct mediator *mediator);
