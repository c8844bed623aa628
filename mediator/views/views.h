/* The phases that fetch what only the owners know for clients to look at. */
#pragma once

#include "mediator/inquiry/inquiry.h"

extern const struct phase describe_phase, plant_phase, export_phase, tables_phase;

/* The reply, which needs no owner. */
void *view_plan(const struct mediator *mediator, Arena *arena, const Entente__GetPlan *request);
