/* Flows: a stock covers what is drawn from it. `value` is its level after all the flows of one
 * time. */
#include "net/reading.h"

static bool satisfied(const struct cg_net_constraint *constraint, const struct tuple *tuple)
{
    (void)constraint;
    return tuple->value >= 0;
}

static int64_t generate_relaxation(const struct cg_net_constraint *constraint,
                                   const struct tuple *tuple)
{
    (void)constraint;
    return tuple->value > -INT64_MAX ? (int64_t)-tuple->value : INT64_MAX;
}

static const struct constraint_type flow_type = {satisfied, generate_relaxation, forbidden};

struct event {
    struct moment moment;
    int constraint;
    int64_t quantity;
};

/* At one time, what comes in is first. */
static int event_order(const void *left, const void *right)
{
    const struct event *a = left, *b = right;
    return a->moment.time != b->moment.time         ? three_way(a->moment.time, b->moment.time)
           : (a->quantity < 0) != (b->quantity < 0) ? three_way(b->quantity, a->quantity)
                                                    : three_way(a->constraint, b->constraint);
}

struct account {
    struct event *events;
    int count;
    bool is_made;  /* what comes in depends on the schedule */
    cg_price left; /* of the inflows up to `next`, after all draws so far */
    int next, used, last_draw;
};

static struct account list_events(const struct reading *reading, int stock)
{
    struct account account = {.events =
                                  NEW(struct event, range_size(reading->index->flows.of[stock])),
                              .used = CG_NONE,
                              .last_draw = CG_NONE};
    EACH_MEMBER (c, reading->index->flows, stock) {
        const struct cg_flow *flow = &reading->net->constraints[c].flow;
        struct moment moment;
        account.is_made |= flow->quantity > 0 && flow->point.at != CG_AT_TIME;
        if (counts(reading, c) && read_point(reading, flow->point, false, &moment) &&
            (moment.time < CG_NEVER || flow->quantity < 0))
            account.events[account.count++] = (struct event){moment, c, flow->quantity};
    }
    qsort(account.events, (size_t)account.count, sizeof *account.events, event_order);
    return account;
}

/* A shortage at someone else's draw is laid on the last of ours before it. If there is none, and we
 * make none of the stock, it is not our fault. */
static void take_draw(struct reading *reading, struct account *account, int i, cg_price level)
{
    const struct event *events = account->events, *draw = &events[i];
    account->left += draw->quantity;
    for (; account->left < 0 && account->next < i; account->next++) {
        account->left += later(events[account->next].quantity, 0);
        account->used = events[account->next].quantity > 0 ? account->next : account->used;
    }
    bool ours = is_bound(reading, draw->moment.activity);
    account->last_draw = ours ? i : account->last_draw;
    if (!ours && (draw->moment.time < reading->net->now ||
                  (account->last_draw == CG_NONE && !account->is_made)))
        return;
    const struct event *blamed = ours || account->is_made ? draw : &events[account->last_draw];
    struct tuple tuple = tuple_of(&flow_type, blamed->constraint, blamed->moment.activity);
    tuple.value = level;
    tuple.span = (struct cg_span){draw->moment.time, draw->moment.time};
    tuple.delays = ours && account->used != CG_NONE;
    if (tuple.delays) {
        tuple.ready = events[account->used].moment.time;
        tuple.other = events[account->used].moment.activity;
        tuple.by = events[account->used].constraint;
    }
    reading->take(reading, &tuple);
}

void read_flows(struct reading *reading, int stock)
{
    struct account account = list_events(reading, stock);
    const struct event *events = account.events;
    cg_price level = 0;
    for (int first = 0, end = 0; first < account.count; first = end) {
        for (; end < account.count && events[end].moment.time == events[first].moment.time; end++)
            level += events[end].quantity;
        for (int i = first; i < end; i++)
            if (events[i].quantity < 0)
                take_draw(reading, &account, i, level);
    }
    free(account.events);
}
