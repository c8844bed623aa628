/* Accepting a harmless repair with no one asked. */
#pragma once

#include "mediator/state/task.h"

/* The mediator's own acceptance, if the mediation of an event has just ended with a proposal that
 * the setting allows; or NULL. */
struct task *auto_acceptance(struct mediator *mediator);
