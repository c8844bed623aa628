/* Jobs as rows of the plan, the assignments and the progress table. */
#include "common/model/each.h"
#include "common/model/job.h"
#include "common/tables/name.h"
#include "common/tables/scenario.h"

static void start_from_row(struct booking *booking, const struct row *row, cg_time now)
{
    if (row_number(row, PLAN_WAITING) && booking->start < now)
        booking_unstart(booking, BEGUN(DENIED));
    else if (booking->start >= now)
        booking_unstart(booking, BEGUN(AS_PLANNED));
    else
        booking->begun = booking->said_assumed ? BEGUN(AS_PLANNED) : BEGUN(REPORTED);
}

void booking_from_row(struct booking *booking, const struct row *row, cg_time now)
{
    booking->resource = row_text(row, PLAN_RESOURCE);
    booking->start = row_number(row, PLAN_START);
    booking->pinned = row_number(row, PLAN_PINNED);
    booking->done = row_number(row, PLAN_DONE);
    booking->began = row_has(row, PLAN_BEGAN) ? row_number(row, PLAN_BEGAN) : CG_NEVER;
    booking->said_assumed = row_number(row, PLAN_ASSUMED);
    start_from_row(booking, row, now);
    booking->drawn = row_number(row, PLAN_DRAWN);
    booking->ended = row_has(row, PLAN_ACTUAL_END) && !booking_is_waiting(booking);
    booking->end_reported = booking->ended && !booking->said_assumed;
    booking->end = booking->ended ? row_number(row, PLAN_ACTUAL_END)
                                  : MIN(CG_NEVER, booking->start + booking->work);
}

static void set_if(struct row *row, int column, bool given, int64_t number)
{
    if (given)
        row_set_number(row, column, number);
}

/* These three tables begin with the order and the step. */
static struct row *row_of_step(enum table_id table, const struct booking *booking)
{
    struct row *row = row_new(table);
    row_set_text(row, PLAN_ORDER, booking->job->order);
    row_set_number(row, PLAN_STEP, booking->step);
    return row;
}

static bool is_assumed(const struct booking *booking, cg_time now)
{
    return booking_started(booking, now) &&
           (booking->ended ? !booking->end_reported : !booking_surely_started(booking));
}

struct row *booking_to_row(const struct booking *booking, cg_time now)
{
    struct row *row = row_of_step(TABLE_PLAN, booking);
    row_set_text(row, PLAN_RESOURCE, booking->resource);
    row_set_number(row, PLAN_START, booking->start);
    set_if(row, PLAN_PINNED, booking->pinned, 1);
    set_if(row, PLAN_ACTUAL_END, booking->ended && booking->start < now, booking->end);
    set_if(row, PLAN_DONE, booking->done, booking->done);
    set_if(row, PLAN_BEGAN, booking->began != CG_NEVER, booking->began);
    set_if(row, PLAN_ASSUMED, is_assumed(booking, now), 1);
    set_if(row, PLAN_WAITING, booking_is_waiting(booking), 1);
    set_if(row, PLAN_DRAWN, booking->drawn, booking->drawn);
    return row;
}

struct row *assignment_to_row(const struct booking *booking, int role)
{
    struct row *row = row_of_step(TABLE_ASSIGNMENTS, booking);
    row_set_text(row, ASSIGNMENTS_ROLE, booking->with[role].role);
    row_set_text(row, ASSIGNMENTS_RESOURCE, booking->with[role].resource);
    return row;
}

struct row *booking_to_report(const struct booking *booking)
{
    const struct counts *counts = &booking->counts;
    bool started = booking->begun == BEGUN(REPORTED);
    if (!started && !booking->end_reported && !counts->has_good && !counts->scrap)
        return NULL;
    struct row *row = row_of_step(TABLE_PROGRESS, booking);
    row_set_text(row, PROGRESS_RESOURCE, booking->resource);
    set_if(row, PROGRESS_STARTED, started, booking->start);
    set_if(row, PROGRESS_GOOD, counts->has_good, counts->good);
    set_if(row, PROGRESS_SCRAP, counts->scrap, counts->scrap);
    set_if(row, PROGRESS_FINISHED, booking->end_reported, booking->end);
    return row;
}

