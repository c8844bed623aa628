/* Builds the partial schedule that a search starts from. */
#include "estimate/partial.h"

#include "calendar/calendar.h"
#include "constraint/estimate.h"

/* The mode on its committed resource, else the quickest; null if it has none. */
static const struct cg_mode *chosen_mode(const struct cg_activity *activity)
{
    const struct cg_mode *quickest = NULL;
    for (int m = 0; m < activity->mode_count; m++) {
        const struct cg_mode *mode = &activity->modes[m];
        if (mode->resource == activity->resource)
            return mode;
        if (!quickest || mode->work < quickest->work)
            quickest = mode;
    }
    return quickest;
}

/* Pinned and fixed activities are assigned where they are committed. */
static void add_nodes(struct partial *partial, int source)
{
    const struct cg_shop *shop = partial->shop;
    partial->nodes = ARENA_NEW(&partial->arena, struct node, shop->activity_count);
    for (int a = 0; a < shop->activity_count; a++) {
        const struct cg_activity *activity = &shop->activities[a];
        const struct cg_mode *mode = chosen_mode(activity);
        struct node *node = &partial->nodes[a];
        int resource = activity->resource;
        if (activity->freedom != CG_FREE && a != source && resource != CG_NONE) {
            cg_time end = shop_committed_end(activity, partial->calendars[resource]);
            struct cg_span span = {activity->start, end};
            *node = (struct node){.job = activity->job,
                                  .resource = resource,
                                  .work = end - activity->start,
                                  .assigned = true,
                                  .domain = {span, span}};
        } else if (mode) {
            *node = (struct node){.job = activity->job,
                                  .resource = mode->resource,
                                  .work = mode->work,
                                  .pausable = mode->pausable};
        } else {
            *node = (struct node){.job = CG_NONE, .resource = CG_NONE};
        }
    }
}

/* Groups `values` by their keys, in their order, and leaves out those with the key CG_NONE. */
static struct groups group(struct arena *arena, int key_count, const int *keys, const int *values,
                           int count)
{
    struct groups groups = groups_by(arena, keys, count, key_count);
    for (int key = 0; key < key_count; key++)
        EACH (i, groups.of[key])
            groups.items[i] = values[groups.items[i]];
    return groups;
}

static void group_successors(struct partial *partial)
{
    const struct cg_shop *shop = partial->shop;
    int count = 0;
    for (int a = 0; a < shop->activity_count; a++)
        count += shop->activities[a].after_count;
    int *before = NEW(int, count), *after = NEW(int, count);
    for (int a = 0, edge = 0; a < shop->activity_count; a++) {
        for (int i = 0; i < shop->activities[a].after_count; i++, edge++) {
            before[edge] = shop->activities[a].after[i];
            after[edge] = a;
        }
    }
    partial->successors = group(&partial->arena, shop->activity_count, before, after, count);
    free(before);
    free(after);
}

/* Every activity, each after those that it follows. */
static int *precedence_order(const struct partial *partial)
{
    const struct cg_shop *shop = partial->shop;
    int *order = NEW(int, shop->activity_count), *waiting = NEW(int, shop->activity_count);
    int count = 0;
    for (int a = 0; a < shop->activity_count; a++) {
        waiting[a] = shop->activities[a].after_count;
        if (waiting[a] == 0)
            order[count++] = a;
    }
    for (int i = 0; i < count; i++) {
        EACH_MEMBER (next, partial->successors, order[i]) {
            if (--waiting[next] == 0)
                order[count++] = next;
        }
    }
    free(waiting);
    return order;
}

static void group_activities(struct partial *partial)
{
    const struct cg_shop *shop = partial->shop;
    int count = shop->activity_count;
    group_successors(partial);
    int *order = precedence_order(partial), *keys = NEW(int, count);
    for (int i = 0; i < count; i++)
        keys[i] = partial->nodes[order[i]].job;
    partial->by_job = group(&partial->arena, shop->job_count, keys, order, count);
    for (int i = 0; i < count; i++)
        keys[i] = partial->nodes[order[i]].resource;
    partial->by_resource = group(&partial->arena, shop->resource_count, keys, order, count);
    free(keys);
    free(order);
}

