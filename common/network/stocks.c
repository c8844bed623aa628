/* Quantities are exact in 128 bits, and a network counts in 64. So each stock has a unit of its
 * own: the largest that divides all its flows. */
#include "common/network/joiner.h"

static const cg_price MOST_UNITS = (cg_price)1 << 60;

struct measure {
    cg_price unit, demand, total;
};

static cg_price common_divisor(cg_price a, cg_price b)
{
    return b ? common_divisor(b, a % b) : a;
}

void measure_stocks(struct joiner *joiner)
{
    struct network *network = joiner->network;
    struct cg_net_constraint *constraints = (struct cg_net_constraint *)network->constraints->data;
    struct measure *measures = ARENA_ARRAY(joiner->scratch, struct measure, network->stocks->len);
    struct quantity *flows = (struct quantity *)joiner->quantities->data;
    guint count = joiner->quantities->len;
    for (guint i = 0; i < count; i++)
        measures[constraints[flows[i].constraint].flow.stock].demand += MAX(-flows[i].quantity, 0);
    for (guint i = 0; i < count; i++) {
        struct measure *measure = &measures[constraints[flows[i].constraint].flow.stock];
        flows[i].quantity = MIN(flows[i].quantity, measure->demand); /* more is of no use */
        measure->unit = common_divisor(measure->unit, ABS(flows[i].quantity));
        measure->total += ABS(flows[i].quantity);
    }
    for (guint s = 0; s < network->stocks->len; s++)
        STOCK_ENTRY(network, s)->unit = MAX(measures[s].unit, 1 + measures[s].total / MOST_UNITS);
    for (guint i = 0; i < count; i++) {
        struct cg_flow *flow = &constraints[flows[i].constraint].flow;
        cg_price unit = STOCK_ENTRY(network, flow->stock)->unit, quantity = flows[i].quantity;
        flow->quantity = (int64_t)((quantity < 0 ? quantity - unit + 1 : quantity) / unit);
    }
}
