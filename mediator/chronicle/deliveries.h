/* The dates that customers could expect. An order has a record only once its date has moved. */
#pragma once

#include "mediator/inquiry/inquiry.h"

#define DELIVERIES STORE_PAST "deliveries" /* the space of the store */

/* Inside the inquiry's transaction. `version` is the one that it makes, or 0. */
void deliveries_write(const struct inquiry *inquiry, uint64_t version);
