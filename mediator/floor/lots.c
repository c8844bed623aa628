/* A lot is an order like any other, with the terms of the one that it came from. */
#include <inttypes.h>

#include "common/tables/format.h"
#include "mediator/floor/floor.h"
#include "mediator/inquiry/calls.h"
#include "mediator/state/shelves.h"

#define PURPOSE(name) ENTENTE__LOT__PURPOSE__##name

static const struct job *committed_job(const struct inquiry *inquiry, const char *order)
{
    return commitments_job(inquiry->mediator->plan, name_intern(order));
}

static bool leaves_order(const Entente__Lot *lot)
{
    return lot->purpose != PURPOSE(MORE);
}

/* Of an order's quantity, once the lots so far have left it. */
static int64_t units_left(const struct inquiry *inquiry, const struct job *job)
{
    int64_t left = job->quantity;
    EACH_IN (const Entente__Lot, lot, inquiry->change.lots)
        if (leaves_order(lot) && name_same(name_intern(lot->order), job->order))
            left -= lot->quantity;
    return left;
}

/* A later step's final count has already shown what this one lost. */
static bool is_counted_later(const struct job *job, int64_t step)
{
    JOB_FOREACH (booking, job)
        if (booking->step > step && booking->end_reported && booking->counts.has_good)
            return true;
    return false;
}

/* Counts are totals so far, so a report that comes twice loses nothing the second time. */
static int64_t shortfall_of(struct inquiry *inquiry, const struct job *job,
                            const struct row *report)
{
    int64_t step = row_number(report, PROGRESS_STEP), left = units_left(inquiry, job);
    struct booking *booking = job_find(inquiry_disturb(inquiry, job->order)->job, step);
    int64_t spoiled = row_number(report, PROGRESS_SCRAP) - (booking ? booking->counts.scrap : 0);
    if (booking && row_has(report, PROGRESS_SCRAP))
        booking->counts.scrap += spoiled;
    if (spoiled < 0 && row_has(report, PROGRESS_SCRAP))
        inquiry_warn(inquiry,
                     "%s step %" PRId64 " has %s less scrap than was reported; the lot "
                     "that makes it up stays until it is changed",
                     job->order, step, format_decimal(-spoiled).text);
    if (row_has(report, PROGRESS_FINISHED) && row_has(report, PROGRESS_GOOD))
        return left - row_number(report, PROGRESS_GOOD);
    return is_counted_later(job, step) ? 0 : MIN(spoiled, left);
}

static bool check_counts(const struct job *job, const struct row *report, struct problems *problems)
{
    const struct booking *booking = job_find(job, row_number(report, PROGRESS_STEP));
    int64_t most = MAX(job->quantity, booking ? booking->drawn : 0);
    int64_t good = row_number(report, PROGRESS_GOOD), scrap = row_number(report, PROGRESS_SCRAP);
    if (good + scrap <= most)
        return true;
    problems_error(problems, place_of(report, good ? PROGRESS_GOOD : PROGRESS_SCRAP),
                   "%s good and %s scrap are more than the %s of order \"%s\"; if more were made, "
                   "raise its quantity first",
                   format_decimal(good).text, format_decimal(scrap).text, format_decimal(most).text,
                   job->order);
    return false;
}

static void add_scrap(struct inquiry *inquiry, const struct row *report, struct problems *problems)
{
    const struct job *job = committed_job(inquiry, row_text(report, PROGRESS_ORDER));
    int64_t shortfall = job && !job->cancelled && check_counts(job, report, problems)
                            ? shortfall_of(inquiry, job, report)
                            : 0;
    if (shortfall <= 0)
        return;
    Entente__Lot *lot = NEW(inquiry->arena, lot);
    lot->purpose = PURPOSE(SCRAP);
    lot->order = lent(job->order);
    lot->quantity = shortfall;
    g_ptr_array_add(inquiry->change.lots, lot);
}

/* NULL if it can be made. */
static const char *fault_of(const struct inquiry *inquiry, const Entente__Lot *lot)
{
    Arena *arena = inquiry->arena;
    const struct job *job = committed_job(inquiry, lot->order);
    if (!job || job->cancelled)
        return arena_printf(arena, "there is no open order \"%s\"", lot->order);
    if (*lot->name && (committed_job(inquiry, lot->name) ||
                       shelves_have(inquiry->mediator, name_intern(lot->name))))
        return arena_printf(arena, "there is an order \"%s\" already", lot->name);
    int64_t left = units_left(inquiry, job);
    bool splits = lot->purpose == PURPOSE(SPLIT);
    if (!lot->quantity || (leaves_order(lot) && lot->quantity > left - splits))
        return arena_printf(arena, "the quantity must be above 0, and %s the %s of order \"%s\"",
                            splits ? "below" : "at most", format_decimal(left).text, job->order);
    const struct booking *booking = job_find(job, lot->step);
    if (lot->purpose == PURPOSE(REWORK) &&
        (!booking || !booking_started(booking, inquiry->dossier->settings.now)))
        return arena_printf(arena, "order \"%s\" has not begun a step %" PRId64 " to do again",
                            job->order, lot->step);
    return NULL;
}

