#include "mediator/state/promises.h"

static const struct job *job_of(const struct mediator *mediator,
                                const Entente__Restriction *restriction)
{
    return commitments_job(mediator->plan, name_intern(restriction->order));
}

/* Work that is only assumed to have ended may yet be reopened. */
bool promise_holds(const struct mediator *mediator, const Entente__Restriction *restriction)
{
    if (!restriction->lasting || !*restriction->order)
        return restriction->lasting;
    const struct job *job = job_of(mediator, restriction);
    if (!job || job->cancelled)
        return false;
    bool finished = !job->partial;
    JOB_FOREACH (booking, job)
        finished &= booking->end_reported && booking->end <= mediator->settings.now;
    return !finished;
}

bool promise_is_kept(const struct mediator *mediator, const Entente__Restriction *restriction)
{
    const struct job *job = restriction->lasting ? job_of(mediator, restriction) : NULL;
    if (!job || job->partial)
        return false;
    if (restriction->kind == ENTENTE__RESTRICTION__KIND__ON_TIME)
        return job->last_end <= job->due;
    return restriction->kind == ENTENTE__RESTRICTION__KIND__DEADLINE &&
           job->last_end <= restriction->time;
}
