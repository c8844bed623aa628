/* The exact unit that costs are added in: 1 / (10^8 * rate_per). */
#pragma once

#include <constraint/net.h>

#include "common/model/message.h"
#include "common/tables/columns.h"

/* A table's amount as a price paid once. */
static inline cg_price price_once(int64_t amount, int64_t rate_per)
{
    return (cg_price)amount * DECIMAL_ONE * rate_per;
}

/* Leaves room in 128 bits to hold a million activities for the whole horizon. */
#define MOST_RATE ((cg_price)LIMIT_DECIMAL * 1000 * DECIMAL_ONE)

/* A constraint's price or rate, times its `times`, in 1 / 10^8. */
static inline cg_price price_times(int64_t amount, const Entente__Constraint *constraint)
{
    return (cg_price)amount * (constraint->times ? constraint->times : DECIMAL_ONE);
}

/* In whole units of money. */
double price_to_money(cg_price price, int64_t rate_per);

Entente__Exact *exact_to_message(Arena *arena, cg_price value);
/* 0 for NULL. */
cg_price exact_from_message(const Entente__Exact *message);
