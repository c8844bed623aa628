/* Taking a whole job out and putting it back. Each task gets a key, a time that no task before it
 * in its queue or in its job exceeds and none after it precedes, so merging the job into `order` by
 * key can close no cycle there. What ties it to other jobs is mended afterwards. */
#include "search/moves.h"
#include "timing/slot.h"

/* A job of more tasks is a shop of its own, and to move it whole is to start again. */
enum { LONGEST_REINSERTED = 200 };

/* A job's tasks with its marks. */
static struct range all_of(const struct job *job)
{
    return (struct range){job->tasks.first, job->marks.end};
}

static bool is_in(struct range tasks, int t)
{
    return t >= tasks.first && t < tasks.end;
}

static cg_time frontier_of(const struct mover *mover, struct range tasks, int t)
{
    const struct sequence *seq = mover->seq;
    cg_time frontier = 0;
    for (int i = sequence_neighbours(seq, t, false); i-- > 0;) {
        int before = seq->neighbours[i];
        frontier = later(frontier, is_in(tasks, before) && before < t ? mover->keys[before]
                                                                      : seq->nodes[before].early);
    }
    return frontier;
}

/* The node is given its new times, for the slots of the tasks after it. */
static void put_back(struct mover *mover, int t, struct slot_wish wish)
{
    struct sequence *seq = mover->seq;
    struct node *node = &seq->nodes[t];
    wish.floor = later(wish.floor, wish.frontier);
    EACH (d, seq->flat->tasks[t].draws)
        wish.floor = later(wish.floor, seq->dealing.supplied[d]);
    struct slot slot = slot_find(seq, t, wish);
    edit_way(seq, t, slot.way, seq->slot_fillers);
    edit_drop(seq, t, slot.after);
    edit_overtook(seq, t);
    node->early = slot.run.from;
    node->end = slot.run.to;
    seq->floors[t] = 0;
    mover->keys[t] = earlier(node->early, seq->nodes[node->next].early);
}

/* By key, and then by precedence. */
static void sort_by_key(const struct mover *mover, struct range tasks, int *sorted)
{
    EACH (t, tasks) {
        int k = t - tasks.first;
        for (; k > 0 && mover->keys[sorted[k - 1]] > mover->keys[t]; k--)
            sorted[k] = sorted[k - 1];
        sorted[k] = t;
    }
}

/* The first position whose task starts at `time` or later. */
static int position_of(const struct sequence *seq, cg_time time)
{
    struct range range = {0, seq->count - 1};
    while (range_size(range)) {
        int middle = range.first + range_size(range) / 2;
        if (seq->nodes[seq->order[middle]].early < time)
            range.first = middle + 1;
        else
            range.end = middle;
    }
    return range.first;
}

static void merge_into_order(struct mover *mover, struct range tasks)
{
    struct sequence *seq = mover->seq;
    int *sorted = seq->scratch, count = range_size(tasks);
    sort_by_key(mover, tasks, sorted);
    struct range positions = {position_of(seq, mover->keys[sorted[0]]),
                              position_of(seq, mover->keys[sorted[count - 1]])};
    EACH (t, tasks) {
        positions.first = (int)earlier(positions.first, seq->position[t]);
        positions.end = (int)later(positions.end, seq->position[t] + 1);
    }
    edit_reorder(seq, positions);
    int free = positions.first, k = 0;
    EACH (i, positions) {
        int other = seq->journal.order[i];
        if (is_in(tasks, other))
            continue;
        for (; k < count && mover->keys[sorted[k]] <= seq->nodes[other].early; k++, free++)
            seq->position[seq->order[free] = sorted[k]] = free;
        seq->position[seq->order[free] = other] = free;
        free++;
    }
    for (; k < count; k++, free++)
        seq->position[seq->order[free] = sorted[k]] = free;
    seq->meter->visits += (uint64_t)range_size(positions) / 3;
}

/* A task that has joined a batch has the key of those that it must follow. */
static bool mend_queues(struct sequence *seq, struct range tasks)
{
    EACH (t, tasks) {
        int prev = seq->nodes[t].prev, next = seq->nodes[t].next;
        if (is_task(seq, prev) && seq->position[prev] > seq->position[t] &&
            !edit_overtake(seq, t, prev))
            return false;
        if (seq->position[next] < seq->position[t] && !edit_overtake(seq, next, t))
            return false;
    }
    return true;
}

/* Fixed tasks that have started lie first in their job, and stay where they are. */
static struct range movable_part(const struct sequence *seq, const struct job *job)
{
    struct range tasks = all_of(job);
    while (tasks.first < job->tasks.end && !is_work(seq, tasks.first))
        tasks.first++;
    return tasks;
}

/* It takes the whole of `order`, too. */
static bool is_all_free(const struct sequence *seq, struct range tasks)
{
    bool all = range_size(free_range(seq)) == seq->count;
    for (int t = tasks.first; seq->scope && all && t < tasks.end; t++)
        all = is_free(seq, t) || !is_work(seq, t);
    return all;
}

bool reinsert_job(struct mover *mover, int j, cg_time floor, double boldness)
{
    struct sequence *seq = mover->seq;
    const struct job *job = &seq->flat->jobs[j];
    struct range tasks = movable_part(seq, job);
    bool may_move = is_all_free(seq, tasks);
    if (may_move)
        sequence_sort(seq);
    edit_begin(seq);
    if (!may_move || tasks.first >= job->tasks.end || !seq->sorted)
        return false;
    EACH (t, tasks)
        if (is_work(seq, t))
            edit_lift(seq, t);
    double haste = (double)later(task_haste(seq->flat, tasks.first), 1);
    struct slot_wish wish = {.way = CG_NONE,
                             .floor = floor,
                             .haste = haste,
                             .push = haste / (boldness + 1e-9),
                             .pushes_pools = boldness > 1};
    EACH (t, tasks) {
        wish.frontier = frontier_of(mover, tasks, t);
        if (is_work(seq, t))
            put_back(mover, t, wish);
        else
            mover->keys[t] = t < job->tasks.end ? seq->nodes[t].early : wish.frontier;
    }
    /* Retiming prices the change from the old times. */
    for (int i = 0; i < seq->journal.node_count; i++) {
        const struct saved_node *saved = &seq->journal.nodes[i];
        seq->nodes[saved->index].early = saved->node.early;
        seq->nodes[saved->index].end = saved->node.end;
    }
    merge_into_order(mover, tasks);
    if (!mend_queues(seq, tasks))
        return false;
    EACH (t, tasks)
        if (!edit_mend(seq, t))
            return false;
    return true;
}

bool move_job(struct mover *mover, int t)
{
    struct sequence *seq = mover->seq;
    int blocker = waits_for_pool(seq, t) ? seq->nodes[t].parent : seq->nodes[t].prev;
    bool yields = is_task(seq, blocker) && one_in(mover, 2);
    int job = seq->flat->tasks[yields ? blocker : t].job;
    if (job == CG_NONE || range_size(seq->flat->jobs[job].tasks) > LONGEST_REINSERTED)
        return false;
    int first = movable_part(seq, &seq->flat->jobs[job]).first;
    double reach = (double)(seq->flat->mean_work * stride(mover)) * 4 * random_unit(&mover->random);
    cg_time floor = start_of(seq, first) + (cg_time)(yields ? reach : -reach);
    return reinsert_job(mover, job, floor, random_unit(&mover->random) * (yields ? 1 : 4));
}
