#include "common/model/cost.h"

#include <string.h>

double price_to_money(cg_price price, int64_t rate_per)
{
    return (double)((long double)price / (long double)price_once(DECIMAL_ONE, rate_per));
}

Entente__Exact *exact_to_message(Arena *arena, cg_price value)
{
    Entente__Exact *message = NEW(arena, exact);
    message->high = (uint64_t)(value >> 64);
    message->low = (uint64_t)value;
    return message;
}

cg_price exact_from_message(const Entente__Exact *message)
{
    return message ? (cg_price)message->high << 64 | message->low : 0;
}
