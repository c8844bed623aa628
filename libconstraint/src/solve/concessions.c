#include "solve/concessions.h"

#include "net/index.h"

static int by_constraint(const void *left, const void *right)
{
    return three_way(((const struct concession *)left)->constraint,
                     ((const struct concession *)right)->constraint);
}

/* The other costs follow from the decisions, and nobody decides on them. */
static bool is_decided_on(const struct cg_net_constraint *c)
{
    if (c->primitive == CG_WINDOW)
        return c->window.point.at != CG_AT_ALL_END;
    return c->primitive == CG_CHOICE || c->primitive == CG_CAPACITY ||
           (c->primitive == CG_ARC && point_is_of_activity(c->arc.to));
}

struct collector {
    const struct cg_net *net;
    struct concessions list;
};

static void collect(void *context, const struct cg_net_breach *breach)
{
    struct collector *collector = context;
    struct concessions *list = &collector->list;
    if (breach->hard || breach->constraint == CG_NONE)
        return;
    const struct cg_net_constraint *c = &collector->net->constraints[breach->constraint];
    if (!is_decided_on(c))
        return;
    if (!list->count || list->items[list->count - 1].constraint != breach->constraint)
        PUSH(list->items, list->count,
             (struct concession){breach->constraint, 0, 0,
                                 c->primitive == CG_WINDOW && c->window.point.at == CG_AT_START});
    list->items[list->count - 1].amount += later(later(breach->amount, -breach->amount), 1);
    list->items[list->count - 1].price += breach->price;
}

/* An audit tells of these in the order of their constraints. */
static struct concessions list(const struct cg_net *net, struct cg_net_schedule *schedule)
{
    struct collector collector = {net, {NEW(struct concession, 0), 0}};
    cg_net_audit(net, schedule, collect, &collector);
    return collector.list;
}

/* An end that the disruption has moved is not what was promised, so lateness stands only as far as
 * a committed start already made it certain. */
struct concessions concessions_standing(const struct cg_net *net)
{
    struct cg_net_schedule *committed = cg_net_committed(net);
    for (int a = 0; a < net->activity_count; a++) {
        struct cg_net_placement *p = &committed->placements[a];
        if (p->way != CG_NONE && !net->activities[a].fixed)
            p->end = earlier(p->end, p->start + cg_net_work(&net->activities[a], p));
    }
    struct concessions standing = list(net, committed);
    cg_net_schedule_free(committed);
    return standing;
}

struct concessions concessions_of(const struct cg_net *net, struct cg_net_schedule *schedule,
                                  struct concessions standing)
{
    struct concessions all = list(net, schedule), fresh = {all.items, 0};
    for (int i = 0; i < all.count; i++) {
        struct concession item = all.items[i];
        item.amount -= concessions_amount(standing, item.constraint);
        item.price = item.amount == all.items[i].amount
                         ? item.price
                         : item.price / all.items[i].amount * item.amount;
        if (item.amount > 0)
            fresh.items[fresh.count++] = item;
    }
    return fresh;
}

int64_t concessions_amount(struct concessions concessions, int constraint)
{
    const struct concession key = {.constraint = constraint};
    const struct concession *found =
        bsearch(&key, concessions.items, (size_t)concessions.count, sizeof key, by_constraint);
    return found ? found->amount : 0;
}

bool concessions_cover(struct concessions more, struct concessions less)
{
    bool only_retimes = true, covers = true, covers_retimes = true;
    for (int i = 0; i < less.count; i++) {
        const struct concession *item = &less.items[i];
        bool covered = concessions_amount(more, item->constraint) >= item->amount;
        if (item->retimes)
            covers_retimes &= covered || !item->price;
        else
            covers &= covered;
        only_retimes &= item->retimes;
    }
    return only_retimes ? covers_retimes : covers;
}
