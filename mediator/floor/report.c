/* What an event says of the work itself: reports from the floor, deliveries, and reports that are
 * overdue. And what is finished stays finished, whatever happens to its order. */
#include <inttypes.h>

#include "common/tables/format.h"
#include "mediator/floor/floor.h"

static cg_time now_in(const struct inquiry *inquiry)
{
    return inquiry->dossier->settings.now;
}

static bool check_times(const struct inquiry *inquiry, const struct row *report,
                        const struct booking *booking, struct problems *problems)
{
    const struct settings *settings = &inquiry->dossier->settings;
    unsigned errors = problems_errors(problems);
    cg_time started = row_number(report, PROGRESS_STARTED),
            finished = row_number(report, PROGRESS_FINISHED);
    for (int column = PROGRESS_STARTED; column <= PROGRESS_FINISHED;
         column += PROGRESS_FINISHED - PROGRESS_STARTED)
        if (row_has(report, column) && row_number(report, column) > settings->now)
            problems_error(problems, place_of(report, column),
                           "%s is still to come: it is now %s; move the clock with the report",
                           format_time(settings, row_number(report, column)).text,
                           format_time(settings, settings->now).text);
    if (booking && started == CG_NEVER && booking->begun == BEGUN(REPORTED) &&
        finished < booking->start)
        problems_error(problems, place_of(report, PROGRESS_FINISHED),
                       "it was reported to start later, at %s; correct both at once",
                       format_time(settings, booking->start).text);
    if (booking && finished == CG_NEVER && started != CG_NEVER && booking->end_reported &&
        started > booking->end)
        problems_error(problems, place_of(report, PROGRESS_STARTED),
                       "it was reported to finish earlier, at %s; correct both at once",
                       format_time(settings, booking->end).text);
    return problems_errors(problems) == errors;
}

static bool says_nothing(const struct event *event)
{
    return !event->deletes && !event->cleared &&
           event->row->given == FIRST_COLUMNS(table_spec(TABLE_PROGRESS)->key_count);
}

/* Clearing `started` says that it has not; clearing `finished` that it is still running. */
static void take_denial(const struct event *event, struct booking *booking, cg_time now)
{
    if (event->deletes)
        booking_unstart(booking, BEGUN(AS_PLANNED));
    else if (event->cleared & COLUMN_BIT(PROGRESS_STARTED))
        booking_unstart(booking, booking->start < now ? BEGUN(DENIED) : BEGUN(AS_PLANNED));
    if (event->cleared & COLUMN_BIT(PROGRESS_FINISHED) && booking_started(booking, now)) {
        booking->ended = booking->end <= now;
        booking->end_reported = false;
        booking->end = booking->ended ? now + 1 : booking->end;
    }
    booking->counts.has_good &= !(event->cleared & COLUMN_BIT(PROGRESS_GOOD));
}

static void take_report(struct inquiry *inquiry, const struct event *event,
                        struct problems *problems)
{
    const struct row *report = event->row;
    int64_t step = row_number(report, PROGRESS_STEP);
    struct order_file *order = inquiry_disturb(inquiry, row_text(report, PROGRESS_ORDER));
    struct booking *booking = job_find(order->job, step);
    bool denies = event->deletes || event->cleared & COLUMN_BIT(PROGRESS_STARTED);
    if (says_nothing(event))
        problems_error(problems, place_of(report, -1), "the report says nothing of the step");
    else if (!booking && (denies || !row_has(report, PROGRESS_RESOURCE)))
        problems_error(problems, place_of(report, PROGRESS_STEP),
                       "the plan has no step %" PRId64 " of order \"%s\"%s", step, order->name,
                       denies ? "" : "; if there is one, say on which resource it is done");
    if (problems_errors(problems) || !check_times(inquiry, report, booking, problems))
        return;
    struct booking before = booking ? *booking : booking_blank(order->job, step);
    if (!booking)
        (booking = order_booking(inquiry->dossier, order, step))->begun = BEGUN(AWAITED);
    if (!denies)
        booking_take_report(booking, report, now_in(inquiry));
    take_denial(event, booking, now_in(inquiry));
    inquiry_tell_of_work(inquiry, before.resource ? &before : NULL, booking);
}

/* An order that is delivered has had all its planned work done. */
static void finish_order(struct inquiry *inquiry, struct job *job)
{
    cg_time now = now_in(inquiry);
    JOB_FOREACH (booking, job) {
        if (!booking_started(booking, now))
            booking->start = booking->end = now;
        booking->begun = booking_surely_started(booking) ? booking->begun : BEGUN(IMPLIED);
        booking->end = MIN(booking->end, now);
        booking->ended = true;
        booking->reopened = booking->pinned = false;
    }
}

