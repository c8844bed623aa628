/* The search's running totals, held to a fresh reckoning after every edit. */
#include <criterion/criterion.h>

#include "search/first.h"
#include "search/moves.h"
#include "tests/support/nets.h"
#include "timing/retime.h"
#include "timing/starts.h"

struct bench {
    struct test_net *t;
    struct flat *flat;
    struct meter meter;
    struct mover mover;
};

static void bench_open(struct bench *bench, uint64_t seed)
{
    unsigned features = seed < 64 ? 1U << seed % NET_FEATURE_COUNT : net_some_features(seed);
    *bench = (struct bench){.t = net_draw(seed, (struct net_size){8, 3, 30, false}, features)};
    bench->meter.by_work = true;
    bench->flat = flat_new(&bench->t->net, TIES_STAND);
    /* Whole passes then go by the profiles, and edits by the holders, which must agree. */
    bench->flat->has_wide_pools = bench->flat->pool_count && seed / NET_FEATURE_COUNT % 2;
    struct sequence *seq = sequence_new(bench->flat, &bench->meter);
    bench->mover = mover_new(seq, seed);
    bool taken[NET_ROOM];
    for (int i = 0; i < bench->t->net.offer_count; i++)
        taken[i] = one_in(&bench->mover, 3);
    conditions_take(seq->conditions, taken);
    struct dispatcher *dispatcher = dispatcher_new(seq);
    first_from_commitments(seq, dispatcher);
    dispatcher_free(dispatcher);
}

static void bench_close(struct bench *bench)
{
    sequence_free(bench->mover.seq);
    mover_free(&bench->mover);
    flat_free(bench->flat);
    free(bench->t);
}

/* Returns whether an edit was made and kept. */
static bool edit_at_random(struct mover *mover)
{
    static move_function *const moves[] = {move_earlier,
                                           move_later,
                                           move_blocker_later,
                                           move_pulling_job,
                                           move_elsewhere,
                                           move_exchange,
                                           move_home,
                                           move_blocker_pushing_job,
                                           move_job,
                                           move_hold,
                                           move_up_stock_queue,
                                           move_filler,
                                           move_filler_exchange,
                                           move_overdraw,
                                           move_to_batch,
                                           move_batch,
                                           move_floor};
    struct sequence *seq = mover->seq;
    int task = random_below(&mover->random, seq->count);
    if (!is_work(seq, task))
        return false;
    edit_begin(seq);
    int move = random_below(&mover->random, sizeof moves / sizeof *moves);
    bool kept = moves[move](mover, task) && retime_edit(seq, 200) < 20;
    (kept ? edit_keep : edit_undo)(seq);
    return kept;
}

Test(sequence, edits_and_their_undoing_agree_with_retiming_everything)
{
    int kept = 0;
    for (uint64_t seed = 0; seed < 160; seed++) {
        struct bench bench;
        bench_open(&bench, seed);
        struct sequence *seq = bench.mover.seq, *fresh = sequence_new(bench.flat, &bench.meter);
        struct checkpoint *checkpoint = checkpoint_new(bench.flat);
        for (int edit = 0, wrong = 0; edit < 300 && !wrong; edit++) {
            kept += edit_at_random(&bench.mover);
            sequence_save(seq, checkpoint);
            sequence_load(fresh, checkpoint);
            wrong = seq->cost != fresh->cost || seq->excess != fresh->excess;
            for (int t = 0; t < seq->count; t++)
                wrong += (!is_absent(seq, t) && (seq->nodes[t].early != fresh->nodes[t].early ||
                                                 start_of(seq, t) != start_of(fresh, t)));
            cr_expect_eq(wrong, 0, "seed %lu, edit %d", seed, edit);
        }
        checkpoint_free(checkpoint);
        sequence_free(fresh);
        bench_close(&bench);
    }
    cr_assert_gt(kept, 3000);
}

Test(sequence, without_excess_is_lawful_and_exact_timing_never_costs_more)
{
    int lawful = 0, cheaper = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct bench bench;
        bench_open(&bench, seed);
        struct sequence *seq = bench.mover.seq;
        for (int edit = 0; edit < 200; edit++)
            edit_at_random(&bench.mover);
        struct cg_net_schedule *quick = starts_schedule(seq, (struct budget){&bench.meter, 0, 0});
        struct cg_net_schedule *exact =
            starts_schedule(seq, (struct budget){&bench.meter, 0, 1e12});
        if (!seq->excess) {
            lawful++;
            cr_expect(cg_net_audit(&bench.t->net, quick, NULL, NULL), "seed %lu", seed);
            cr_expect(cg_net_audit(&bench.t->net, exact, NULL, NULL), "seed %lu", seed);
            if (!bench.flat->has_overdrafts) /* whose price the sequence takes from early starts */
                cr_expect_leq(flat_cost(bench.flat, exact->cost), seq->cost, "seed %lu", seed);
            cheaper += exact->cost < quick->cost;
        }
        cg_net_schedule_free(quick);
        cg_net_schedule_free(exact);
        bench_close(&bench);
    }
    cr_assert_gt(lawful, 60);
    cr_assert_gt(cheaper, 0);
}
