/* Marking by contention and reliance (5.4.4). Each consistent start of an activity contends with
 * the weight 1/|d'| (equation 3). Only the holes that assignments make are counted out of a domain:
 * closed time thins the domains of a whole resource alike. */
#include "estimate/subgraph.h"

/* A resource has no more intervals than this. Over a long horizon they are widened. */
enum { MOST_INTERVALS = 128 };

struct interval {
    double contention;
    double reliance; /* of `reliant`, the activity not yet marked that relies on it most */
    int reliant;
};

/* The intervals of one resource. */
struct division {
    cg_time from, width;
    double weight; /* makes contention comparable between resources */
    int count;
};

static bool contends(const struct partial *partial, int activity)
{
    const struct node *node = &partial->nodes[activity];
    return partial_is_open(partial, activity) && node->work > 0 && !domain_is_empty(&node->domain);
}

static struct division divide(const struct partial *partial, int resource)
{
    cg_time from = CG_NEVER, to = -CG_NEVER, work = 0, count = 0;
    EACH_MEMBER (a, partial->by_resource, resource) {
        const struct node *node = &partial->nodes[a];
        if (!contends(partial, a))
            continue;
        from = earlier(from, node->domain.first.from);
        to = later(to, node->domain.last.from);
        work = earlier(work + node->work, CG_INFINITE);
        count++;
    }
    if (count == 0)
        return (struct division){0};
    cg_time duration = work / count, width = later(duration, (to - from) / MOST_INTERVALS + 1);
    return (struct division){.from = from,
                             .width = width,
                             .weight = (double)duration / (double)width /
                                       partial->usages[resource].capacity,
                             .count = (int)((to - from) / width) + 1};
}

/* Counts an activity's consistent starts in each interval, and returns their sum. */
static cg_time count_starts(const struct partial *partial, int activity,
                            const struct division *division, cg_time *starts)
{
    const struct node *node = &partial->nodes[activity];
    cg_time last = node->domain.last.from, total = 0;
    memset(starts, 0, (size_t)division->count * sizeof *starts);
    for (cg_time from = node->domain.first.from; from <= last;) {
        struct cg_span full = {CG_NEVER, CG_NEVER};
        usage_first_full(&partial->usages[node->resource],
                         (struct cg_span){from, last + node->work}, &full);
        for (cg_time to = earlier(last, full.from - node->work) + 1; from < to;) {
            cg_time i = (from - division->from) / division->width;
            cg_time run = earlier(to, division->from + (i + 1) * division->width) - from;
            starts[i] += run;
            total += run;
            from += run;
        }
        from = full.to;
    }
    return total;
}

/* Fills in the intervals of a resource and returns how many it has. */
static int measure(const struct partial *partial, int resource, const bool *marked,
                   struct interval *intervals)
{
    struct division division = divide(partial, resource);
    for (int i = 0; i < division.count; i++)
        intervals[i] = (struct interval){.reliant = CG_NONE};
    EACH_MEMBER (a, partial->by_resource, resource) {
        cg_time starts[MOST_INTERVALS];
        cg_time total = contends(partial, a) ? count_starts(partial, a, &division, starts) : 0;
        for (int i = 0; i < division.count && total > 0; i++) {
            double reliance = (double)starts[i] / (double)total;
            intervals[i].contention += division.weight * reliance;
            if (!marked[a] && reliance > intervals[i].reliance) {
                intervals[i].reliance = reliance;
                intervals[i].reliant = a;
            }
        }
    }
    return division.count;
}

/* Takes the most reliant activity of each interval, the most contended first, and returns how many
 * are now chosen. */
static int choose(const struct partial *partial, bool *marked, struct ranked *chosen, int count,
                  int size)
{
    int room = partial->shop->resource_count * MOST_INTERVALS, total = 0;
    struct interval *intervals = NEW(struct interval, room);
    for (int r = 0; r < partial->shop->resource_count; r++)
        total += measure(partial, r, marked, intervals + total);
    struct ranked *ranking = NEW(struct ranked, total);
    for (int i = 0; i < total; i++)
        ranking[i] = (struct ranked){intervals[i].contention, i};
    ranked_sort(ranking, total);
    for (int i = 0; i < total && count < size; i++) {
        const struct interval *interval = &intervals[ranking[i].index];
        if (interval->reliant != CG_NONE && !marked[interval->reliant]) {
            marked[interval->reliant] = true;
            chosen[count++] = (struct ranked){interval->reliance, interval->reliant};
        }
    }
    free(ranking);
    free(intervals);
    return count;
}

void subgraph_mark_reliant(struct subgraph *subgraph, const struct partial *partial, int size)
{
    struct ranked chosen[CG_MOST_MARKED];
    bool *marked = NEW(bool, partial->shop->activity_count);
    size = size < CG_MOST_MARKED ? size : CG_MOST_MARKED;
    int count = 0;
    /* If the intervals run out, they are gone through again for their next most reliant. */
    for (int before = CG_NONE; count < size && count > before;) {
        before = count;
        count = choose(partial, marked, chosen, count, size);
    }
    ranked_sort(chosen, count);
    subgraph->count = count;
    for (int i = 0; i < count; i++)
        subgraph->marked[i] = subgraph->branch[i] = chosen[i].index;
    free(marked);
}
