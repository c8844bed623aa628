#include "net/order.h"

#include "net/index.h"

void precedences_add(struct precedences *list, int first, int second)
{
    PUSH(list->firsts, list->count, first);
    PUSH(list->seconds, list->second_count, second);
}

bool precedences_impose(struct precedences *list, int *order, int count)
{
    enum { UNSEEN, OPEN, DONE };
    struct arena arena = {0};
    struct groups into = groups_by(&arena, list->seconds, list->count, count);
    char *states = ARENA_NEW(&arena, char, count);
    int *stack = ARENA_NEW(&arena, int, count), *roots = ARENA_NEW(&arena, int, count), done = 0;
    bool acyclic = true;
    COPY(roots, order, count);
    for (int i = 0, depth = 0; i < count; i++) {
        if (states[roots[i]] == UNSEEN)
            states[stack[depth++] = roots[i]] = OPEN;
        while (depth) {
            struct range *waiting = &into.of[stack[depth - 1]];
            if (!range_size(*waiting)) {
                states[order[done++] = stack[--depth]] = DONE;
                continue;
            }
            int first = list->firsts[into.items[waiting->first++]];
            acyclic &= states[first] != OPEN;
            if (states[first] == UNSEEN)
                states[stack[depth++] = first] = OPEN;
        }
    }
    arena_free(&arena);
    free(list->firsts);
    free(list->seconds);
    return acyclic;
}

static int number_of(const struct cg_net *net, struct cg_point point)
{
    if (point.at == CG_AT_JOB_END || point.at == CG_AT_JOB_READY)
        return net->activity_count + point.of;
    return point_is_of_activity(point) ? point.of : CG_NONE;
}

int *net_order(const struct cg_net *net, bool *acyclic)
{
    int count = net->activity_count + net->job_count, *order = NEW(int, count);
    struct precedences list = {0};
    for (int i = 0; i < count; i++)
        order[i] = i;
    for (int a = 0; a < net->activity_count; a++)
        if (net->activities[a].job != CG_NONE)
            precedences_add(&list, a, net->activity_count + net->activities[a].job);
    for (int c = 0; c < net->constraint_count; c++) {
        const struct cg_arc *arc = &net->constraints[c].arc;
        if (net->constraints[c].primitive == CG_ARC && arc->least != CG_NO_LEAST &&
            number_of(net, arc->from) != CG_NONE && point_is_of_activity(arc->to))
            precedences_add(&list, number_of(net, arc->from), arc->to.of);
    }
    *acyclic = precedences_impose(&list, order, count);
    return order;
}

bool cg_net_has_cycle(const struct cg_net *net)
{
    bool acyclic;
    free(net_order(net, &acyclic));
    return !acyclic;
}