static void warn_of_ended_steps(struct inquiry *inquiry, const struct job *job, int64_t quantity)
{
    g_autoptr(GString) steps = g_string_new(NULL);
    JOB_FOREACH (booking, job)
        if (!booking_is_open(booking, now_in(inquiry)))
            g_string_append_printf(steps, "%s%" PRId64, steps->len ? ", " : "", booking->step);
    if (steps->len)
        inquiry_warn(inquiry,
                     "%s is raised to %s, but only %s have been through step %s; to make the rest "
                     "from the beginning, undo this and use `entente split %s %s --more`",
                     job->order, format_decimal(quantity).text, format_decimal(job->quantity).text,
                     steps->str, job->order, format_decimal(quantity - job->quantity).text);
}

static void take_order_change(struct inquiry *inquiry, const struct event *event)
{
    const char *name = row_text(event->row, ORDERS_ORDER);
    if (event->deletes || !commitments_job(inquiry->mediator->plan, name))
        return;
    struct job *job = inquiry_disturb(inquiry, name)->job;
    if (row_number(event->row, ORDERS_STATUS) == STATUS_DONE && !job->cancelled)
        finish_order(inquiry, job);
    if (inquiry->dossier->settings.scripted ||
        !((event->row->given | event->cleared) & COLUMN_BIT(ORDERS_QUANTITY)))
        return;
    int64_t quantity = row_number(event->row, ORDERS_QUANTITY);
    if (quantity > job->quantity)
        warn_of_ended_steps(inquiry, job, quantity);
    JOB_FOREACH (booking, job) {
        bool has_drawn = booking_started(booking, now_in(inquiry)) || booking->began != CG_NEVER;
        if (!has_drawn || quantity >= job->quantity)
            continue;
        if (lots_take_material(inquiry, booking))
            booking->drawn -= booking->drawn ? job->quantity - quantity : 0;
        else
            booking->drawn = MAX(booking->drawn, job->quantity);
    }
}

static bool has_gone_on(const struct booking *booking)
{
    JOB_FOREACH (other, booking->job)
        if (other != booking && booking_surely_started(other) && other->start >= booking->end)
            return true;
    return booking->job->done;
}

static bool start_is_overdue(const struct inquiry *inquiry, const struct booking *booking)
{
    cg_time due = booking->start + MAX(inquiry->dossier->settings.grace, 1);
    return booking->begun == BEGUN(AS_PLANNED) && due <= now_in(inquiry) &&
           due > inquiry->mediator->settings.now;
}

static bool end_is_overdue(const struct inquiry *inquiry, const struct booking *booking)
{
    return (booking->begun == BEGUN(REPORTED) || booking_is_paced(booking)) &&
           !booking->end_reported &&
           booking->end + inquiry->dossier->settings.grace <= now_in(inquiry) &&
           !has_gone_on(booking);
}

/* Work whose end is overdue is given one more period of grace. */
static void await_reports(struct inquiry *inquiry, const struct job *committed)
{
    const struct order_file *file = dossier_find_order(inquiry->dossier, committed->order);
    const struct job *job = file ? file->job : committed;
    for (int i = 0; i < job->count; i++) {
        const struct booking before = job->bookings[i];
        bool starts = start_is_overdue(inquiry, &before);
        if (!starts && !end_is_overdue(inquiry, &before))
            continue;
        struct booking *booking = &inquiry_disturb(inquiry, job->order)->job->bookings[i];
        if (starts)
            booking_unstart(booking, BEGUN(AWAITED));
        else
            booking->end = now_in(inquiry) + MAX(inquiry->dossier->settings.grace, 1);
        booking->ended = !starts;
        inquiry_tell_of_work(inquiry, &before, booking);
        g_ptr_array_add(inquiry->story.broken_lines,
                        arena_printf(inquiry->arena, "%s should have been reported %s by now",
                                     booking_label(inquiry->arena, booking),
                                     starts ? "started" : "finished"));
    }
}

static void report(struct inquiry *inquiry)
{
    g_autoptr(Problems) problems = problems_new();
    EACH_IN (const struct event, event, inquiry->change.events)
        if (event->table == TABLE_PROGRESS)
            take_report(inquiry, event, problems);
    if (!inquiry_passes(inquiry, problems) || inquiry->change.undone)
        return;
    lots_share_work(inquiry);
    EACH_IN (const struct event, event, inquiry->change.events)
        if (event->table == TABLE_ORDERS)
            take_order_change(inquiry, event);
    const GPtrArray *jobs = commitments_jobs(inquiry->mediator->plan);
    if (inquiry->dossier->settings.reported && !inquiry->dossier->settings.scripted)
        EACH_IN (const struct job, job, jobs)
            await_reports(inquiry, job);
}

const struct phase report_phase = {report, NULL};
