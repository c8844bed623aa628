/* Enumerates the choices of offers, and has each searched completely. An offer that only helps
 * never hurts, so those still undecided, all taken for nothing, bound every choice among them. The
 * others are enumerated: a job that is dropped may have bridged two setups, and work that ends
 * sooner may then wait too long. */
#include "proof/prove.h"

#include "proof/branch.h"
#include "proof/partial.h"

/* Subgradient steps: from no prices, and from those of the last choice of offers. */
enum { COLD_STEPS = 200, WARM_STEPS = 30 };

/* For a bound alone. */
enum { MOST_MODES = 1 << 13, LEAST_STEPS = 4, MOST_STEPS = 2000 };

/* Visits for asking whether more offers may pay. Past them it is quicker to suppose so. */
enum { GLANCE = 30000 };

struct proof {
    struct searcher *searcher;
    struct conditions *conditions;
    struct brancher *brancher;
    struct budget budget;
    const struct offer **offers; /* those that may hurt first, and then by time */
    int risky_count;
    bool *taken, *hoped;
    bool lawful; /* there is no lawful schedule yet, and any will do */
    enum branch_result result;
    int solves;
};

static cg_cost price_of(const struct proof *proof, int k)
{
    return proof->offers[k]->price;
}

static bool affordable(const struct proof *proof, cg_cost paid)
{
    return proof->result == BRANCH_EXHAUSTED && paid < searcher_least(proof->searcher);
}

static enum branch_result search_under(struct proof *proof, const bool *taken, cg_cost paid,
                                       bool any)
{
    if (budget_spent(proof->budget))
        return BRANCH_GAVE_UP;
    conditions_take(proof->conditions, taken);
    struct branch_goal goal = {paid, proof->lawful, any, proof->solves++ ? WARM_STEPS : COLD_STEPS};
    return branch(proof->brancher, goal,
                  any ? budget_at_most(proof->budget, GLANCE) : proof->budget);
}

/* Whether buying at least one more of the offers from `first` on could beat the best. */
static bool more_may_pay(struct proof *proof, int first, cg_cost paid)
{
    const struct flat *flat = proof->searcher->flat;
    cg_cost cheapest = CG_INFINITE;
    COPY(proof->hoped, proof->taken, flat->net->offer_count);
    for (int k = first; k < flat->offer_count; k++) {
        proof->hoped[proof->offers[k]->index] = affordable(proof, paid + price_of(proof, k));
        cheapest = earlier(cheapest, price_of(proof, k));
    }
    if (!affordable(proof, paid + cheapest))
        return false;
    return search_under(proof, proof->hoped, paid + cheapest, true) != BRANCH_EXHAUSTED;
}

static void buy(struct proof *proof, int first, cg_cost paid)
{
    proof->result = search_under(proof, proof->taken, paid, false);
    for (int k = first; k < proof->searcher->flat->offer_count; k++) {
        if (!affordable(proof, paid + price_of(proof, k)))
            continue;
        if (!more_may_pay(proof, k, paid))
            return;
        proof->taken[proof->offers[k]->index] = true;
        buy(proof, k + 1, paid + price_of(proof, k));
        proof->taken[proof->offers[k]->index] = false;
    }
}

static void risk(struct proof *proof, int first, cg_cost paid)
{
    buy(proof, proof->risky_count, paid);
    for (int k = first; k < proof->risky_count; k++) {
        proof->taken[proof->offers[k]->index] = true;
        if (affordable(proof, paid + price_of(proof, k)))
            risk(proof, k + 1, paid + price_of(proof, k));
        proof->taken[proof->offers[k]->index] = false;
    }
}

/* An end that comes sooner may break a wait, a batch or an arc to that end. */
static bool sooner_may_hurt(const struct flat *flat)
{
    bool hurts = flat->wait_count || flat->has_batches;
    for (int i = 0; i < flat->arc_count; i++)
        hurts |= flat->arcs[i].to_end;
    return hurts;
}

