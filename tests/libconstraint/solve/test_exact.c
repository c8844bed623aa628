/* The search and its proofs, held to an audit of every schedule of small networks. */
#include <criterion/criterion.h>
#include <stdlib.h>

#include "net/calendars.h"
#include "tests/support/nets.h"

struct enumeration {
    const struct cg_net *net;
    cg_time span;
    struct calendars *calendars;
    struct cg_net_schedule *schedule;
    int64_t least, lateness;
};

/* Skips only what plainly overlaps or comes out of order. */
static bool is_plausible(const struct enumeration *all, int a)
{
    const struct cg_net_placement *placed = all->schedule->placements, *p = &placed[a];
    for (int i = 0; i < all->net->constraint_count; i++) {
        const struct cg_net_constraint *c = &all->net->constraints[i];
        if (c->primitive == CG_ARC && c->arc.least >= 0 && !c->arc.ahead &&
            c->arc.to.at == CG_AT_START && c->arc.to.of == a &&
            placed[c->arc.from.of].resource != CG_NONE &&
            p->start < placed[c->arc.from.of].end + c->arc.least)
            return false;
    }
    for (int b = 0; b < a && p->resource == 0; b++)
        if (placed[b].resource == 0 &&
            later(p->start, placed[b].start) < earlier(p->end, placed[b].end))
            return false;
    return p->end <= all->span;
}

static void keep_if_least(struct enumeration *all)
{
    struct cg_net_schedule *s = all->schedule;
    if (cg_net_audit(all->net, s, NULL, NULL) &&
        (all->least < 0 || s->cost < all->least ||
         (s->cost == all->least && s->lateness < all->lateness))) {
        all->least = (int64_t)s->cost;
        all->lateness = s->lateness;
    }
}

static void place_from(struct enumeration *all, int a)
{
    if (a == all->net->activity_count) {
        keep_if_least(all);
        return;
    }
    const struct cg_net_activity *activity = &all->net->activities[a];
    struct cg_net_placement *p = &all->schedule->placements[a];
    bool there = net_is_there(all->net, a, all->schedule->taken);
    if (!there || activity->fixed) {
        p->resource = p->way = CG_NONE;
        if (there) {
            placement_copy(activity, p, &activity->committed);
            p->end = placement_end(all->calendars, activity, p);
        }
        place_from(all, a + 1);
        return;
    }
    for (p->way = 0; p->way < activity->way_count; p->way++) {
        const struct cg_way *way = &activity->ways[p->way];
        p->resource = way->resource;
        for (int f = 0; f < (way->role_count ? way->roles[0].filler_count : 1); f++) {
            for (int role = 0; role < way->role_count; role++)
                p->fillers[role] = role ? 0 : f;
            for (p->start = all->net->now; p->start <= all->span; p->start++) {
                p->end = placement_end(all->calendars, activity, p);
                if (is_plausible(all, a))
                    place_from(all, a + 1);
            }
        }
    }
}

static struct enumeration enumerate(const struct cg_net *net, cg_time span)
{
    struct net_index *index = net_index_new(net);
    struct enumeration all = {net, span, calendars_new(index), cg_net_schedule_new(net), -1, 0};
    for (unsigned choice = 0; choice < 1U << net->offer_count; choice++) {
        for (int i = 0; i < net->offer_count; i++)
            all.schedule->taken[i] = choice >> i & 1;
        calendars_take(all.calendars, all.schedule->taken);
        place_from(&all, 0);
    }
    cg_net_schedule_free(all.schedule);
    calendars_free(all.calendars);
    net_index_free(index);
    return all;
}

struct tally {
    int count, proved, infeasible, missed;
};

/* A proof must be true. Without one, the search may now and then miss the least. */
static void compare(uint64_t seed, struct net_size size, unsigned features, struct tally *tally)
{
    struct test_net *t = net_draw(seed, size, features);
    struct enumeration all = enumerate(&t->net, size.span);
    struct cg_solved *solved = net_solve(t, 1);
    struct cg_net_schedule *best = solved->schedule_count ? solved->schedules[0] : NULL;
    bool proved = solved->verdict == CG_OPTIMAL || solved->verdict == CG_INFEASIBLE;
    int64_t cost = best ? (int64_t)best->cost : -1;
    if (proved || all.least < 0)
        cr_expect_eq(cost, all.least, "seed %lu, features %x: found %ld, but the least is %ld",
                     seed, features, cost, all.least);
    if (all.least >= 0)
        cr_expect_leq(solved->lower_bound, all.least, "seed %lu, features %x", seed, features);
    cr_expect(best ? cg_net_audit(&t->net, best, NULL, NULL) : solved->conflict_count > 0,
              "seed %lu, features %x", seed, features);
    bool missed = cost != all.least || (best && best->lateness != all.lateness);
    *tally = (struct tally){tally->count + 1, tally->proved + proved,
                            tally->infeasible + (all.least < 0), tally->missed + missed};
    cg_solved_free(solved);
    free(t);
}

static void expect_mostly_solved(struct tally tally)
{
    cr_expect_leq(tally.missed, tally.count / 100);
    cr_expect_geq(tally.proved, tally.count * 2 / 3);
    cr_expect(tally.infeasible > 0 && tally.infeasible < tally.count / 2, "%d", tally.infeasible);
}

Test(exact, each_feature_alone_costs_what_brute_force_finds)
{
    struct tally tally = {0};
    for (int feature = 0; feature < NET_FEATURE_COUNT; feature++)
        for (int seed = 0; seed < 6; seed++)
            compare(1000 * feature + seed, (struct net_size){2 + seed % 2, 2, 8, true},
                    1U << feature, &tally);
    expect_mostly_solved(tally);
}

Test(exact, mixed_features_cost_what_brute_force_finds)
{
    struct tally tally = {0};
    for (int seed = 0; seed < 100; seed++)
        compare(seed, (struct net_size){2 + seed % 2, 2 - seed % 2, 9, true},
                net_some_features(seed), &tally);
    expect_mostly_solved(tally);
}