static void ask_for_terms(struct inquiry *inquiry)
{
    g_autoptr(Problems) problems = problems_new();
    EACH (const Entente__Lot, lot, inquiry->task->envelope->submit, lots) {
        const char *fault = inquiry->task->role == ROLE_PLANNER ? fault_of(inquiry, lot)
                                                                : "only a planner may make a lot";
        if (fault)
            problems_error(problems, (struct place){0}, "%s", fault);
        else
            g_ptr_array_add(inquiry->change.lots, message_copy(inquiry->arena, lot));
    }
    EACH_IN (const struct event, event, inquiry->change.events)
        if (event->table == TABLE_PROGRESS && !event->deletes)
            add_scrap(inquiry, event->row, problems);
    if (!inquiry_passes(inquiry, problems) || !inquiry->change.lots->len)
        return;
    struct share *share = inquiry_share(inquiry, orders_member(inquiry->mediator));
    Entente__Question *question = question_new(inquiry, share);
    APPEND(inquiry->arena, question, tables, lent(table_spec(TABLE_ORDERS)->name));
    EACH_IN (const Entente__Lot, lot, inquiry->change.lots)
        APPEND(inquiry->arena, question, rows_of, lot->order);
    share->needed = true;
    call_ask(inquiry, share, question);
}

/* "K1-2", and then "K1-3". */
static const char *fresh_name(struct inquiry *inquiry, const char *stem)
{
    for (unsigned number = 2;; number++) {
        const char *name = name_intern(arena_printf(inquiry->arena, "%s-%u", stem, number));
        if (!committed_job(inquiry, name) && !dossier_find_order(inquiry->dossier, name) &&
            !shelves_have(inquiry->mediator, name))
            return name;
    }
}

static void make_order(struct inquiry *inquiry, Entente__Lot *lot, const struct row *terms)
{
    const char *stem =
        row_text(terms, row_has(terms, ORDERS_LOT_OF) ? ORDERS_LOT_OF : ORDERS_ORDER);
    lot->name = lent(*lot->name ? name_intern(lot->name) : fresh_name(inquiry, stem));
    inquiry_disturb(inquiry, lot->name);
    struct row *row = row_copy(terms);
    row_set_text(row, ORDERS_ORDER, lot->name);
    row_set_text(row, ORDERS_LOT_OF, stem);
    row_set_number(row, ORDERS_QUANTITY, lot->quantity);
    if (lot->has_due)
        row_set_number(row, ORDERS_DUE, lot->due);
    inquiry_decide(inquiry, row);
    void **line = &inquiry->story.event_lines->pdata[inquiry->story.event_lines->len - 1];
    *line = arena_printf(inquiry->arena, "%s; %s of %s become the lot %s", (const char *)*line,
                         format_decimal(lot->quantity).text, lot->order, lot->name);
}

/* An order with no units left keeps just the work that it has begun. */
static void shrink_order(struct inquiry *inquiry, const struct job *job)
{
    struct row *row = row_new(TABLE_ORDERS);
    row_set_text(row, ORDERS_ORDER, job->order);
    row_set_number(row, ORDERS_QUANTITY, units_left(inquiry, job));
    if (!units_left(inquiry, job))
        row_set_number(row, ORDERS_STATUS, STATUS_CANCELLED);
    inquiry_decide(inquiry, row);
}

static void make_lots(struct inquiry *inquiry, struct call *call)
{
    g_autoptr(Scenario) told = scenario_new(TABLE_BIT(TABLE_ORDERS));
    struct name_set *shrunk = name_set_new(inquiry->arena);
    bool short_of_scrap = inquiry->task->envelope->submit->deliver_short;
    rows_put(told, call->reply->answer->rows, call->reply->answer->n_rows, NULL);
    EACH_IN (Entente__Lot, lot, inquiry->change.lots) {
        const struct job *job = committed_job(inquiry, lot->order);
        const struct row *terms = table_get(told->tables[TABLE_ORDERS], lot->order);
        if (!terms) {
            inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(UNAVAILABLE),
                                              "order acquisition has no order %s", lot->order));
            return;
        }
        if (leaves_order(lot) && name_set_add(shrunk, job->order))
            shrink_order(inquiry, job);
        if (lot->purpose != PURPOSE(SCRAP) || !short_of_scrap)
            make_order(inquiry, lot, terms);
    }
}

const struct phase lots_phase = {ask_for_terms, make_lots};

static bool is_shared(const Entente__Lot *lot, const struct booking *booking, cg_time now)
{
    return !booking_is_open(booking, now) &&
           (lot->purpose == PURPOSE(SPLIT) ||
            (lot->purpose == PURPOSE(REWORK) && booking->step < lot->step));
}

/* Whoever makes a lot of work that is done vouches for that work. */
void lots_share_work(struct inquiry *inquiry)
{
    cg_time now = inquiry->dossier->settings.now;
    EACH_IN (const Entente__Lot, lot, inquiry->change.lots) {
        JOB_FOREACH (booking, inquiry_disturb(inquiry, name_intern(lot->order))->job) {
            if (!is_shared(lot, booking, now))
                continue;
            booking->begun = booking_surely_started(booking) ? booking->begun : BEGUN(IMPLIED);
            struct order_file *order = inquiry_disturb(inquiry, lot->name);
            struct booking *shared = order_booking(inquiry->dossier, order, booking->step);
            *shared = *booking;
            shared->job = order->job;
            shared->begun = BEGUN(IMPLIED);
            shared->ended = true;
            shared->end_reported = false;
            shared->counts = (struct counts){0};
            shared->drawn = shared->done = 0;
        }
    }
}

bool lots_take_material(const struct inquiry *inquiry, const struct booking *booking)
{
    EACH_IN (const Entente__Lot, lot, inquiry->change.lots)
        if (name_same(name_intern(lot->order), booking->job->order) &&
            (lot->purpose == PURPOSE(SPLIT) ||
             is_shared(lot, booking, inquiry->dossier->settings.now)))
            return true;
    return false;
}
