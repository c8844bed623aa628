/* What the plan cost before the events: the owners' standing costs with nothing in the region and
 * no change supposed. Once they have taken an event they no longer know it, so the mediator keeps
 * the sum until a proposal is accepted, and takes off what the clock leaves behind. */
#include "mediator/gather/gather.h"
#include "mediator/inquiry/calls.h"

static double makespan_cost(const struct mediator *mediator, cg_time now)
{
    const struct settings *settings = &mediator->settings;
    const GPtrArray *jobs = commitments_jobs(mediator->plan);
    cg_time latest = 0;
    for (guint i = 0; settings->makespan_cost && i < jobs->len; i++) {
        const struct job *job = jobs->pdata[i];
        if (!job->cancelled && job_open_until(job) >= now)
            latest = MAX(latest, job->last_end);
    }
    return price_to_money((cg_price)settings->makespan_cost * DECIMAL_ONE * latest,
                          settings->rate_per);
}

/* The cost at `now` counts with this sign. */
static void ask_at(struct inquiry *inquiry, cg_time now, const int *sign)
{
    const struct mediator *mediator = inquiry->mediator;
    inquiry->dossier->cost_before += *sign * makespan_cost(mediator, now);
    EACH_IN (struct member, member, mediator->members) {
        if (!member_may_cost(member))
            continue;
        Entente__Question *question = NEW(inquiry->arena, question);
        question->revision = member->revision;
        question->settings = settings_to_message(inquiry->arena, &mediator->settings);
        question->settings->now = now;
        question->prices = true;
        question->standing = NEW(inquiry->arena, standing);
        call_ask(inquiry, inquiry_share(inquiry, member), question)->about = sign;
        inquiry->dossier->costs_awaited++;
    }
}

static bool all_can_be_asked(struct inquiry *inquiry)
{
    EACH_IN (struct member, member, inquiry->mediator->members)
        if (member_may_cost(member) &&
            (!member_is_available(member) || inquiry_share(inquiry, member)->missing))
            return false;
    return true;
}

static void appraise(struct inquiry *inquiry)
{
    static const int plus = 1, minus = -1;
    const struct mediator *mediator = inquiry->mediator;
    struct dossier *dossier = inquiry->dossier;
    bool kept = mediator->state->has_cost_before;
    bool follows_others = inquiry_is(inquiry, TASK_WHAT_IF) && kept;
    dossier->has_earlier_price =
        !follows_others || (mediator->mediation->has_price && !mediator->state->owed);
    dossier->earlier_price = follows_others ? mediator->mediation->price : 0;
    dossier->cost_before = kept ? mediator->state->cost_before : 0;
    dossier->has_cost_before = kept && dossier->settings.now == mediator->settings.now;
    if (dossier->has_cost_before || (!kept && mediator->state->events_unsettled) ||
        !all_can_be_asked(inquiry))
        return;
    ask_at(inquiry, dossier->settings.now, &plus);
    if (kept)
        ask_at(inquiry, mediator->settings.now, &minus);
}

static void hear_cost(struct inquiry *inquiry, struct call *call)
{
    struct dossier *dossier = inquiry->dossier;
    cg_price sum = 0;
    EACH (const Entente__StandingCost, cost, call->reply->answer, standing)
        sum += exact_from_message(cost->amount);
    dossier->cost_before +=
        *(const int *)call->about * price_to_money(sum, inquiry->mediator->settings.rate_per);
    dossier->has_cost_before = --dossier->costs_awaited == 0;
    if (dossier->has_cost_before)
        dossier->cost_before = MAX(dossier->cost_before, 0);
}

const struct phase appraise_phase = {appraise, hear_cost};
