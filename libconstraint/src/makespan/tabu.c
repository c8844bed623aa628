/* The five decision points:
 *   source       one longest path;
 *   values       each task on it;
 *   outgoing     the order of its queue, and its choice of queue;
 *   candidate    the best place for it that is not tabu, priced by the longest path through the
 *                tasks that it passes, from their present heads and tails;
 *   commitment   to the cheapest, better or not; its reversal is tabu for a while.
 * On its own queue a task can shorten the path only by changing the first or last of its block, the
 * run of tasks that the path takes there (Balas and Vazacopoulos 1998; Zhang and others 2007). */
#include "makespan/tabu.h"

#include "random.h"

enum { BANS = 1 << 13, LONGEST_JUMP = 48, TIES = 1 << 10, MOVES_PER_LOOK = 64 };

/* What a tick of added work counts for, beside a tick of the longest path. */
static const double LOAD_WEIGHT = 0.5;

struct move {
    int task, way, after;
    int from, to; /* its index on the path, and that of the last task that it passes */
    cg_cost cost;
};

struct tabu {
    struct paths *paths;
    struct random random;
    int *path, length;
    struct range *blocks; /* by index on the path */
    uint32_t clock;
    uint32_t
        bans[BANS]; /* by a hash of two tasks: until when the first may not precede the second */
    uint32_t *way_bans;
    struct move chosen, fallback;
    int refused;

    struct budget budget;
    int patience, idle;
    int32_t enough;
    struct layout *best;
};

struct tabu *tabu_new(struct paths *paths, uint64_t seed)
{
    struct tabu *tabu = NEW(struct tabu, 0);
    tabu->paths = paths;
    tabu->random.state = seed;
    tabu->path = NEW(int, paths->count);
    tabu->blocks = NEW(struct range, paths->count);
    tabu->way_bans = NEW(uint32_t, paths->flat->way_count);
    return tabu;
}

void tabu_free(struct tabu *tabu)
{
    free(tabu->path);
    free(tabu->blocks);
    free(tabu->way_bans);
    free(tabu);
}

static uint32_t *ban(struct tabu *tabu, int first, int second)
{
    return &tabu->bans[((uint32_t)first * 2654435761U + (uint32_t)second * 2246822519U) >> 19];
}

/* From its end backward, so index 0 is the last task in time. */
static void find_path(struct tabu *tabu)
{
    const struct paths *paths = tabu->paths;
    const struct vertex *vertices = paths->vertices;
    int t = CG_NONE;
    for (int j = 0, seen = 0; j < paths->last_count; j++)
        if (path_out_of(vertices, paths->lasts[j]) == paths->makespan &&
            !random_below(&tabu->random, ++seen))
            t = paths->lasts[j];
    tabu->length = 0;
    for (int first = 0; t != CG_NONE;) {
        const struct vertex *v = &vertices[t];
        bool by_job = v->pred != paths->nil && vertices[v->pred].end == vertex_start(v);
        bool by_queue =
            v->prev < paths->flat->task_count && vertices[v->prev].end == vertex_start(v);
        by_queue &= !by_job || (v->prev != v->pred && random_below(&tabu->random, 2));
        tabu->path[tabu->length++] = t;
        t = by_queue ? v->prev : by_job ? v->pred : CG_NONE;
        for (int i = first; !by_queue && i < tabu->length; i++)
            tabu->blocks[i] = (struct range){first, tabu->length};
        first = by_queue ? first : tabu->length;
    }
}

static void consider(struct tabu *tabu, struct move move, int32_t estimate, double extra,
                     bool banned)
{
    if (banned && estimate >= tabu->best->makespan) {
        if (tabu->chosen.task == CG_NONE && !random_below(&tabu->random, ++tabu->refused))
            tabu->fallback = move;
        return;
    }
    move.cost = (cg_cost)((estimate + extra) * TIES);
    if (move.cost >= tabu->chosen.cost)
        return;
    move.cost += random_below(&tabu->random, TIES / 16);
    if (move.cost < tabu->chosen.cost)
        tabu->chosen = move;
}

