#include "flat/toll.h"

static bool has_toll(const struct task *task)
{
    return task->kind == TASK_WORK && task->home != CG_NONE && task->pivot == task->start;
}

void add_toll(struct flat *flat, struct task *task, cg_cost more, bool first)
{
    if (!has_toll(task))
        return;
    EACH (w, task->ways) {
        struct way *way = &flat->ways[w];
        way->changes |= first && w != task->home && !task->change_price;
        way->price += w != task->home && way->changes ? more : 0;
    }
    task->change_price += more;
}

static void add_filler_tolls(struct flat *flat, const struct task *task, cg_cost more)
{
    struct range roles = has_toll(task) ? flat->ways[task->home].roles : (struct range){0, 0};
    EACH (role, roles)
        EACH (f, flat->roles[role])
            if (f != flat->home_fillers[task->first_role + role - roles.first])
                flat->fillers[f].price += more;
}

void flat_set_toll(struct flat *flat, cg_cost toll)
{
    for (struct task *task = flat->tasks; task < flat->tasks + flat->task_count; task++) {
        add_toll(flat, task, toll - flat->toll, !flat->toll);
        add_filler_tolls(flat, task, toll - flat->toll);
    }
    flat->toll = toll;
    flat->has_retime = true;
    flat->exact = false;
}

int tolls_paid(const struct flat *flat, int t, int way, const int *fillers, cg_time start)
{
    const struct task *task = &flat->tasks[t];
    if (!has_toll(task))
        return 0;
    int paid = flat->ways[way].changes ? way != task->home : start != task->pivot;
    for (int k = 0; way == task->home && k < range_size(flat->ways[way].roles); k++)
        paid += fillers[k] != flat->home_fillers[task->first_role + k];
    return paid;
}
