/* On each resource, the tasks of a subgraph go behind the last task outside it that they followed
 * in its search. Any order of precedence is a schedule, so where two searches have crossed the
 * result is only dearer. */
#include "loop/graft.h"

#include "net/order.h"
#include "timing/scope.h"

struct graft graft_new(const struct flat *flat)
{
    return (struct graft){scope_new(flat), checkpoint_new(flat),
                          NEW(struct stamp, flat->task_count)};
}

void graft_free(struct graft *graft)
{
    scope_free(graft->scope);
    checkpoint_free(graft->result);
    free(graft->stamps);
}

void graft_stamp(struct graft *graft, const struct sequence *seq)
{
    for (int t = 0; t < seq->count; t++)
        graft->stamps[t] = (struct stamp){seq->nodes[t].early, seq->position[t], t};
}

static void copy_changed(void *to, const void *from, const void *base, struct range range,
                         size_t size)
{
    size_t offset = (size_t)range.first * size, length = (size_t)range_size(range) * size;
    if (length && memcmp((const char *)from + offset, (const char *)base + offset, length) != 0)
        memcpy((char *)to + offset, (const char *)from + offset, length);
}

static void copy_choices(const struct flat *flat, const struct checkpoint *base,
                         const struct graft *graft, struct checkpoint *joined)
{
    const struct checkpoint *result = graft->result;
    for (int i = 0; i < graft->scope->count; i++) {
        int t = graft->scope->tasks[i], first = flat->tasks[t].first_role;
        joined->ways[t] = result->ways[t];
        joined->floors[t] = result->floors[t];
        joined->overdraws[t] = result->overdraws[t];
        COPY(joined->fillers + first, result->fillers + first,
             range_size(flat->ways[result->ways[t]].roles));
    }
    for (int o = 0; o < flat->net->offer_count; o++)
        joined->taken[o] = result->taken[o] != base->taken[o] ? result->taken[o] : joined->taken[o];
    for (int s = 0; s < flat->net->stock_count; s++) {
        const struct stock *stock = &flat->stocks[s];
        copy_changed(joined->draw_queue, result->draw_queue, base->draw_queue, stock->draws,
                     sizeof(int));
        copy_changed(joined->lot_queue, result->lot_queue, base->lot_queue, stock->lots,
                     sizeof(int));
    }
}

static int by_stamp(const void *left, const void *right)
{
    const struct stamp *a = left, *b = right;
    return a->early != b->early         ? three_way(a->early, b->early)
           : a->position != b->position ? three_way(a->position, b->position)
                                        : three_way(a->task, b->task);
}

/* Where a task stands on its resource. */
struct place {
    int resource;
    int behind; /* a position in the base */
    int graft;  /* CG_NONE if it is the one at that position */
    int position, task;
};

static int by_place(const void *left, const void *right)
{
    const struct place *a = left, *b = right;
    return a->resource != b->resource ? three_way(a->resource, b->resource)
           : a->behind != b->behind   ? three_way(a->behind, b->behind)
           : a->graft != b->graft     ? three_way(a->graft, b->graft)
                                      : three_way(a->position, b->position);
}

struct joinery {
    const struct flat *flat;
    const struct checkpoint *base;
    const struct graft *const *grafts;
    int count;
    struct arena arena;
    int *positions; /* by task, in the base */
    bool *shared;   /* by resource: the first graft's times do not give its order */
    struct place *places;
    int place_count;
};

static int resource_in(const struct flat *flat, const struct checkpoint *checkpoint, int t)
{
    return flat->ways[checkpoint->ways[t]].resource;
}

static void place_graft(struct joinery *j, int g)
{
    const struct graft *graft = j->grafts[g];
    int *behind = ARENA_NEW(&j->arena, int, j->flat->net->resource_count); /* 1 more */
    for (int i = 0; i < j->flat->task_count; i++) {
        int t = graft->result->order[i], r = resource_in(j->flat, graft->result, t);
        if (r == CG_NONE || !j->shared[r])
            continue;
        if (graft->scope->inside[t])
            j->places[j->place_count++] = (struct place){r, behind[r] - 1, g, i, t};
        else
            behind[r] = j->positions[t] + 1;
    }
}

