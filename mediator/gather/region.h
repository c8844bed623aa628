/* Growing the region outward from what is disturbed: from an order to the resources that could do
 * its work, and from those and from tight materials to the other orders that use them. */
#pragma once

#include "mediator/inquiry/inquiry.h"

/* Adds what has been disturbed since the last acceptance, and all of a small plant. */
void region_seed(struct inquiry *inquiry);

/* Follows all that is known so far, opening files for the next round to ask about. */
void region_grow(struct inquiry *inquiry);

/* Whether an order's routing can be asked for: its terms are known, or likely as committed. */
bool region_knows_terms(const struct order_file *order);

/* Marks the running work that could be taken off its resource, whose routings must then be asked
 * for again. False if there is none that was not marked before. */
bool region_offer_restarts(struct inquiry *inquiry);

/* Adds the orders that draw on the tight stocks, or make them. */
void region_follow_stocks(struct inquiry *inquiry);

bool region_has_room(const struct inquiry *inquiry);
void region_include_if_room(struct inquiry *inquiry, const char *order);

bool region_is_whole(const struct inquiry *inquiry);