/* The longest path through a run of tasks, were they in this order between `prev` and `next`. */
static int32_t estimate_run(const struct vertex *vertices, const int *run, int count, int prev,
                            int next)
{
    int32_t end = vertices[prev].end, longest = 0;
    for (int i = 0; i < count; i++) {
        const struct vertex *v = &vertices[run[i]];
        end = v->work + longer(longer(end, v->release), vertices[v->pred].end);
        longest = longer(longest, end + vertices[v->succ].tail);
    }
    return longer(longest, end + vertices[next].tail);
}

/* The task at index `from` of the path passes all up to the one at `to`. */
static void try_jump(struct tabu *tabu, int from, int to)
{
    const struct vertex *vertices = tabu->paths->vertices;
    int t = tabu->path[from], far = tabu->path[to], run[LONGEST_JUMP + 1], count = 0;
    const struct vertex *v = &vertices[t], *f = &vertices[far];
    bool sooner = to > from, banned = false;
    bool may_cycle =
        sooner ? v->pred == far || vertex_start(&vertices[v->pred]) >= f->end
               : v->succ == far || vertices[v->succ].tail - vertices[v->succ].work >= f->tail;
    if (may_cycle || abs(to - from) > LONGEST_JUMP)
        return;
    if (sooner)
        run[count++] = t;
    for (int i = sooner ? to : from - 1; i >= (sooner ? from + 1 : to); i--) {
        int passed = run[count++] = tabu->path[i];
        banned |= *(sooner ? ban(tabu, t, passed) : ban(tabu, passed, t)) > tabu->clock;
    }
    if (!sooner)
        run[count++] = t;
    int32_t estimate =
        estimate_run(vertices, run, count, sooner ? f->prev : v->prev, sooner ? v->next : f->next);
    consider(tabu, (struct move){t, tabu->paths->way[t], sooner ? f->prev : far, from, to, 0},
             estimate, 0, banned);
    tabu->paths->meter->visits += (uint64_t)count / 2;
}

/* The first block of a path that starts at once gains nothing from a new first task, nor without
 * due times the last block from a new last. */
static void try_own_queue(struct tabu *tabu, int i)
{
    struct range block = tabu->blocks[i];
    int last = block.first, first = block.end - 1;
    bool new_first = vertex_start(&tabu->paths->vertices[tabu->path[first]]) > 0,
         new_last = last > 0 || tabu->paths->on_time;
    if (i != first && (new_first || (i == last && new_last)))
        try_jump(tabu, i, first);
    if (i != last && range_size(block) > 2 && (new_last || (i == first && new_first)))
        try_jump(tabu, i, last);
    if (i != first && i != last) {
        if (new_first && i != first - 1)
            try_jump(tabu, first, i);
        if (new_last && i != last + 1)
            try_jump(tabu, last, i);
    }
}

/* A place closes no cycle if what follows it cannot precede the task's predecessor, and what
 * precedes it cannot follow the task's successor. */
static void try_other_queue(struct tabu *tabu, int t, int w)
{
    const struct paths *paths = tabu->paths;
    const struct vertex *vertices = paths->vertices, *v = &vertices[t];
    const struct vertex *pred = &vertices[v->pred], *succ = &vertices[v->succ];
    struct short_way way = paths->ways[w];
    int32_t ready = longer(v->release, pred->end), least = ready + way.work + succ->tail;
    double extra = LOAD_WEIGHT * (way.work - v->work);
    if ((cg_cost)((least + extra) * TIES) >= tabu->chosen.cost)
        return;
    struct move move = {t, w, CG_NONE, 0, 0, 0};
    if (way.queue != CG_NONE) {
        least = INT32_MAX;
        int at = paths->flat->task_count + way.queue, steps = 0;
        for (; vertices[at].next != paths->nil && vertices[vertices[at].next].end <= ready; steps++)
            at = vertices[at].next;
        for (;; steps++) {
            int next = vertices[at].next;
            int32_t estimate = longer(ready, vertices[at].end) + way.work +
                               longer(succ->tail, vertices[next].tail);
            if (estimate < least || (estimate == least && random_below(&tabu->random, 2))) {
                least = estimate;
                move.after = at;
            }
            if (vertices[next].tail <= succ->tail)
                break;
            at = next;
        }
        paths->meter->visits += (uint64_t)steps / 4;
    }
    consider(tabu, move, least, extra, tabu->way_bans[w] > tabu->clock);
}

