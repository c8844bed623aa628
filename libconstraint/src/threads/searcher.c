#include "threads/searcher.h"

#include "net/audit.h"
#include "search/tidy.h"
#include "timing/starts.h"

struct searcher *searcher_new(const struct flat *flat, struct board *board, int index)
{
    const struct cg_solve_options *options = board->options;
    struct searcher *searcher = NEW(struct searcher, 0);
    searcher->flat = flat;
    searcher->board = board;
    searcher->index = index;
    searcher->meter = (struct meter){.by_work = options->iterations > 0, .stop = options->stop};
    searcher_heed_proofs(searcher);
    searcher->random.state = random_next(&(struct random){options->seed}) + (uint64_t)index;
    searcher->seq = sequence_new(flat, &searcher->meter);
    searcher->dispatcher = dispatcher_new(searcher->seq);
    searcher->annealer =
        annealer_new(searcher->seq, options->texture, random_next(&searcher->random));
    searcher->best = checkpoint_new(flat);
    searcher->calendars = calendars_new(flat->index);
    return searcher;
}

void searcher_free(struct searcher *searcher)
{
    cg_net_schedule_free(searcher->found.schedule);
    calendars_free(searcher->calendars);
    checkpoint_free(searcher->best);
    annealer_free(searcher->annealer);
    dispatcher_free(searcher->dispatcher);
    sequence_free(searcher->seq);
    free(searcher);
}

void searcher_heed_proofs(struct searcher *searcher)
{
    bool heeds = !searcher->meter.by_work || searcher->index > 0;
    searcher->meter.settled = heeds ? &searcher->board->settled : NULL;
}

bool finding_is_better(struct finding finding, struct finding than)
{
    if (!finding.schedule || !than.schedule)
        return finding.schedule;
    return finding.excess != than.excess ? finding.excess < than.excess
                                         : schedule_compare(finding.schedule, than.schedule) < 0;
}

static void announce(struct searcher *searcher, const struct cg_net_schedule *schedule)
{
    struct board *board = searcher->board;
    cg_cost cost = flat_cost_of(searcher->flat, schedule);
    pthread_mutex_lock(&board->lock);
    if (cost < board->least) {
        board->least = cost;
        if (board->options->improved)
            board->options->improved(board->options->context, schedule);
    }
    pthread_mutex_unlock(&board->lock);
}

void searcher_keep(struct searcher *searcher, struct finding finding)
{
    if (finding.schedule->changes > searcher->board->most_changes ||
        !finding_is_better(finding, searcher->found)) {
        cg_net_schedule_free(finding.schedule);
        return;
    }
    cg_net_schedule_free(searcher->found.schedule);
    searcher->found = finding;
    if (!finding.excess)
        announce(searcher, finding.schedule);
    searcher_prove(searcher, searcher->bound);
}

void searcher_submit(struct searcher *searcher, struct finding finding)
{
    bool lawful =
        net_audit(searcher->flat->index, searcher->calendars, finding.schedule, NULL, NULL);
    searcher->meter.visits += 30 * (uint64_t)searcher->flat->net->activity_count;
    finding.excess = lawful ? 0 : later(finding.excess, 1);
    searcher_keep(searcher, finding);
}

static void submit_sequence(struct searcher *searcher, struct budget budget)
{
    searcher_submit(
        searcher, (struct finding){starts_schedule(searcher->seq, budget), searcher->seq->excess});
}

void searcher_submit_checkpoint(struct searcher *searcher, const struct checkpoint *checkpoint,
                                struct budget budget)
{
    sequence_load(searcher->seq, checkpoint);
    submit_sequence(searcher, budget);
}

void searcher_show_sequence(struct searcher *searcher)
{
    submit_sequence(searcher, (struct budget){&searcher->meter, 0, 0});
}

void searcher_show_best(struct searcher *searcher)
{
    sequence_load(searcher->seq, searcher->best);
    searcher_show_sequence(searcher);
}

void searcher_submit_tidied(struct searcher *searcher, struct budget budget)
{
    struct sequence *seq = searcher->seq;
    searcher->meter.settled = NULL; /* a proof ends the search, but not this */
    tidy(seq, budget_share(budget, 0.4));
    submit_sequence(searcher, budget);
}

void searcher_prove(struct searcher *searcher, cg_cost bound)
{
    searcher->bound = later(searcher->bound, bound);
    if (searcher_is_settled(searcher) && (!searcher->meter.by_work || searcher->index == 0))
        searcher->board->settled = true;
}

cg_cost searcher_least(const struct searcher *searcher)
{
    if (!searcher->meter.by_work)
        return searcher->board->least;
    bool lawful = searcher->found.schedule && !searcher->found.excess;
    return lawful ? flat_cost_of(searcher->flat, searcher->found.schedule) : CG_INFINITE;
}

bool searcher_is_settled(const struct searcher *searcher)
{
    return searcher_least(searcher) <= searcher->bound;
}
