#include "makespan/paths.h"

static cg_time first_open(const struct sequence *seq, int resource)
{
    return cg_calendar_next_open(calendar_of(seq->conditions->calendars, resource),
                                 seq->flat->net->now, 1);
}

static bool is_plain_way(const struct sequence *seq, const struct way *way)
{
    if (way->resource == CG_NONE || !way->simple || way->release || way->limit < CG_NEVER)
        return false;
    cg_time open = first_open(seq, way->resource);
    return open <= (way->queue == CG_NONE ? seq->flat->net->now : seq->flat->horizon) &&
           open >= calendar_steady_from(calendar_of(seq->conditions->calendars, way->resource));
}

static bool is_plain_task(const struct sequence *seq, int t)
{
    const struct flat *flat = seq->flat;
    const struct task *task = &flat->tasks[t];
    if (t == seq->count - 1)
        return true;
    bool plain = !seq->nodes[t].forks && !seq->nodes[t].wait && !task->pinned &&
                 task->job != CG_NONE && range_size(flat->jobs[task->job].marks) == 1 &&
                 !flat->jobs[task->job].linked;
    for (int w = task->ways.first; plain && task->kind == TASK_WORK && w < task->ways.end; w++)
        plain = task->limit == CG_NEVER && is_plain_way(seq, &flat->ways[w]);
    return plain;
}

bool paths_is_plain(const struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    bool plain = !flat->has_links && !flat->has_setups && !flat->has_batches && !flat->has_guards &&
                 !flat->draw_count && !flat->offer_count &&
                 flat->horizon / flat->grain < INT32_MAX / 16;
    for (int t = 0; plain && t < flat->task_count; t++)
        plain = is_plain_task(seq, t);
    return plain;
}

bool paths_is_exact(const struct sequence *seq)
{
    return flat_is_about_makespan(seq->flat) && paths_is_plain(seq);
}

static int32_t grains(const struct flat *flat, cg_time time)
{
    return (int32_t)(past(time, flat->net->now) / flat->grain);
}

static void allocate(struct paths *paths)
{
    const struct flat *flat = paths->flat;
    struct arena *arena = &paths->arena;
    paths->vertices = ARENA_NEW(arena, struct vertex, paths->nil + 1);
    paths->ways = ARENA_NEW(arena, struct short_way, flat->way_count);
    paths->way = ARENA_NEW(arena, int, flat->task_count);
    paths->order = ARENA_NEW(arena, int, flat->task_count);
    paths->position = ARENA_NEW(arena, int, paths->nil + 1);
    paths->lasts = ARENA_NEW(arena, int, flat->net->job_count);
    paths->flags = ARENA_NEW(arena, bool, paths->nil + 1);
    paths->scratch = ARENA_NEW(arena, int, paths->nil);
}

static void retime(struct paths *paths, int first, int last)
{
    struct vertex *vertices = paths->vertices;
    const int *order = paths->order;
    for (int i = first, count = paths->count; i < count; i++) {
        struct vertex *v = &vertices[order[i]];
        v->end = v->work + longer(v->release, longer(vertices[v->pred].end, vertices[v->prev].end));
    }
    for (int i = last; i >= 0; i--) {
        struct vertex *v = &vertices[order[i]];
        v->tail = v->work + longer(vertices[v->succ].tail, vertices[v->next].tail);
    }
    int32_t makespan = 0;
    for (int j = 0; j < paths->last_count; j++)
        makespan = longer(makespan, path_out_of(vertices, paths->lasts[j]));
    paths->makespan = makespan;
    paths->meter->visits += (uint64_t)(paths->count - first + last) / 8;
}

static void insert(struct paths *paths, int t, int way, int after)
{
    struct vertex *vertices = paths->vertices, *v = &vertices[t];
    paths->way[t] = way;
    v->work = paths->ways[way].work;
    v->prev = v->next = paths->nil;
    if (paths->ways[way].queue == CG_NONE)
        return;
    v->prev = after;
    v->next = vertices[after].next;
    vertices[after].next = vertices[v->next].prev = t;
}

static void link_in_order(struct paths *paths)
{
    int *last_on = paths->scratch + 1; /* by queue, CG_NONE included */
    for (int queue = 0; queue < paths->flat->queue_count; queue++)
        paths->vertices[last_on[queue] = paths->flat->task_count + queue].next = paths->nil;
    for (int i = 0; i < paths->count; i++) {
        int t = paths->order[i], queue = paths->ways[paths->way[t]].queue;
        paths->position[t] = i;
        insert(paths, t, paths->way[t], last_on[queue]);
        last_on[queue] = t;
    }
    retime(paths, 0, paths->count - 1);
}

/* When a job should be done: CG_NEVER if nobody minds, and no sooner than it could be alone. */
static cg_time target_of(const struct sequence *seq, int j)
{
    const struct flat *flat = seq->flat;
    if (!range_size(flat->jobs[j].tasks))
        return CG_NEVER;
    const struct task *mark = job_end(flat, j);
    cg_time end = 0;
    EACH (t, flat->jobs[j].tasks) {
        cg_time ready = later(end, flat->tasks[t].release);
        end = is_work(seq, t) ? CG_NEVER : seq->nodes[t].end;
        for (int w = flat->tasks[t].ways.first; is_work(seq, t) && w < flat->tasks[t].ways.end; w++)
            end = earlier(end, later(ready, first_open(seq, flat->ways[w].resource)) +
                                   flat->ways[w].work);
    }
    bool due = mark->late_rate > mark->offset_rate;
    return later(end, earlier(due ? mark->pivot : CG_NEVER,
                              mark->limit < flat->horizon ? mark->limit : CG_NEVER));
}

