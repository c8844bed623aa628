/* What really happens. The floor starts what the plan says as soon as it truly can. */
#include <inttypes.h>

#include "common/tables/columns.h"
#include "tests/simulation/fortnight/fortnight.h"

enum { LAST_MISHAP = 240, HOURS_TO_A_BREAKDOWN = 70 };

static const char *text_of(struct fortnight *f, int64_t number)
{
    return arena_printf(f->arena, "%" PRId64, number);
}

void truth_begin(struct fortnight *f)
{
    static const struct truck trucks[TRUCKS] = {
        {"stock", 40, 0, 0, true}, {"truck1", 40, 60, 60, true}, {"truck2", 80, 130, 130, true}};
    memcpy(f->trucks, trucks, sizeof trucks);
    for (struct truck *truck = f->trucks + 1; truck < f->trucks + TRUCKS; truck++)
        truck->arrival += roll(f, 2) ? 5 + roll(f, 40) : 0;
}

struct deed *work_on(const struct fortnight *f, const char *order, int64_t step)
{
    EACH_IN (struct deed, work, f->works)
        if (work->step == step && g_str_equal(work->order, order))
            return work;
    return NULL;
}

static bool is_down(const struct fortnight *f, const char *resource)
{
    EACH_IN (const struct breakdown, breakdown, f->breakdowns)
        if (g_str_equal(breakdown->resource, resource) && f->now < breakdown->to)
            return true;
    return false;
}

static bool is_busy(const struct fortnight *f, const char *resource)
{
    EACH_IN (const struct deed, work, f->works)
        if (work->end == CG_NEVER && g_str_equal(work->resource, resource))
            return true;
    return false;
}

static int64_t oak_on_hand(const struct fortnight *f)
{
    int64_t oak = 0;
    for (int i = 0; i < TRUCKS; i++)
        oak += f->trucks[i].arrival <= f->now ? f->trucks[i].quantity : 0;
    EACH_IN (const struct deed, work, f->works)
        oak -= work->drawn;
    return oak;
}

static void suffer_mishaps(struct fortnight *f)
{
    static const char *const resources[] = {"saw", "lathe", "press", "booth"};
    const char *resource = resources[roll(f, G_N_ELEMENTS(resources))];
    if (f->now < LAST_MISHAP && !roll(f, HOURS_TO_A_BREAKDOWN) && !is_down(f, resource)) {
        struct breakdown *breakdown = ARENA_ARRAY(f->arena, struct breakdown, 1);
        *breakdown = (struct breakdown){resource, f->now, f->now + 2 + roll(f, 30), false};
        g_ptr_array_add(f->breakdowns, breakdown);
        NEWS(f, &breakdown->told, "outages", "outage",
             arena_printf(f->arena, "B%u", f->breakdowns->len), "resource", resource, "from",
             text_of(f, breakdown->from), "to", text_of(f, breakdown->to));
    }
    for (struct truck *truck = f->trucks; truck < f->trucks + TRUCKS; truck++) {
        if (truck->promised != f->now || truck->arrival == f->now)
            continue;
        truck->told = false;
        NEWS(f, &truck->told, "supplies", "supply", truck->name, "arrival",
             text_of(f, truck->arrival));
    }
}

/* Only an order as it was first placed has scrap, and at one step at most. */
static void finish(struct fortnight *f, struct deed *work)
{
    work->end = f->now;
    bool spoils = !strchr(work->order, '-') && work->step == 2 && !roll(f, 6);
    NEWS(f, &work->end_told, "progress", "order", work->order, "step", text_of(f, work->step),
         "resource", work->resource, "finished", text_of(f, work->end), spoils ? "scrap" : NULL,
         "2");
}

static void start_if_it_can(struct fortnight *f, const Entente__Job *job,
                            const Entente__Booking *booking)
{
    const struct deed *before = work_on(f, job->order, booking->step - 1);
    int64_t oak = booking->step == 1 ? job->quantity / DECIMAL_ONE : 0;
    if (booking->start > f->now || is_down(f, booking->resource) || is_busy(f, booking->resource) ||
        (booking->step > 1 && (!before || before->end == CG_NEVER)) || oak > oak_on_hand(f))
        return;
    struct deed *work = ARENA_ARRAY(f->arena, struct deed, 1);
    *work = (struct deed){job->order,    booking->resource,
                          booking->step, f->now,
                          CG_NEVER,      booking->work + (roll(f, 3) ? 0 : roll(f, 14) - 4),
                          .drawn = oak};
    g_ptr_array_add(f->works, work);
    NEWS(f, &work->start_told, "progress", "order", work->order, "step", text_of(f, work->step),
         "resource", work->resource, "started", text_of(f, work->start));
}

bool truth_tick(struct fortnight *f)
{
    bool any_left = false;
    EACH_IN (struct deed, work, f->works)
        if (work->end == CG_NEVER && work->left <= 0)
            finish(f, work);
    suffer_mishaps(f);
    EACH (const Entente__Job, job, f->plan, jobs) {
        any_left |= job->held || job->partial || !job->n_bookings;
        EACH (const Entente__Booking, booking, job, bookings) {
            if (work_on(f, job->order, booking->step))
                continue;
            any_left = true;
            start_if_it_can(f, job, booking);
        }
    }
    EACH_IN (struct deed, work, f->works) {
        any_left |= work->end == CG_NEVER;
        work->left -= !is_down(f, work->resource);
        if (work->end == CG_NEVER && f->now == work->start + 3 && !roll(f, 4))
            NEWS(f, &work->count_told, "progress", "order", work->order, "step",
                 text_of(f, work->step), "resource", work->resource, "good", "1");
    }
    return any_left;
}
