/* The phases that serve each kind of task. */
#pragma once

#include "mediator/inquiry/inquiry.h"

/* Ended by NULL. */
const struct phase *const *course_of(enum task_kind kind);
