#include "tests/simulation/fortnight/bugs.h"

#include "common/erp/reconcile.h"
#include "mediator/floor/assumptions.h"
#include "mediator/floor/floor.h"
#include "mediator/graph/resorts.h"
#include "mediator/state/promises.h"
#include "tests/simulation/sabotage.h"

enum bug {
    NONE,
    KEPT_ASSUMPTION,
    RETURNED_SCRAP,
    FORGOTTEN_PROMISE,
    NO_RESORT,
    UNSAID_REPORT,
    BUGS
};

static enum bug planted;

bool bug_plant(const char *name)
{
    static const char *const names[BUGS] = {"none",           "kept-assumption",
                                            "returned-scrap", "forgotten-promise",
                                            "no-resort",      "unsaid-report"};
    for (planted = NONE; planted < BUGS; planted++)
        if (g_str_equal(name, names[planted]))
            return true;
    return false;
}

WRAP(review_assumptions);
WRAP(lots_take_material);
WRAP(promise_holds);
WRAP(resorts_offer);
WRAP(reconcile);

void faulty_review_assumptions(Arena *arena, struct review *review)
{
    for (int a = 0; planted == KEPT_ASSUMPTION && a < review->network->net.activity_count; a++)
        review->activities[a].assumed = false;
    real_review_assumptions(arena, review);
}

bool faulty_lots_take_material(const struct inquiry *inquiry, const struct booking *booking)
{
    return planted == RETURNED_SCRAP || real_lots_take_material(inquiry, booking);
}

bool faulty_promise_holds(const struct mediator *mediator, const Entente__Restriction *restriction)
{
    return planted != FORGOTTEN_PROMISE && real_promise_holds(mediator, restriction);
}

void faulty_resorts_offer(struct augmented *graph, struct cg_net_schedule *nearest)
{
    if (planted != NO_RESORT)
        real_resorts_offer(graph, nearest);
}

/* An export's actuals are dropped. */
bool faulty_reconcile(struct reconciliation *r)
{
    bool taken = real_reconcile(r);
    if (taken && planted == UNSAID_REPORT)
        g_ptr_array_set_size(r->events, 0);
    return taken;
}