/* A report that gives no start says that there was one. If the plan has none that fits, it is put
 * as late as the report allows. */
static void take_start(struct booking *booking, const struct row *report, cg_time now)
{
    cg_time finished = row_number(report, PROGRESS_FINISHED);
    if (row_has(report, PROGRESS_STARTED)) {
        booking->start = row_number(report, PROGRESS_STARTED);
        booking->begun = BEGUN(REPORTED);
    } else if (!booking_started(booking, now) || booking->start > finished) {
        booking->start = finished == CG_NEVER ? now : MAX(finished - booking->work, 0);
        booking->begun = BEGUN(IMPLIED);
    } else if (booking->begun != BEGUN(REPORTED)) {
        booking->begun = BEGUN(IMPLIED);
    }
    booking->began = booking->began > booking->start ? CG_NEVER : booking->began;
}

void booking_take_report(struct booking *booking, const struct row *report, cg_time now)
{
    struct counts *counts = &booking->counts;
    bool was_over = booking->end_reported && booking->end <= now;
    bool moves =
        row_has(report, PROGRESS_STARTED) && row_number(report, PROGRESS_STARTED) != booking->start;
    bool elsewhere = row_has(report, PROGRESS_RESOURCE) &&
                     !name_same(row_text(report, PROGRESS_RESOURCE), booking->resource);
    take_start(booking, report, now);
    if (elsewhere)
        booking->resource = row_text(report, PROGRESS_RESOURCE);
    if (row_has(report, PROGRESS_SCRAP))
        counts->scrap = row_number(report, PROGRESS_SCRAP);
    bool counts_anew = row_has(report, PROGRESS_GOOD) &&
                       !(counts->has_good && counts->good == row_number(report, PROGRESS_GOOD) &&
                         counts->counted_at == now);
    if (counts_anew)
        *counts = (struct counts){true, row_number(report, PROGRESS_GOOD), counts->scrap, now, 0};
    if (row_has(report, PROGRESS_FINISHED)) {
        booking->end = row_number(report, PROGRESS_FINISHED);
        booking->ended = booking->end_reported = true;
        counts->has_good &= was_over || row_has(report, PROGRESS_GOOD);
    } else if (booking->end_reported ? counts_anew && !was_over
                                     : counts_anew || moves || elsewhere) {
        booking->ended = booking->end_reported = false;
    }
    booking->said_assumed = booking->reopened = false;
    booking->end = MAX(booking->end, booking->start);
}

struct job *job_from_rows(Arena *arena, const struct scenario *scenario, const char *order)
{
    const GPtrArray *plan = table_group(scenario->tables[TABLE_PLAN], order);
    const GPtrArray *assignments = table_group(scenario->tables[TABLE_ASSIGNMENTS], order);
    const GPtrArray *reports = table_group(scenario->tables[TABLE_PROGRESS], order);
    cg_time now = scenario->settings.now;
    struct job *job = job_new(arena, order, (int)(plan->len + reports->len));
    EACH_IN (const struct row, row, plan) {
        job->bookings[job->count] = booking_blank(job, row_number(row, PLAN_STEP));
        booking_from_row(&job->bookings[job->count++], row, now);
    }
    EACH_IN (const struct row, report, reports) {
        int64_t step = row_number(report, PROGRESS_STEP);
        if (!scenario_planned(scenario, report) && row_has(report, PROGRESS_RESOURCE)) {
            job->bookings[job->count] = booking_blank(job, step);
            job->bookings[job->count++].begun = BEGUN(AWAITED);
        }
    }
    job_tidy(job);
    EACH_IN (const struct row, row, assignments) {
        struct booking *booking = job_find(job, row_number(row, ASSIGNMENTS_STEP));
        if (booking)
            booking_assign(arena, booking, row_text(row, ASSIGNMENTS_ROLE),
                           row_text(row, ASSIGNMENTS_RESOURCE));
    }
    EACH_IN (const struct row, report, reports)
        if (job_find(job, row_number(report, PROGRESS_STEP)))
            booking_take_report(job_find(job, row_number(report, PROGRESS_STEP)), report, now);
    job_tidy(job);
    return job;
}
