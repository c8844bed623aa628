#include "nets.h"

#include <stdlib.h>

typedef struct cg_net_constraint Constraint;

struct test_net *net_new(void)
{
    struct test_net *t = calloc(1, sizeof *t);
    t->net = (struct cg_net){.sites = t->sites,
                             .jobs = t->jobs,
                             .activities = t->activities,
                             .constraints = t->constraints};
    return t;
}

int net_add(struct test_net *t, Constraint constraint)
{
    t->constraints[t->net.constraint_count] = constraint;
    return t->net.constraint_count++;
}

int net_resource(struct test_net *t, int units)
{
    int r = t->net.resource_count++;
    t->sites[r] = r;
    net_add(t, (Constraint){CG_CAPACITY, .hard = true, .capacity = {r, units}});
    return r;
}

int net_offer(struct test_net *t, int price)
{
    int offer = t->net.offer_count++;
    net_add(t,
            (Constraint){CG_CHOICE, .price = price, .choice = {CG_FORGO, offer, CG_NONE, CG_NONE}});
    return offer;
}

Constraint net_window(enum cg_anchor at, int of, cg_time earliest, cg_time latest)
{
    return (Constraint){CG_WINDOW, .hard = true,
                        .window = {{at, of, 0}, earliest, latest, CG_NONE, CG_NONE}};
}

Constraint net_precedence(int before, int after, cg_time least)
{
    return (Constraint){
        CG_ARC, .hard = true,
        .arc = {{CG_AT_END, before, 0}, {CG_AT_START, after, 0}, least, CG_NEVER, true}};
}

int net_job(struct test_net *t, cg_time due, int late_rate, cg_time deadline)
{
    int job = t->net.job_count++;
    Constraint late = net_window(CG_AT_JOB_END, job, 0, due);
    late.hard = false;
    late.rate = late_rate;
    if (due != CG_NEVER)
        net_add(t, late);
    if (deadline != CG_NEVER)
        net_add(t, net_window(CG_AT_JOB_END, job, 0, deadline));
    return job;
}

int net_activity(struct test_net *t, int job, int resource, cg_time work)
{
    int a = t->net.activity_count++;
    t->activities[a] = (struct cg_net_activity){
        .job = job,
        .ways = t->ways[a],
        .committed = {CG_NONE, CG_NONE, 0, CG_NEVER, t->committed_fillers[a]}};
    net_way(t, a, resource, work);
    return a;
}

struct cg_way *net_way(struct test_net *t, int a, int resource, cg_time work)
{
    struct cg_way *way = &t->ways[a][t->activities[a].way_count++];
    *way = (struct cg_way){resource, 1, work, .roles = t->roles[a],
                           .role_count = t->ways[a][0].role_count};
    return way;
}

struct cg_filler *net_role(struct test_net *t, int a, int resource, int other)
{
    int role = t->ways[a][0].role_count++;
    t->ways[a][1].role_count = role + 1;
    t->roles[a][role] = (struct cg_role){role, other == CG_NONE ? 1 : 2, t->fillers[a][role]};
    t->fillers[a][role][0] = (struct cg_filler){resource, 1};
    t->fillers[a][role][1] = (struct cg_filler){other, 1};
    return t->fillers[a][role];
}

void net_commit(struct test_net *t, int a, cg_time start)
{
    struct cg_net_placement *committed = &t->activities[a].committed;
    committed->resource = t->ways[a][0].resource;
    committed->way = 0;
    committed->start = start;
}

struct cg_solved *net_solve(const struct test_net *t, int alternatives)
{
    return cg_solve(&t->net,
                    &(struct cg_solve_options){.iterations = 200000, .alternatives = alternatives});
}