static bool is_in_any(const struct joinery *j, int t)
{
    for (int g = 0; g < j->count; g++)
        if (j->grafts[g]->scope->inside[t])
            return true;
    return false;
}

static void add_neighbours(struct joinery *j, struct precedences *list)
{
    const struct flat *flat = j->flat;
    for (int i = 0; i < flat->task_count; i++) {
        int t = j->base->order[i], r = resource_in(flat, j->base, t);
        j->positions[t] = i;
        if (r != CG_NONE && j->shared[r] && !is_in_any(j, t))
            j->places[j->place_count++] = (struct place){r, i, CG_NONE, i, t};
    }
    for (int g = 0; g < j->count; g++)
        place_graft(j, g);
    qsort(j->places, (size_t)j->place_count, sizeof *j->places, by_place);
    for (int i = 1; i < j->place_count; i++)
        if (j->places[i - 1].resource == j->places[i].resource)
            precedences_add(list, j->places[i - 1].task, j->places[i].task);
}

/* The other resources keep the order that they have in `order`. */
static void add_others(struct joinery *j, const struct checkpoint *joined, struct precedences *list)
{
    int *last = ARENA_NEW(&j->arena, int, j->flat->net->resource_count); /* 1 more */
    for (int i = 0; i < j->flat->task_count; i++) {
        int t = joined->order[i], r = resource_in(j->flat, joined, t);
        if (r == CG_NONE || j->shared[r])
            continue;
        if (last[r])
            precedences_add(list, last[r] - 1, t);
        last[r] = t + 1;
    }
}

/* False if some of the list, which is freed, had to be ignored. */
static bool impose_with_arcs(const struct flat *flat, struct precedences list, int *order)
{
    for (int i = 0; i < flat->arc_count; i++)
        precedences_add(&list, flat->arcs[i].from, flat->arcs[i].to);
    return precedences_impose(&list, order, flat->task_count);
}

static void order_by_time(struct joinery *j, struct checkpoint *joined)
{
    const struct flat *flat = j->flat;
    struct stamp *stamps = ARENA_NEW(&j->arena, struct stamp, flat->task_count);
    COPY(stamps, j->grafts[0]->stamps, flat->task_count);
    for (const struct graft *const *g = j->grafts + 1; g < j->grafts + j->count; g++) {
        for (int i = 0; i < (*g)->scope->count; i++) {
            int t = (*g)->scope->tasks[i], r = resource_in(flat, joined, t);
            stamps[t] = (*g)->stamps[t];
            if (r != CG_NONE)
                j->shared[r] = true;
        }
    }
    qsort(stamps, (size_t)flat->task_count - 1, sizeof *stamps, by_stamp);
    for (int i = 0; i < flat->task_count; i++)
        joined->order[i] = stamps[i].task;
}

void graft_all(const struct flat *flat, const struct checkpoint *base,
               const struct graft *const *grafts, int count, struct checkpoint *joined)
{
    struct joinery j = {flat, base, grafts, count, .place_count = 0};
    j.positions = ARENA_NEW(&j.arena, int, flat->task_count);
    j.shared = ARENA_NEW(&j.arena, bool, flat->net->resource_count);
    j.places = ARENA_NEW(&j.arena, struct place, flat->task_count);
    checkpoint_copy(flat, joined, base);
    for (int g = 0; g < count; g++)
        copy_choices(flat, base, grafts[g], joined);
    order_by_time(&j, joined);
    struct precedences list = {0};
    if (count > 1) {
        add_neighbours(&j, &list);
        add_others(&j, joined, &list);
    }
    if (!impose_with_arcs(flat, list, joined->order))
        impose_with_arcs(flat, (struct precedences){0}, joined->order);
    arena_free(&j.arena);
}
