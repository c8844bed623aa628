/* A child has the head of one parent's list, a stretch in the other's order, and the rest in the
 * first's (Hartmann's crossover), and is then justified. Of two lists that are alike only the
 * shorter stays, and what counts as alike narrows as time runs out. */
#include "makespan/breed.h"

#include <math.h>

#include "makespan/project.h"

enum { MOST_MEMBERS = 200, CHILDREN_PER_LOOK = 16, SHIFTS = 2 };

/* Two lists are alike at first if their ends differ by this share of the mean work, on average. */
static const double ALIKE = 1.5;

struct herd {
    struct searcher *searcher;
    struct project *project;
    struct arena arena;
    struct list members[MOST_MEMBERS], child;
    int count, room;
    int32_t record;
    int *marks; /* by task */
};

static struct list list_new(struct herd *herd)
{
    const struct flat *flat = herd->searcher->flat;
    return (struct list){ARENA_NEW(&herd->arena, int, flat->work_count),
                         ARENA_NEW(&herd->arena, int32_t, flat->task_count), 0};
}

static int by_key(const void *left, const void *right, void *keys)
{
    double a = ((const double *)keys)[*(const int *)left];
    double b = ((const double *)keys)[*(const int *)right];
    return a != b ? (a < b) - (a > b) : three_way(*(const int *)left, *(const int *)right);
}

/* By the most work to follow, each task's counting by chance. */
static void draw_list(struct herd *herd)
{
    const struct sequence *seq = herd->searcher->seq;
    const struct flat *flat = seq->flat;
    double *tails = NEW(double, flat->task_count);
    for (int i = flat->task_count - 1, count = 0; i >= 0; i--) {
        int t = flat->order[i];
        tails[t] += 1 + 2 * random_unit(&herd->searcher->random) * (double)seq->nodes[t].work;
        EACH (arc, flat->tasks[t].arcs_in)
            tails[flat->arcs[arc].from] = fmax(tails[flat->arcs[arc].from], tails[t]);
        if (is_work(seq, t))
            herd->child.tasks[count++] = t;
    }
    qsort_r(herd->child.tasks, (size_t)flat->work_count, sizeof(int), by_key, tails);
    free(tails);
}

static const struct list *choose_parent(struct herd *herd)
{
    const struct list *a = &herd->members[random_below(&herd->searcher->random, herd->count)];
    const struct list *b = &herd->members[random_below(&herd->searcher->random, herd->count)];
    return a->makespan <= b->makespan ? a : b;
}

static void cross(struct herd *herd)
{
    const struct flat *flat = herd->searcher->flat;
    const struct list *parents[] = {choose_parent(herd), choose_parent(herd)};
    int a = random_below(&herd->searcher->random, flat->work_count);
    int b = random_below(&herd->searcher->random, flat->work_count);
    const int ends[] = {(int)earlier(a, b), (int)later(a, b), flat->work_count};
    memset(herd->marks, 0, (size_t)flat->task_count * sizeof *herd->marks);
    for (int part = 0, count = 0; part < 3; part++) {
        for (const int *t = parents[part % 2]->tasks; count < ends[part]; t++) {
            herd->child.tasks[count] = *t;
            count += !herd->marks[*t];
            herd->marks[*t] = 1;
        }
    }
}

static bool has_arc(const struct flat *flat, int from, int to)
{
    EACH (i, flat->tasks[to].arcs_in)
        if (flat->arcs[i].from == from)
            return true;
    return false;
}

/* One task goes some way up or down the list, as far as its arcs allow. */
static void shift(struct herd *herd)
{
    const struct flat *flat = herd->searcher->flat;
    struct random *random = &herd->searcher->random;
    int *tasks = herd->child.tasks, at = random_below(random, flat->work_count), t = tasks[at];
    int step = random_below(random, 2) ? 1 : -1;
    for (int left = random_below(random, flat->work_count / 3); left > 0; left--, at += step) {
        int next = at + step;
        if (next < 0 || next == flat->work_count ||
            (step > 0 ? has_arc(flat, t, tasks[next]) : has_arc(flat, tasks[next], t)))
            break;
        tasks[at] = tasks[next];
    }
    tasks[at] = t;
}

static int32_t distance(const struct herd *herd, const struct list *member)
{
    int32_t sum = 0;
    for (int t = 0, count = herd->searcher->flat->task_count; t < count; t++)
        sum += abs(member->ends[t] - herd->child.ends[t]);
    return sum;
}

/* In place of the nearest that is alike, or else of the longest. */
static void admit(struct herd *herd, double alike)
{
    int rival = 0;
    for (int i = 1; i < herd->count; i++)
        rival = herd->members[i].makespan > herd->members[rival].makespan ? i : rival;
    rival = herd->count < herd->room ? herd->count : rival;
    if (rival < herd->count && herd->child.makespan > herd->members[rival].makespan)
        return;
    herd->searcher->meter.visits += (uint64_t)(herd->count * herd->searcher->flat->work_count / 48);
    double nearest = alike;
    for (int i = 0; i < herd->count; i++) {
        double apart = distance(herd, &herd->members[i]);
        if (apart <= alike && herd->members[i].makespan < herd->child.makespan)
            return;
        rival = apart <= nearest ? i : rival;
        nearest = fmin(nearest, apart);
    }
    struct list spare = rival == herd->count ? list_new(herd) : herd->members[rival];
    herd->count += rival == herd->count;
    herd->members[rival] = herd->child;
    herd->child = spare;
}

static void submit(struct herd *herd)
{
    struct searcher *searcher = herd->searcher;
    herd->record = herd->child.makespan;
    project_write(herd->project, &herd->child, searcher->best);
    searcher_show_best(searcher);
    sequence_save(searcher->seq, searcher->best);
}

void breed(struct searcher *searcher, struct budget budget)
{
    const struct flat *flat = searcher->flat;
    sequence_load(searcher->seq, searcher->best);
    struct herd herd = {.searcher = searcher, .project = project_new(searcher->seq)};
    cg_time last_end = searcher->seq->nodes[flat->task_count - 1].early;
    double children = budget_visits(budget) / (8.0 * flat->work_count);
    double alike = ALIKE * flat->work_count * (double)flat->mean_work / (double)flat->grain;
    herd.record = (int32_t)(past(earlier(last_end, flat->horizon), flat->net->now) / flat->grain);
    herd.room = (int)fmin(fmax(0.35 * sqrt(children), 2), MOST_MEMBERS);
    herd.child = list_new(&herd);
    herd.marks = ARENA_NEW(&herd.arena, int, flat->task_count);
    double used = 0;
    for (int64_t born = 0; born % CHILDREN_PER_LOOK ||
                           ((used = budget_used(budget)) < 1 && !searcher_is_settled(searcher));
         born++) {
        (born < herd.room ? draw_list : cross)(&herd);
        for (int i = 0; i < SHIFTS; i++)
            shift(&herd);
        project_justify(herd.project, &herd.child);
        if (herd.child.makespan < herd.record)
            submit(&herd);
        admit(&herd, alike * (1 - used));
    }
    project_free(herd.project);
    arena_free(&herd.arena);
}
