/* What Entente is held to, given only what it has been told. */
#include <inttypes.h>

#include "common/tables/columns.h"
#include "tests/simulation/fortnight/fortnight.h"

enum { ORDERED = 120 };

/* A step where a proposal has it. */
struct spot {
    const char *order, *resource;
    int64_t step, start, end;
    const struct deed *fact; /* if any report tells of it */
    bool rests_on_facts;     /* it, or a later step, has been reported */
};

static struct spot *spot_of(const GPtrArray *spots, const char *order, int64_t step)
{
    EACH_IN (struct spot, spot, spots)
        if (spot->step == step && g_str_equal(spot->order, order))
            return spot;
    return NULL;
}

static const struct deed *fact_of(const struct fortnight *f, const char *order, int64_t step)
{
    const struct deed *work = work_on(f, order, step);
    return work && (work->start_told || work->end_told || work->count_told) ? work : NULL;
}

static void put(const struct fortnight *f, GPtrArray *spots, struct spot spot)
{
    struct spot *kept = spot_of(spots, spot.order, spot.step);
    if (!kept)
        g_ptr_array_add(spots, kept = ARENA_ARRAY(f->arena, struct spot, 1));
    *kept = spot;
    kept->fact = fact_of(f, spot.order, spot.step);
    for (int64_t step = spot.step; work_on(f, spot.order, step); step++)
        kept->rests_on_facts |= fact_of(f, spot.order, step) != NULL;
}

static GPtrArray *plan_under(const struct fortnight *f, const Entente__Proposal *proposal)
{
    GPtrArray *spots = arena_list(f->arena);
    EACH (const Entente__Job, job, f->plan, jobs)
        EACH (const Entente__Booking, b, job, bookings)
            put(f, spots,
                (struct spot){job->order, b->resource, b->step, b->start, b->end, NULL, false});
    EACH (const Entente__Placement, p, proposal, placed)
        put(f, spots, (struct spot){p->order, p->resource, p->step, p->start, p->end, NULL, false});
    EACH (const Entente__Placement, p, proposal, removed)
        g_ptr_array_remove(spots, spot_of(spots, p->order, p->step));
    return spots;
}

static void check_spot(struct fortnight *f, const GPtrArray *spots, const struct spot *spot)
{
    const char *name =
        arena_printf(f->arena, "%s step %" PRId64 " (%s, %" PRId64 " to %" PRId64 ")", spot->order,
                     spot->step, spot->resource, spot->start, spot->end);
    const struct deed *fact = spot->fact;
    expect(f,
           !fact || (g_str_equal(fact->resource, spot->resource) &&
                     (!fact->start_told || fact->start == spot->start) &&
                     (!fact->end_told || fact->end == spot->end)),
           "%s contradicts its own report", name);
    if (spot->rests_on_facts)
        return;
    const struct spot *before = spot_of(spots, spot->order, spot->step - 1);
    expect(f, spot->step == 1 || (before && before->end <= spot->start),
           "%s contradicts the step before it", name);
    EACH_IN (const struct breakdown, down, f->breakdowns)
        expect(f,
               !down->told || !g_str_equal(down->resource, spot->resource) ||
                   spot->start < down->from || spot->start >= down->to,
               "%s contradicts a breakdown", name);
    EACH_IN (const struct spot, other, spots)
        expect(f,
               !other->fact || !other->fact->start_told ||
                   !g_str_equal(other->resource, spot->resource) || spot->start < other->start ||
                   spot->start >= other->end,
               "%s contradicts %s step %" PRId64 ", which was reported there", name, other->order,
               other->step);
}

static const Entente__Job *job_of(const struct fortnight *f, const char *order)
{
    EACH (const Entente__Job, job, f->plan, jobs)
        if (g_str_equal(job->order, order))
            return job;
    return NULL;
}

static int64_t oak_of(const Entente__Job *job)
{
    return (job->n_bookings && job->bookings[0]->drawn ? job->bookings[0]->drawn : job->quantity) /
           DECIMAL_ONE;
}

static void check_oak(struct fortnight *f, const GPtrArray *spots, const struct spot *spot)
{
    int64_t oak = 0;
    for (const struct truck *truck = f->trucks; truck < f->trucks + TRUCKS; truck++)
        oak += (truck->told && f->now >= truck->promised ? truck->arrival : truck->promised) <=
                       spot->start
                   ? truck->quantity
                   : 0;
    EACH_IN (const struct spot, other, spots)
        oak -=
            other->step == 1 && other->start <= spot->start ? oak_of(job_of(f, other->order)) : 0;
    expect(f, oak >= 0, "%s contradicts the deliveries: it draws oak that is not there",
           spot->order);
}

static void check_proposal(struct fortnight *f, const Entente__Proposal *proposal)
{
    const GPtrArray *spots = plan_under(f, proposal);
    bool may_break = proposal->n_breaks || proposal->n_held;
    EACH_IN (const struct spot, spot, spots) {
        check_spot(f, spots, spot);
        if (spot->step == 1 && !spot->rests_on_facts)
            check_oak(f, spots, spot);
        if (g_strcmp0(spot->order, f->promised_order) == 0 && spot->start >= f->now &&
            !spot->rests_on_facts)
            expect(f, spot->end <= f->promised_time || may_break,
                   "the promise to %s is dropped unasked", spot->order);
    }
}

void check_mediation(struct fortnight *f, const Entente__Mediation *mediation)
{
    expect(f, mediation->n_proposals || mediation->n_last_resorts,
           "there is no proposal and no last resort");
    EACH (const Entente__Proposal, proposal, mediation, proposals)
        check_proposal(f, proposal);
    EACH (const Entente__Proposal, resort, mediation, last_resorts)
        check_proposal(f, resort);
    int64_t units = 0;
    EACH (const Entente__Job, job, f->plan, jobs)
        units += job->quantity / DECIMAL_ONE;
    expect(f, units == ORDERED, "the lots come to %" PRId64 " units", units);
}

void check_the_end(struct fortnight *f)
{
    int64_t unaccounted = 0;
    unsigned steps = 0;
    EACH_IN (const struct deed, work, f->works)
        unaccounted += work->drawn;
    EACH (const Entente__Job, job, f->plan, jobs) {
        unaccounted -= oak_of(job);
        EACH (const Entente__Booking, booking, job, bookings) {
            const struct deed *work = work_on(f, job->order, booking->step);
            steps++;
            expect(f,
                   work && g_str_equal(work->resource, booking->resource) &&
                       work->start == booking->start && work->end == booking->end &&
                       booking->end_reported && booking->begun == ENTENTE__BOOKING__START__REPORTED,
                   "the past of %s step %" PRId64 " is not the true one", job->order,
                   booking->step);
        }
    }
    expect(f, steps == f->works->len, "the past lacks some steps");
    expect(f, !unaccounted, "%" PRId64 " of oak was created or lost", unaccounted);
}
