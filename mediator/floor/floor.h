/* The phases that keep the plan true to the shop floor, between one mediation and the next. */
#pragma once

#include "mediator/inquiry/inquiry.h"

/* Makes the orders that scrap, rework and splits call for. Before the changes are routed. */
extern const struct phase lots_phase;
/* Takes what the changes say of the work itself as fact. */
extern const struct phase report_phase;
/* Withdraws the assumptions that news of the past contradicts. */
extern const struct phase hindsight_phase;
/* Adds what the facts of a new plan imply, once its routings are known. */
extern const struct phase implication_phase;

/* For `report_phase`: gives each new lot the work that it shares with its order. */
void lots_share_work(struct inquiry *inquiry);
/* Whether the material that a step has drawn goes with the units that have left its order. */
bool lots_take_material(const struct inquiry *inquiry, const struct booking *booking);
