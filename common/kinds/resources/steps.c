#include "common/kinds/resources/steps.h"

static struct steps *steps_new(const struct compiler *c)
{
    Arena *arena = c->arena;
    struct steps *steps = ARENA_ARRAY(arena, struct steps, 1);
    *steps = (struct steps){
        .steps = arena_vector(arena, sizeof(struct step)),
        .pairs = arena_vector(arena, sizeof(struct pair)),
        .firsts = arena_vector(arena, sizeof(guint)),
        .routings = arena_own(arena, name_map_new((GDestroyNotify)routing_free),
                              (GDestroyNotify)g_hash_table_unref),
        .roles = arena_own(
            arena, roles_new(c->scenario->tables[TABLE_NEEDS], c->scenario->tables[TABLE_SKILLS]),
            (GDestroyNotify)roles_free),
        .role_indexes =
            arena_own(arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref),
    };
    return steps;
}

static const struct routing *routing_of(const struct compiler *c, const char *product)
{
    struct routing *routing = g_hash_table_lookup(c->steps->routings, product);
    if (!routing)
        g_hash_table_insert(c->steps->routings, lent(product),
                            routing = routing_new(c->scenario->tables[TABLE_ROUTINGS], product));
    return routing;
}

static const struct row *booked_way(const struct step *step)
{
    EACH_OF (const struct row, way, step->routed->ways, (size_t)step->routed->way_count)
        if (name_same(row_text(way, ROUTINGS_RESOURCE), step->booking->resource))
            return way;
    return NULL;
}

static bool has_started_successor(const struct compiler *c, int index)
{
    const struct routing *routing = c->steps->routing;
    for (const struct routing_step *next = routing->steps;
         next < routing->steps + routing->step_count; next++) {
        const struct booking *booking = job_find(c->job, next->number);
        for (int i = 0;
             booking && booking_started(booking, c->settings->now) && i < next->after_count; i++)
            if (next->after[i] == index)
                return true;
    }
    return false;
}

/* The work that the roles of its booking add. */
static cg_time work_of_roles(const struct compiler *c, const struct step *step)
{
    const struct booking *booking = step->booking;
    const struct way_roles *roles =
        roles_of_way(c->steps->roles, c->job->product, step->number, booking->resource);
    cg_time work = 0;
    for (int i = 0; i < booking->with_count; i++) {
        const struct candidate *held = way_role_candidate(
            way_role_named(roles, booking->with[i].role), booking->with[i].resource);
        work += held ? row_number(held->need, NEEDS_DURATION) : 0;
    }
    return work;
}

/* The open ticks that running work has had for what is `left`. */
static cg_time worked_on(const struct compiler *c, const struct step *step)
{
    const struct booking *booking = step->booking;
    return booking->worked - (step->paced ? booking->counts.worked_before : work_of_roles(c, step));
}

cg_time step_work(const struct step *step, const struct row *way, int64_t units)
{
    return routing_work(way, units) - (step->paced ? routing_work(way, 0) : 0);
}

static bool may_restart(const struct compiler *c, const struct step *step, int index)
{
    return step->booking && step->booking->may_restart && !step->booking->pinned &&
           !c->job->cancelled && booked_way(step) &&
           worked_on(c, step) < step_work(step, booked_way(step), step->left) &&
           !has_started_successor(c, index);
}

/* The whole units that running work has finished. The work for no units comes first. */
static int64_t units_finished(const struct compiler *c, const struct step *step)
{
    const struct row *way = booked_way(step);
    int64_t pace = row_number(way, ROUTINGS_PER_UNIT);
    cg_time making = worked_on(c, step) - step_work(step, way, 0);
    cg_price cycles = pace ? (cg_price)MAX(making, 0) * DECIMAL_ONE / pace : 0;
    return (int64_t)MIN(cycles * row_number(way, ROUTINGS_PER_CYCLE) * DECIMAL_ONE, step->left);
}

static void mark_earlier(const struct routing *routing, int index, bool *passed)
{
    g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(int));
    g_array_append_val(open, index);
    for (guint next = 0; next < open->len; next++) {
        const struct routing_step *step = &routing->steps[g_array_index(open, int, next)];
        for (int i = 0; i < step->after_count; i++) {
            if (!passed[step->after[i]])
                g_array_append_val(open, step->after[i]);
            passed[step->after[i]] = true;
        }
    }
}

/* What is finished stays finished, and no step is added before one that has started. Gives the
 * steps that it is too late to plan; or NULL for none. */
static bool *steps_passed(const struct compiler *c)
{
    const struct routing *routing = c->steps->routing;
    const struct job *job = c->job;
    if (c->settings->scripted || job->all_steps || !job->count)
        return NULL;
    bool *passed = g_new0(bool, (gsize)routing->step_count), finished = !job->partial;
    JOB_FOREACH (booking, job) {
        int index = routing_find(routing, booking->step);
        finished &= !booking_is_open(booking, c->settings->now);
        if (index >= 0 && !passed[index] && booking_started(booking, c->settings->now))
            mark_earlier(routing, index, passed);
    }
    for (int index = 0; index < routing->step_count; index++)
        passed[index] = (passed[index] || finished) && !job_find(job, routing->steps[index].number);
    return passed;
}

static void add_step(struct compiler *c, int index, bool passed)
{
    const struct routing_step *routed = &c->steps->routing->steps[index];
    const struct booking *booking = job_find(c->job, routed->number);
    struct step step = {routed->number,   false,    routed, booking,
                        c->job->quantity, CG_NEVER, NULL,   booking && booking_is_paced(booking)};
    if (booking) {
        step.left = MAX(step.left - MAX(booking->done, step.paced ? booking->counts.good : 0), 0);
        step.began = booking->began == CG_NEVER && booking_started(booking, c->settings->now)
                         ? booking->start
                         : booking->began;
    }
    g_array_append_val(c->steps->firsts, c->steps->steps->len);
    if (passed)
        return;
    g_array_append_val(c->steps->steps, step);
    if (!may_restart(c, &step, index))
        return;
    step.left -= units_finished(c, &step);
    step.anew = true;
    step.paced = false;
    g_array_append_val(c->steps->steps, step);
}

static const struct step *step_at(const struct compiler *c, int index)
{
    return &g_array_index(c->steps->steps, struct step,
                          g_array_index(c->steps->firsts, guint, index));
}

void steps_begin(struct compiler *c, const struct job *job)
{
    struct steps *steps = c->steps = c->steps ? c->steps : steps_new(c);
    c->job = job;
    steps->routing = routing_of(c, job->product);
    g_array_set_size(steps->steps, 0);
    g_array_set_size(steps->pairs, 0);
    g_array_set_size(steps->firsts, 0);
    g_autofree bool *passed = steps_passed(c);
    for (int index = 0; index < steps->routing->step_count; index++)
        add_step(c, index, passed && passed[index]);
    g_array_append_val(steps->firsts, steps->steps->len);
    EACH_STEP (after, c)
        for (int i = 0; i < after->routed->after_count; i++)
            for (const struct step *before = step_at(c, after->routed->after[i]);
                 before < step_at(c, after->routed->after[i] + 1); before++)
                g_array_append_vals(steps->pairs, &(struct pair){before, after}, 1);
}

const struct step *step_numbered(const struct compiler *c, int64_t number)
{
    int index = routing_find(c->steps->routing, number);
    return index < 0 || step_at(c, index) == step_at(c, index + 1) ? NULL : step_at(c, index);
}
