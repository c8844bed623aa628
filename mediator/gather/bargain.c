/* Prices that their owners withhold. A quick search takes each to be next to nothing, and the
 * owners are asked only for those of the constraints that it then relaxes, or that the committed
 * plan does. In the end, one whose price is still not known is hard. */
#include <constraint/solve.h>

#include "mediator/gather/gathering.h"
#include "mediator/graph/restrictions.h"
#include "mediator/inquiry/calls.h"

enum { MOST_BARGAINS = 4, ITERATIONS = 5000 };

struct bargaining {
    struct inquiry *inquiry;
    const struct network *network;
    GPtrArray *wanted; /* of Entente__Constraint, and beside it their owners */
    GPtrArray *owners;
};

static void want_price(void *context, const struct cg_net_breach *breach)
{
    const struct bargaining *bargaining = context;
    struct origin origin =
        network_origin(bargaining->network, breach->constraint, breach->activity);
    if (!origin.told || !origin.told->withheld ||
        g_ptr_array_find(bargaining->wanted, origin.told, NULL))
        return;
    g_ptr_array_add(bargaining->wanted, (void *)origin.told);
    g_ptr_array_add(bargaining->owners, lent(origin.owner));
}

static void ask_owner(const struct bargaining *bargaining, struct member *member)
{
    struct inquiry *inquiry = bargaining->inquiry;
    GPtrArray *asked = arena_list(inquiry->arena);
    for (guint i = 0; i < bargaining->wanted->len; i++)
        if (bargaining->owners->pdata[i] == member->name)
            g_ptr_array_add(asked, bargaining->wanted->pdata[i]);
    if (!asked->len)
        return;
    Entente__Question *question = question_new(inquiry, inquiry_share(inquiry, member));
    EACH_IN (const Entente__Constraint, told, asked)
        APPEND(inquiry->arena, question, priced, told->withheld);
    struct call *call = call_ask(inquiry, inquiry_share(inquiry, member), question);
    if (call)
        call->about = asked;
}

static void bargain(struct inquiry *inquiry)
{
    struct gathering *gathering = inquiry->gathering;
    if (!inquiry->wish.searches || !dossier_withholds(inquiry->dossier) ||
        gathering->bargains++ == MOST_BARGAINS)
        return;
    g_autoptr(Arena) arena = arena_new();
    settle_downtime(inquiry);
    struct augmented *graph = augmented_new(arena, inquiry->dossier, inquiry->mediator->plan,
                                            WITH_SURROUNDINGS | WITH_HAGGLING);
    struct bargaining bargaining = {inquiry, graph->network, arena_list(arena), arena_list(arena)};
    restrictions_impose(graph, inquiry->wish.restrictions);
    if (cg_net_has_cycle(&graph->network->net))
        return;
    struct cg_solved *solved =
        cg_solve(&graph->network->net, &(struct cg_solve_options){.iterations = ITERATIONS});
    cg_net_audit(&graph->plain, network_committed(arena, graph->network), want_price, &bargaining);
    cg_net_audit(&graph->plain, solved->schedule_count ? solved->schedules[0] : solved->nearest,
                 want_price, &bargaining);
    cg_solved_free(solved);
    EACH_IN (struct member, member, inquiry->mediator->members)
        ask_owner(&bargaining, member);
    inquiry->course.repeats = bargaining.wanted->len > 0;
}

static void hear_prices(struct inquiry *inquiry G_GNUC_UNUSED, struct call *call)
{
    const GPtrArray *asked = call->about;
    EACH_IN (Entente__Constraint, told, asked) {
        EACH (const Entente__Answer__Price, given, call->reply->answer, prices) {
            if (!told->withheld || given->withheld != told->withheld)
                continue;
            told->price = given->price;
            told->rate = given->rate;
            told->withheld = 0;
        }
    }
}

const struct phase bargain_phase = {bargain, hear_prices};
