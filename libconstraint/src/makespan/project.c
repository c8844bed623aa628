#include "makespan/project.h"

enum { MOST_GRAINS = 1 << 14, WORD = 64 };

struct item {
    uint64_t needs;
    int32_t work, release;
    struct range arcs[2]; /* from those before it, and from those after */
};

struct lag {
    int task;
    int32_t least;
};

struct project {
    const struct flat *flat;
    struct meter *meter;
    struct arena arena;
    struct item *items; /* by task */
    struct lag *lags;
    /* A field for each queue and pool, under a guard bit that stays set while there is room. */
    uint64_t guards, all;
    uint64_t *free; /* by grain */
    int *turned, *counts;
};

/* Queues first. */
static int units_of(const struct flat *flat, int row)
{
    return row < flat->queue_count ? 1 : flat->pools[row - flat->queue_count].units;
}

static int field_width(int units)
{
    return 33 - __builtin_clz((unsigned)units | 1);
}

static bool is_plain_task(const struct sequence *seq, int t)
{
    const struct flat *flat = seq->flat;
    const struct task *task = &flat->tasks[t];
    const struct usage *usage = &seq->usages[t];
    if (task->kind != TASK_WORK)
        return task->kind == TASK_MARK;
    bool plain = range_size(task->ways) == 1 && usage->steady <= flat->net->now &&
                 seq->nodes[t].release <= flat->horizon;
    EACH (role, flat->ways[task->ways.first].roles)
        plain &= range_size(flat->roles[role]) == 1;
    EACH (i, task->arcs_in)
        plain &= flat->arcs[i].simple && flat->tasks[flat->arcs[i].from].kind == TASK_WORK;
    for (int i = 0; i < usage->share_count; i++)
        plain &= usage->shares[i].amount <= flat->pools[usage->shares[i].pool].units;
    return plain;
}

bool is_project(const struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    int width = 0;
    bool is = flat->pool_count > flat->queue_count && !flat->has_links && !flat->has_setups &&
              !flat->has_batches && !flat->has_guards && !flat->draw_count && !flat->offer_count &&
              (flat->horizon - flat->net->now) / flat->grain < MOST_GRAINS &&
              flat_is_about_makespan(flat);
    for (int row = 0; is && row < flat->queue_count + flat->pool_count; row++)
        is = (width += field_width(units_of(flat, row))) <= WORD;
    for (int p = 0; is && p < flat->pool_count; p++)
        is =
            seq->conditions->bases[p].step_count == 1 && !seq->conditions->bases[p].repeating_count;
    for (int t = 0; is && t < flat->task_count; t++)
        is = is_plain_task(seq, t);
    return is;
}

static void add_lags(struct project *project, int t, int *count)
{
    const struct flat *flat = project->flat;
    for (int after = 0; after < 2; after++) {
        struct range *lags = &project->items[t].arcs[after];
        lags->first = *count;
        EACH (i, after ? flat->tasks[t].arcs_out : flat->tasks[t].arcs_in) {
            const struct arc *arc = &flat->arcs[after ? flat->arcs_out[i] : i];
            if (flat->tasks[arc->to].kind == TASK_WORK)
                project->lags[(*count)++] =
                    (struct lag){after ? arc->to : arc->from, (int32_t)(arc->least / flat->grain)};
        }
        lags->end = *count;
    }
}