/* The sooner a job's target, the longer the tail of its finish. */
static void add_tails(struct paths *paths, const struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    for (int j = 0; j < flat->net->job_count; j++)
        if (target_of(seq, j) <= flat->horizon)
            paths->on_time = longer(paths->on_time, grains(flat, target_of(seq, j)));
    for (int j = 0; j < flat->net->job_count; j++)
        if (target_of(seq, j) <= flat->horizon)
            paths->vertices[flat->jobs[j].marks.first].tail =
                paths->on_time - grains(flat, target_of(seq, j));
}

static void add_heads(struct paths *paths, const struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    for (int q = 0; q < flat->queue_count; q++) {
        cg_time free =
            later(seq->conditions->heads[q].end, first_open(seq, flat->queues[q].resource));
        paths->vertices[queue_head(seq, q)].end = grains(flat, earlier(free, flat->horizon));
        paths->position[queue_head(seq, q)] = -1;
    }
}

struct paths *paths_new(const struct sequence *seq)
{
    const struct flat *flat = seq->flat;
    struct paths *paths = NEW(struct paths, 0);
    *paths = (struct paths){.flat = flat, .meter = seq->meter, .nil = seq->nil};
    allocate(paths);
    for (int w = 0; w < flat->way_count; w++)
        paths->ways[w] =
            (struct short_way){flat->ways[w].queue, (int32_t)(flat->ways[w].work / flat->grain)};
    for (int i = 0; i < seq->count; i++) {
        int t = seq->order[i];
        const struct node *node = &seq->nodes[t];
        if (flat->tasks[t].kind != TASK_WORK)
            continue;

        bool follows_work = is_work(seq, node->pred);
        cg_time release =
            later(flat->tasks[t].release, follows_work ? 0 : seq->nodes[node->pred].end);
        paths->vertices[t] = (struct vertex){.release = grains(flat, release),
                                             .pred = follows_work ? node->pred : seq->nil,
                                             .succ = node->succ};
        paths->order[paths->count++] = t;
        if (flat->tasks[node->succ].kind != TASK_WORK)
            paths->lasts[paths->last_count++] = t;
        paths->way[t] = node->way;
    }
    add_heads(paths, seq);
    add_tails(paths, seq);
    paths->position[seq->nil] = paths->count;
    link_in_order(paths);
    return paths;
}

void paths_free(struct paths *paths)
{
    arena_free(&paths->arena);
    free(paths);
}

/* As in edit.c: carries the task to position `to`, with all between that must stay beyond it. */
static void overtake(struct paths *paths, int task, int to)
{
    int from = paths->position[task], step = to > from ? 1 : -1, carried = 0, free = from;
    for (int i = from; i != to + step; i += step) {
        int t = paths->order[i];
        const struct vertex *v = &paths->vertices[t];
        if (i == from || paths->flags[step > 0 ? v->pred : v->succ] ||
            paths->flags[step > 0 ? v->prev : v->next]) {
            paths->flags[paths->scratch[carried++] = t] = true;
        } else {
            paths->position[paths->order[free] = t] = free;
            free += step;
        }
    }
    for (int k = 0; k < carried; k++, free += step) {
        paths->position[paths->order[free] = paths->scratch[k]] = free;
        paths->flags[paths->scratch[k]] = false;
    }
}

void paths_move(struct paths *paths, int task, int way, int after)
{
    struct vertex *vertices = paths->vertices, *v = &vertices[task];
    int from = paths->position[task], to = from;
    vertices[v->prev].next = v->next;
    vertices[v->next].prev = v->prev;
    insert(paths, task, way, after);
    if (v->prev != paths->nil && paths->position[v->prev] > from)
        to = paths->position[v->prev];
    else if (paths->position[v->next] < from)
        to = paths->position[v->next];
    overtake(paths, task, to);
    retime(paths, from < to ? from : to, longer(from, to));
}

void paths_save(const struct paths *paths, struct layout *layout)
{
    for (int t = 0; t < paths->flat->task_count; t++)
        layout->start[t] = vertex_start(&paths->vertices[t]);
    COPY(layout->way, paths->way, paths->flat->task_count);
    layout->makespan = paths->makespan;
}

static int by_start(const void *a, const void *b, void *starts)
{
    int x = *(const int *)a, y = *(const int *)b;
    int order = three_way(((const int32_t *)starts)[x], ((const int32_t *)starts)[y]);
    return order ? order : three_way(x, y);
}

void paths_load(struct paths *paths, const struct layout *layout)
{
    qsort_r(paths->order, (size_t)paths->count, sizeof *paths->order, by_start, layout->start);
    COPY(paths->way, layout->way, paths->flat->task_count);
    paths->meter->visits += 4 * (uint64_t)paths->count;
    link_in_order(paths);
}

void paths_write(const struct paths *paths, struct checkpoint *checkpoint)
{
    const struct flat *flat = paths->flat;
    int count = 0;
    for (int t = 0; t < flat->task_count; t++)
        if (flat->tasks[t].kind == TASK_FIXED)
            checkpoint->order[count++] = t;
    for (int i = 0; i < paths->count; i++) {
        int t = checkpoint->order[count++] = paths->order[i];
        checkpoint->ways[t] = paths->way[t];
    }
    for (int t = 0; t < flat->task_count; t++)
        if (flat->tasks[t].kind == TASK_MARK)
            checkpoint->order[count++] = t;
}
