/* Last resorts: leaving an order's remaining work out, and letting a deadline, a pin, a longest
 * wait or a promise give. Each has a price far above any real cost, and no price in the plain net.
 */
#pragma once

#include "mediator/graph/augmented.h"

/* Each changes the network that is searched, after its restrictions have been imposed. */

/* Allows again what an accepted last resort has allowed. */
void resorts_keep(struct augmented *graph);
/* Allows all. The search is to begin without the orders that `nearest` cannot place. */
void resorts_offer(struct augmented *graph, struct cg_net_schedule *nearest);

/* Whether a breach is of a last resort; and if so, whether that holds an order. */
bool resort_is_taken(const struct augmented *graph, const struct cg_net_breach *breach);
bool resort_holds(const struct augmented *graph, const struct cg_net_breach *breach);
