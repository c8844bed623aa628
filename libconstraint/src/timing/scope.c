#include "timing/scope.h"

#include "timing/retime.h"

struct scope *scope_new(const struct flat *flat)
{
    struct scope *scope = NEW(struct scope, 0);
    scope->tasks = NEW(int, flat->task_count);
    scope->inside = NEW(bool, flat->task_count);
    scope->open = NEW(bool, flat->net->resource_count);
    scope->holds = NEW(struct cg_span, flat->task_count);
    return scope;
}

void scope_free(struct scope *scope)
{
    free(scope->tasks);
    free(scope->inside);
    free(scope->open);
    free(scope->holds);
    free(scope);
}

void scope_clear(const struct flat *flat, struct scope *scope)
{
    while (scope->count)
        scope->inside[scope->tasks[--scope->count]] = false;
    memset(scope->open, 0, (size_t)flat->net->resource_count * sizeof *scope->open);
}

bool scope_add(struct scope *scope, int t)
{
    if (scope->inside[t])
        return false;
    scope->tasks[scope->count++] = t;
    return scope->inside[t] = true;
}

/* Marks what is inside, and all that lies after it or before it by arcs, queues and pools. */
static void mark_reached(const struct sequence *seq, const struct scope *scope, bool after,
                         bool *reached)
{
    bool *pools = NEW(bool, seq->flat->pool_count);
    for (int i = 0; i < seq->count; i++) {
        int t = seq->order[after ? i : seq->count - 1 - i];
        const struct node *node = &seq->nodes[t];
        const struct usage *usage = &seq->usages[t];
        bool is = scope->inside[t] || reached[after ? node->prev : node->next] ||
                  reached[after ? node->pred : node->succ];
        for (int k = node->forks && !is ? sequence_neighbours(seq, t, !after) : 0; k-- > 0;)
            is |= reached[seq->neighbours[k]];
        for (int k = 0; node->special && k < usage->share_count; k++)
            is |= pools[usage->shares[k].pool];
        for (int k = 0; is && node->special && k < usage->share_count; k++)
            pools[usage->shares[k].pool] = true;
        reached[t] = is;
    }
    free(pools);
}

struct range scope_gather(struct sequence *seq, const struct scope *scope)
{
    bool *follows = NEW(bool, seq->nil + 1), *leads = NEW(bool, seq->nil + 1);
    int *was = seq->scratch, ends[3] = {0};
    mark_reached(seq, scope, true, follows);
    mark_reached(seq, scope, false, leads);
    follows[seq->count - 1] = true;
    COPY(was, seq->order, seq->count);
    for (int part = 0, used = 0; part < 3; ends[part++] = used)
        for (int i = 0; i < seq->count; i++)
            if ((!follows[was[i]] ? 0 : leads[was[i]] ? 1 : 2) == part) {
                seq->order[used] = was[i];
                seq->position[was[i]] = used++;
            }
    free(follows);
    free(leads);
    seq->meter->visits += 3 * (uint64_t)seq->count;
    return (struct range){ends[0], ends[1]};
}

/* An edit that makes room would pull all that follows earlier, and mostly for nothing. */
static cg_time floor_outside(const struct sequence *seq, int t)
{
    const struct task *task = &seq->flat->tasks[t];
    const struct node *node = &seq->nodes[t];
    if (node->pressure > 0 && !node->early_rate && !node->change_price)
        return 0;
    return earlier(start_of(seq, t), task->committed ? task->start : CG_NEVER);
}

void scope_hold_in_order(struct sequence *seq, struct scope *scope)
{
    seq->scope = scope;
    scope->positions = scope_gather(seq, scope);
    for (int t = 0; t < seq->count; t++) {
        bool held = is_work(seq, t) && !scope->inside[t];
        scope->holds[t] = (struct cg_span){held ? floor_outside(seq, t) : 0, CG_NEVER};
        seq->nodes[t].release = later(seq->nodes[t].release, scope->holds[t].from);
    }
    retime_all(seq);
}

void scope_hold_in_time(struct sequence *seq, struct scope *scope)
{
    const struct flat *flat = seq->flat;
    seq->scope = scope;
    scope->positions = (struct range){0, seq->count};
    for (int r = 0; r < flat->net->resource_count; r++)
        scope->open[r] = true;
    for (int t = 0; t < seq->count; t++) {
        const struct task *task = &flat->tasks[t];
        bool held = task->kind == TASK_WORK && task->committed && !scope->inside[t];
        scope->holds[t] =
            held ? (struct cg_span){task->start, task->start} : (struct cg_span){0, CG_NEVER};
    }
}