static bool is_risky(const struct offer *offer, bool fragile)
{
    return !offer->helps || (fragile && offer->opens);
}

/* The later an offer, the less it tends to help, so the bound on the undecided ones soon bites. */
static void order_offers(struct proof *proof)
{
    const struct flat *flat = proof->searcher->flat;
    bool fragile = sooner_may_hurt(flat);
    for (int i = 0; i < flat->offer_count; i++) {
        const struct offer *offer = &flat->offers[i];
        bool risky = is_risky(offer, fragile);
        int k = i;
        for (; k > proof->risky_count && (risky || proof->offers[k - 1]->from > offer->from); k--)
            proof->offers[k] = proof->offers[k - 1];
        proof->offers[k] = offer;
        proof->risky_count += risky;
    }
}

/* Somewhat past the end of the searcher's best. */
static cg_time likely_end(struct searcher *searcher, double margin)
{
    const struct flat *flat = searcher->flat;
    cg_time end = flat->net->now;
    sequence_load(searcher->seq, searcher->best);
    for (int t = 0; t < flat->task_count; t++)
        if (searcher->seq->nodes[t].end <= flat->horizon)
            end = later(end, searcher->seq->nodes[t].end);
    return end + (cg_time)(margin * (double)(end - flat->net->now)) + 4 * flat->mean_work;
}

/* As prove, but the prices are found only once, with every offer taken for nothing. */
void prove_bound(struct searcher *searcher, struct budget budget)
{
    const struct flat *flat = searcher->flat;
    bool known = dual_knows(flat), fragile = sooner_may_hurt(flat);
    for (int i = 0; i < flat->offer_count; i++)
        known &= !is_risky(&flat->offers[i], fragile);
    if (!known || searcher->best->excess)
        return;
    struct conditions *conditions = conditions_new(flat);
    bool *taken = NEW(bool, flat->net->offer_count);
    for (int i = 0; i < flat->offer_count; i++)
        taken[flat->offers[i].index] = true;
    conditions_take(conditions, taken);
    struct modes *modes = modes_new(conditions, MOST_MODES);
    struct dual *dual = modes ? dual_new(modes, likely_end(searcher, 0.1)) : NULL;
    double affordable = dual ? budget_visits(budget) / modes->count / (dual->last + 1) : 0;
    if (affordable >= LEAST_STEPS)
        searcher_prove(searcher, whole(dual_solve(dual, 1, (double)searcher->best->cost,
                                                  (int)fmin(5 * affordable, MOST_STEPS), budget)));
    if (dual)
        dual_free(dual);
    if (modes)
        modes_free(modes);
    free(taken);
    conditions_free(conditions);
}

void prove(struct searcher *searcher, struct budget budget)
{
    const struct flat *flat = searcher->flat;
    struct arena arena = {0};
    struct proof proof = {.searcher = searcher,
                          .conditions = conditions_new(flat),
                          .budget = budget,
                          .offers = ARENA_NEW(&arena, const struct offer *, flat->offer_count),
                          .taken = ARENA_NEW(&arena, bool, flat->net->offer_count),
                          .hoped = ARENA_NEW(&arena, bool, flat->net->offer_count)};
    proof.brancher = brancher_new(searcher, proof.conditions, likely_end(searcher, 0.5));
    order_offers(&proof);
    for (int pass = 0; proof.brancher && pass < 2; pass++) {
        proof.lawful = searcher_least(searcher) == CG_INFINITE;
        proof.solves = 0;
        risk(&proof, 0, 0);
        if (proof.result == BRANCH_EXHAUSTED)
            searcher_prove(searcher, proof.lawful ? CG_INFINITE : searcher_least(searcher));
        if (proof.result != BRANCH_FOUND)
            break;
        proof.result = BRANCH_EXHAUSTED;
    }

    if (proof.brancher)
        brancher_free(proof.brancher);
    conditions_free(proof.conditions);
    arena_free(&arena);
}
