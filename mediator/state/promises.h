/* Restrictions that last: they hold in every search until their order is done or they are lifted.
 */
#pragma once

#include "mediator/state/state.h"

/* Whether it lasts, and its order is neither gone nor surely finished. */
bool promise_holds(const struct mediator *mediator, const Entente__Restriction *restriction);

/* Whether the committed plan keeps it, so that it matters only to a search that may move its order.
 */
bool promise_is_kept(const struct mediator *mediator, const Entente__Restriction *restriction);