static void add_resources(struct partial *partial)
{
    const struct cg_shop *shop = partial->shop;
    struct arena *arena = &partial->arena;
    partial->steady = ARENA_NEW(arena, cg_time, shop->resource_count);
    partial->usages = ARENA_NEW(arena, struct usage, shop->resource_count);
    for (int r = 0; r < shop->resource_count; r++) {
        int holders = range_size(partial->by_resource.of[r]);
        partial->steady[r] = calendar_steady_from(partial->calendars[r]);
        usage_init(&partial->usages[r],
                   ARENA_NEW(arena, struct usage_level, usage_levels_for(holders)),
                   shop->resources[r].capacity);
        EACH_MEMBER (a, partial->by_resource, r) {
            if (partial->nodes[a].assigned)
                usage_add(&partial->usages[r], partial->nodes[a].domain.first, 1);
        }
    }
}

static cg_time link_time(const struct net_index *index, int from, int to)
{
    int link = from != CG_NONE && to != CG_NONE ? net_link(index, from, to) : CG_NONE;
    return link == CG_NONE ? 0 : index->net->constraints[link].link.time;
}

static void add_gaps(struct partial *partial)
{
    const struct cg_shop *shop = partial->shop;
    const struct node *nodes = partial->nodes;
    partial->gaps = ARENA_NEW(&partial->arena, cg_time *, shop->activity_count);
    for (int a = 0; a < shop->activity_count; a++) {
        partial->gaps[a] = ARENA_NEW(&partial->arena, cg_time, shop->activities[a].after_count);
        for (int i = 0; i < shop->activities[a].after_count; i++) {
            int before = shop->activities[a].after[i];
            partial->gaps[a][i] =
                shop->activities[before].lag +
                link_time(partial->lookup->index, nodes[before].resource, nodes[a].resource);
        }
    }
}

static void measure_tails(struct partial *partial, int job)
{
    const struct groups *jobs = &partial->by_job;
    for (int member = jobs->of[job].end; member-- > jobs->of[job].first;) {
        int a = jobs->items[member];
        const struct cg_activity *activity = &partial->shop->activities[a];
        struct node *node = &partial->nodes[a];
        node->tail = earlier(node->tail + node->work, CG_NEVER);
        for (int i = 0; i < activity->after_count; i++) {
            struct node *before = &partial->nodes[activity->after[i]];
            before->tail = later(before->tail, node->tail + partial->gaps[a][i]);
        }
    }
}

/* The sum of the CostFactors on each activity (5.4.3). The tardy and end-holding constraints, and
 * the far end of every other holding constraint, are on the job's final activity. */
static void measure_expenses(struct partial *partial, int job)
{
    const struct cg_shop *shop = partial->shop;
    const struct cg_job *terms = &shop->jobs[job];
    cg_price holding = 0;
    EACH_MEMBER (a, partial->by_job, job)
        holding += shop->activities[a].holding_rate;
    cg_price on_final = holding + (terms->due < CG_NEVER ? terms->late_rate + holding : 0);
    EACH_MEMBER (a, partial->by_job, job) {
        const struct cg_activity *activity = &shop->activities[a];
        bool final = !range_size(partial->successors.of[a]);
        partial->nodes[a].expense = final ? on_final : activity->holding_rate;
        if (activity->resource != CG_NONE)
            partial->nodes[a].expense += shop->resources[activity->resource].retime_rate;
    }
}

static cg_time or_zero(cg_time time)
{
    return time < CG_NEVER ? time : 0;
}

/* The latest of the times that the shop names, and of those at which each resource could be
 * through all its work. */
static cg_time busy_until(const struct partial *partial)
{
    const struct cg_shop *shop = partial->shop;
    cg_time latest = shop->now;
    for (int j = 0; j < shop->job_count; j++)
        latest = later(latest, later(shop->jobs[j].release, or_zero(shop->jobs[j].due)));
    for (int r = 0; r < shop->resource_count; r++) {
        cg_time load = 0;
        EACH_MEMBER (a, partial->by_resource, r) {
            const struct node *node = &partial->nodes[a];
            if (shop->activities[a].resource != CG_NONE)
                latest = later(latest, shop->activities[a].start);
            if (node->assigned)
                latest = later(latest, or_zero(node->domain.last.to));
            else
                load = earlier(load + node->work, CG_NEVER);
        }
        load /= later(1, shop->resources[r].capacity);
        latest = later(latest, or_zero(cg_calendar_finish(partial->calendars[r], shop->now, load)));
    }
    return latest;
}