static bool source(void *search, struct cg_visit *visit)
{
    struct tabu *tabu = search;
    if (tabu->idle++ >= tabu->patience || tabu->best->makespan <= tabu->enough ||
        (++tabu->clock % MOVES_PER_LOOK == 0 && budget_spent(tabu->budget)))
        return false;
    find_path(tabu);
    visit->variable = tabu->path[0];
    tabu->chosen = tabu->fallback = (struct move){.task = CG_NONE, .cost = CG_INFINITE};
    tabu->refused = 0;
    tabu->paths->meter->visits += 2 * (uint64_t)tabu->length;
    return true;
}

static bool value(void *search, struct cg_visit *visit)
{
    visit->value = visit->values;
    return visit->value < ((const struct tabu *)search)->length;
}

static bool outgoing(void *search, struct cg_visit *visit)
{
    (void)search;
    return visit->constraints == 0;
}

static bool candidate(void *search, struct cg_visit *visit, struct cg_candidate *relaxation)
{
    struct tabu *tabu = search;
    const struct paths *paths = tabu->paths;
    if (visit->candidates)
        return false;
    int t = tabu->path[visit->value];
    try_own_queue(tabu, visit->value);
    EACH (w, paths->flat->tasks[t].ways)
        if (w != paths->way[t])
            try_other_queue(tabu, t, w);
    relaxation->cost = tabu->chosen.cost;
    return tabu->chosen.cost < relaxation->bound;
}

static void forbid_reversal(struct tabu *tabu, struct move move)
{
    int tenure = (int)(3 + 6 * random_unit(&tabu->random));
    if (move.from == move.to)
        tabu->way_bans[tabu->paths->way[move.task]] =
            tabu->clock + (uint32_t)(4 + 0.5 * tabu->length * random_unit(&tabu->random));
    for (int i = move.from + 1; i <= move.to; i++)
        *ban(tabu, tabu->path[i], move.task) = tabu->clock + (uint32_t)tenure;
    for (int i = move.to; i < move.from; i++)
        *ban(tabu, move.task, tabu->path[i]) = tabu->clock + (uint32_t)tenure;
}

static void commit(void *search, const struct cg_visit *visit)
{
    struct tabu *tabu = search;
    struct move move = visit->best_value != CG_NONE ? tabu->chosen : tabu->fallback;
    if (move.task == CG_NONE)
        return;
    forbid_reversal(tabu, move);
    paths_move(tabu->paths, move.task, move.way, move.after);
    if (tabu->paths->makespan < tabu->best->makespan) {
        paths_save(tabu->paths, tabu->best);
        tabu->idle = 0;
    }
}

static const struct cg_schema tabu_schema = {.name = "tabu",
                                             .source = source,
                                             .value = value,
                                             .outgoing = outgoing,
                                             .candidate = candidate,
                                             .commit = commit};

void tabu_search(struct tabu *tabu, struct budget budget, int patience, int32_t enough,
                 struct layout *best)
{
    tabu->budget = budget;
    tabu->patience = patience;
    tabu->idle = 0;
    tabu->enough = enough;
    tabu->best = best;
    paths_save(tabu->paths, best);
    cg_schema_run(&tabu_schema, tabu);
}