struct project *project_new(const struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    struct project *project = NEW(struct project, 0);
    project->flat = flat;
    project->meter = seq->meter;
    project->items = ARENA_NEW(&project->arena, struct item, flat->task_count);
    project->lags = ARENA_NEW(&project->arena, struct lag, 2 * flat->arc_count);
    project->free = ARENA_NEW(&project->arena, uint64_t, MOST_GRAINS);
    project->turned = ARENA_NEW(&project->arena, int, flat->work_count);
    project->counts = ARENA_NEW(&project->arena, int, MOST_GRAINS);
    int shifts[WORD];
    for (int row = 0, shift = 0; row < flat->queue_count + flat->pool_count; row++) {
        shifts[row] = shift;
        project->all |= (uint64_t)units_of(flat, row) << shift;
        shift += field_width(units_of(flat, row));
        project->guards |= (uint64_t)1 << (shift - 1);
    }
    project->all |= project->guards;
    for (int k = 0; k < MOST_GRAINS; k++)
        project->free[k] = project->all;
    for (int t = 0, lag_count = 0; t < flat->task_count; t++) {
        const struct node *node = &seq->nodes[t];
        struct item *item = &project->items[t];
        if (!is_work(seq, t))
            continue;
        item->work = (int32_t)(node->work / flat->grain);
        item->release = (int32_t)(past(later(flat->tasks[t].release, flat->ways[node->way].release),
                                       flat->net->now) /
                                  flat->grain);
        item->needs = node->queue == CG_NONE ? 0 : (uint64_t)1 << shifts[node->queue];
        for (int i = 0; i < seq->usages[t].share_count; i++) {
            struct share share = seq->usages[t].shares[i];
            item->needs += (uint64_t)share.amount << shifts[flat->queue_count + share.pool];
        }
        add_lags(project, t, &lag_count);
    }
    return project;
}

void project_free(struct project *project)
{
    arena_free(&project->arena);
    free(project);
}

/* Each task in turn takes its first room. Backward, time runs from the last end. */
static void schedule(struct project *project, struct list *list, bool backward)
{
    uint64_t *free = project->free, guards = project->guards;
    list->makespan = 0;
    for (int i = 0; i < project->flat->work_count; i++) {
        const struct item *item = &project->items[list->tasks[i]];
        int32_t start = backward ? 0 : item->release;
        EACH (k, item->arcs[backward])
            start =
                (int32_t)later(start, list->ends[project->lags[k].task] + project->lags[k].least);
        for (int32_t k = start + item->work - 1; k >= start; k--) {
            if (((free[k] - item->needs) & guards) != guards) {
                start = k + 1;
                k = start + item->work;
            }
        }
        for (int32_t k = start; k < start + item->work; k++)
            free[k] -= item->needs;
        list->ends[list->tasks[i]] = start + item->work;
        list->makespan = (int32_t)later(list->makespan, start + item->work);
    }
    for (int32_t k = 0; k < list->makespan; k++)
        free[k] = project->all;
    project->meter->visits += (uint64_t)(2 * project->flat->work_count + list->makespan / 4);
}

/* Last end first. Of two that end together, the later in the list may wait for the other. */
static void turn_round(struct project *project, struct list *list)
{
    int count = project->flat->work_count, *counts = project->counts;
    memset(counts, 0, ((size_t)list->makespan + 1) * sizeof *counts);
    for (int i = 0; i < count; i++)
        counts[list->ends[list->tasks[i]]]++;
    for (int32_t k = list->makespan; k > 0; k--)
        counts[k - 1] += counts[k];
    for (int i = 0; i < count; i++)
        project->turned[--counts[list->ends[list->tasks[i]]]] = list->tasks[i];
    COPY(list->tasks, project->turned, count);
}

void project_justify(struct project *project, struct list *list)
{
    schedule(project, list, false);
    turn_round(project, list);
    schedule(project, list, true);
    turn_round(project, list);
    schedule(project, list, false);
}

void project_write(const struct project *project, const struct list *list,
                   struct checkpoint *checkpoint)
{
    const struct flat *flat = project->flat;
    int count = flat->work_count;
    COPY(checkpoint->order, list->tasks, count);
    for (int i = 0; i < flat->task_count; i++)
        if (flat->tasks[flat->order[i]].kind == TASK_MARK && flat->order[i] < flat->task_count - 1)
            checkpoint->order[count++] = flat->order[i];
    checkpoint->order[count] = flat->task_count - 1;
    memset(checkpoint->floors, 0, (size_t)flat->task_count * sizeof *checkpoint->floors);
}