/* When the last job would end if each, alone, were begun at `start`. */
static cg_time all_done_from(struct partial *partial, cg_time start)
{
    const struct cg_shop *shop = partial->shop;
    struct cg_shop delayed = *shop;
    delayed.now = start;
    partial->shop = &delayed;
    for (int j = 0; j < shop->job_count; j++)
        partial_narrow(partial, j);
    partial->shop = shop;
    cg_time done = start;
    for (int a = 0; a < shop->activity_count; a++)
        done = later(done, or_zero(partial->nodes[a].domain.first.to));
    return done;
}

/* The thesis's problems come with a horizon. Where a job has no deadline, it gets half as long
 * again as the shop is busy, and then time for any one job. */
static void set_horizon(struct partial *partial, cg_time last_start)
{
    cg_time busy = busy_until(partial);
    cg_time slack = (busy - partial->shop->now) / 2;
    cg_time done = all_done_from(partial, later(busy + slack, last_start));
    partial->horizon = earlier(done, CG_NEVER - 1);
}

static void set_grain(struct partial *partial)
{
    cg_time work = 0, count = 0;
    for (int a = 0; a < partial->shop->activity_count; a++) {
        if (partial_is_open(partial, a)) {
            work = earlier(work + partial->nodes[a].work, CG_INFINITE);
            count++;
        }
    }
    partial->grain = later(1, work / later(1, count) / 8);
}

/* An activity that has no value even now is priced as if it were made at the horizon. */
static void set_domains(struct partial *partial)
{
    struct cg_span horizon = {partial->horizon, partial->horizon};
    for (int j = 0; j < partial->shop->job_count; j++)
        partial_narrow(partial, j);
    for (int a = 0; a < partial->shop->activity_count; a++) {
        struct node *node = &partial->nodes[a];
        node->original =
            domain_is_empty(&node->domain) ? (struct domain){horizon, horizon} : node->domain;
    }
}

struct partial *partial_schedule_new(const struct cg_shop *shop, int source, cg_time last_start)
{
    struct partial *partial = NEW(struct partial, 1);
    partial->shop = shop;
    partial->lookup = shop_lookup_new(shop, false);
    partial->calendars = partial->lookup->by_resource;
    add_nodes(partial, source);
    group_activities(partial);
    add_resources(partial);
    add_gaps(partial);
    for (int j = 0; j < shop->job_count; j++) {
        measure_tails(partial, j);
        measure_expenses(partial, j);
    }
    set_grain(partial);
    set_horizon(partial, last_start);
    set_domains(partial);
    return partial;
}

void partial_schedule_free(struct partial *partial)
{
    shop_lookup_free(partial->lookup);
    arena_free(&partial->arena);
    free(partial->trail);
    free(partial);
}

unsigned cg_estimate_omissions(const struct cg_shop *shop)
{
    unsigned omitted = (shop->offer_count > 0 ? CG_OMITS_OFFERS : 0) |
                       (shop->makespan_rate > 0 ? CG_OMITS_MAKESPAN : 0);
    for (int r = 0; r < shop->resource_count; r++)
        omitted |= shop->resources[r].setup_count > 0 ? CG_OMITS_SETUPS : 0;
    for (int i = 0; i < shop->link_count; i++)
        omitted |= shop->links[i].price > 0 ? CG_OMITS_PRICES : 0;
    for (int a = 0; a < shop->activity_count; a++) {
        const struct cg_activity *activity = &shop->activities[a];
        const struct cg_mode *mode = chosen_mode(activity);
        if (activity->freedom == CG_FIXED || !mode)
            continue;
        omitted |= activity->mode_count > 1 ? CG_OMITS_MODES : 0;
        omitted |= activity->draw_count > 0 ? CG_OMITS_STOCKS : 0;
        omitted |= mode->price + mode->penalty > 0 ? CG_OMITS_PRICES : 0;
    }
    return omitted;
}
