/* Jobs as messages. */
#include "common/model/job.h"
#include "common/tables/name.h"

static void booking_to_message(Arena *arena, const struct booking *booking,
                               Entente__Booking *message)
{
    message->step = booking->step;
    message->name = lent(booking->name);
    message->resource = lent(booking->resource);
    message->factory = lent(booking->factory);
    message->family = lent(booking->family);
    message->start = booking->start;
    message->end = booking->end;
    message->work = booking->work;
    message->latest_end = booking->latest_end;
    message->amount = booking->amount == 1 ? 0 : booking->amount;
    message->done = booking->done;
    message->has_began = booking->began != CG_NEVER;
    message->began = message->has_began ? booking->began : 0;
    message->may_restart = booking->may_restart;
    message->worked = booking->worked;
    message->pinned = booking->pinned;
    message->ended = booking->ended;
    message->unpausable = booking->unpausable;
    message->reduced = booking->reduced;
    message->unrouted = booking->unrouted;
    message->begun = booking->begun;
    message->end_reported = booking->end_reported;
    message->reopened = booking->reopened;
    message->said_assumed = booking->said_assumed;
    message->has_good = booking->counts.has_good;
    message->good = booking->counts.good;
    message->scrap = booking->counts.scrap;
    message->counted_at = booking->counts.counted_at;
    message->worked_before = booking->counts.worked_before;
    message->drawn = booking->drawn;
    for (int i = 0; i < booking->with_count; i++) {
        const struct assignment *held = &booking->with[i];
        Entente__Assignment *told = ADD(arena, message, with, assignment);
        told->role = lent(held->role);
        told->resource = lent(held->resource);
        told->factory = lent(held->factory);
        told->amount = held->amount == 1 ? 0 : held->amount;
    }
    for (int i = 0; i < booking->sibling_count; i++) {
        Entente__Booking__Sibling *told = ADD(arena, message, siblings, booking__sibling);
        told->resource = lent(booking->siblings[i].resource);
        told->work = booking->siblings[i].work;
    }
}

Entente__Job *job_in_part(Arena *arena, const struct job *job, booking_filter *passes,
                          const void *context)
{
    Entente__Job *message = NEW(arena, job);
    message->order = lent(job->order);
    message->product = lent(job->product);
    message->deleted = job->deleted;
    JOB_FOREACH (booking, job)
        if (!passes || passes(booking, context))
            booking_to_message(arena, booking, ADD(arena, message, bookings, booking));
    return message;
}

Entente__Job *job_to_message(Arena *arena, const struct job *job)
{
    Entente__Job *message = job_in_part(arena, job, NULL, NULL);
    message->quantity = job->quantity;
    message->due = job->due;
    message->makes = lent(job->makes);
    message->cancelled = job->cancelled;
    message->agreed_late = job->agreed_late;
    message->done = job->done;
    message->held = job->held;
    message->excused = job->excused;
    message->partial = job->partial;
    message->all_steps = job->all_steps;
    return message;
}

static void booking_from_message(Arena *arena, struct booking *booking,
                                 const Entente__Booking *message)
{
    *booking = (struct booking){
        .step = message->step,
        .name = name_from(message->name),
        .resource = name_intern(message->resource),
        .factory = name_from(message->factory),
        .family = name_from(message->family),
        .start = message->start,
        .end = message->end,
        .work = message->work,
        .latest_end = message->latest_end,
        .amount = MAX(message->amount, 1),
        .done = message->done,
        .began = message->has_began ? message->began : CG_NEVER,
        .worked = message->worked,
        .pinned = message->pinned,
        .ended = message->ended,
        .unpausable = message->unpausable,
        .reduced = message->reduced,
        .unrouted = message->unrouted,
        .may_restart = message->may_restart,
        .begun = message->begun,
        .end_reported = message->end_reported,
        .reopened = message->reopened,
        .said_assumed = message->said_assumed,
        .counts = {message->has_good, message->good, message->scrap, message->counted_at,
                   message->worked_before},
        .drawn = message->drawn,
    };
    booking_assign_all(arena, booking, message->with, message->n_with);
    if (message->n_siblings)
        booking->siblings = ARENA_ARRAY(arena, struct sibling, message->n_siblings);
    EACH (const Entente__Booking__Sibling, sibling, message, siblings)
        booking->siblings[booking->sibling_count++] =
            (struct sibling){name_intern(sibling->resource), sibling->work};
}

void job_take_terms(struct job *job, const Entente__Job *message)
{
    job->order = name_intern(message->order);
    job->product = name_from(message->product);
    job->makes = name_from(message->makes);
    job->quantity = message->quantity;
    job->due = message->due;
    job->cancelled = message->cancelled;
    job->done = message->done;
}

struct job *job_from_message(Arena *arena, const Entente__Job *message)
{
    struct job *job = job_new(arena, NULL, (int)message->n_bookings);
    job_take_terms(job, message);
    job->deleted = message->deleted;
    job->agreed_late = message->agreed_late;
    job->held = message->held;
    job->excused = message->excused;
    job->partial = message->partial;
    job->all_steps = message->all_steps;
    EACH (const Entente__Booking, booking, message, bookings)
        booking_from_message(arena, &job->bookings[job->count++], booking);
    job_tidy(job);
    return job;
}
