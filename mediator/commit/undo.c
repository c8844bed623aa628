#include "mediator/commit/undo.h"

#include <inttypes.h>

#include "common/model/validate.h"
#include "common/tables/outages.h"
#include "mediator/inquiry/calls.h"
#include "mediator/state/archive.h"
#include "mediator/state/promises.h"
#include "mediator/state/versions.h"

static const char space[] = "steps";

static const char *key_of(Arena *arena, uint64_t step)
{
    return arena_printf(arena, "%" PRIu64, step % UNDO_STEPS);
}

/* NULL if there is none, or a later one has taken its place. */
static const Entente__StoredStep *latest_step(const struct inquiry *inquiry)
{
    const struct mediator *mediator = inquiry->mediator;
    const Entente__StoredStep *step =
        message_load(inquiry->arena, &entente__stored_step__descriptor, mediator->host->store,
                     space, key_of(inquiry->arena, mediator->state->steps));
    return step && step->state && step->state->steps + 1 == mediator->state->steps ? step : NULL;
}

static void ask_owner(struct inquiry *inquiry, const Entente__StoredMember *named)
{
    enum role role;
    struct member *member =
        role_parse(named->role, &role) ? member_named(inquiry->mediator, role, named->name) : NULL;
    if (!member)
        return;
    struct share *share = inquiry_share(inquiry, member);
    Entente__Question *question = question_new(inquiry, share);
    question->undone = inquiry->change.undone->transaction;
    share->needed = true;
    call_ask(inquiry, share, question);
}

/* A live clock does not go back. */
static void restore_settings(struct inquiry *inquiry, const Entente__StoredState *state)
{
    struct scenario *own = inquiry->change.own =
        arena_own(inquiry->arena, state_scenario(state), (GDestroyNotify)scenario_free);
    if (state->broken && own->settings.live)
        inquiry->change.doubted_since = own->settings.now;
    if (own->settings.live)
        scenario_set_now(own, inquiry->dossier->settings.now);
    inquiry_take_settings(inquiry);
}

static void recall(struct inquiry *inquiry)
{
    if (!inquiry->task->envelope->submit->undo)
        return;
    const Entente__StoredStep *step = inquiry->change.undone = latest_step(inquiry);
    if (!step) {
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(BAD_INPUT),
                                          "there is nothing to undo; at most the last %d events "
                                          "and acceptances can be",
                                          UNDO_STEPS));
        return;
    }
    if (step->now < inquiry->mediator->state->archived_until) {
        inquiry_fail(
            inquiry,
            refusal_new(inquiry->arena, REFUSAL(BAD_INPUT),
                        "\"%s\" cannot be undone: work that was open then is now in the archive",
                        step->text));
        return;
    }
    inquiry->story.event_lines->pdata[0] = arena_printf(inquiry->arena, "undone: %s", step->text);
    inquiry->change.doubted_since = CG_NEVER;
    inquiry->wish.searches = false;
    inquiry->wish.pause_us = 0;
    restore_settings(inquiry, step->state);
    EACH (Entente__Restriction, promise, step->state, restrictions)
        if (promise->lasting && !promise_holds(inquiry->mediator, promise))
            g_ptr_array_add(inquiry->wish.restrictions, promise);
    EACH (const Entente__StoredMember, member, step, changed)
        ask_owner(inquiry, member);
}

/* The inverse of a row that several factories hold is taken once. */
static bool is_known(const struct inquiry *inquiry, const struct event *event, guint others)
{
    for (guint i = 0; table_is_shared_by_factories(event->table) && i < others; i++) {
        const struct event *known = inquiry->change.events->pdata[i];
        if (known->table == event->table && row_same_key(known->row, event->row) &&
            known->deletes == event->deletes)
            return true;
    }
    return false;
}

/* A row that moved between factories is deleted at one and put at the other; putting it is enough.
 */
static bool is_put_back(const GPtrArray *events, const struct event *deletion)
{
    EACH_IN (const struct event, event, events)
        if (!event->deletes && event->table == deletion->table &&
            row_same_key(event->row, deletion->row))
            return true;
    return false;
}

static void take_inverse(struct inquiry *inquiry, struct call *call)
{
    const Entente__Answer *answer = call->reply->answer;
    g_autoptr(Problems) problems = problems_new();
    const GPtrArray *events =
        events_from_messages(inquiry->arena, NULL, answer->rows, answer->n_rows, problems);
    if (!events || !answer->recalled) {
        inquiry_fail(inquiry,
                     refusal_new(inquiry->arena, REFUSAL(BAD_INPUT),
                                 "%s cannot say what that replaced, so it cannot be undone",
                                 call->share->member->name));
        return;
    }
    GPtrArray *all = inquiry->change.events;
    guint others = all->len;
    EACH_IN (struct event, event, events)
        if (!is_known(inquiry, event, others))
            g_ptr_array_add(all, event);
    for (guint i = all->len; others && call->share->member->role == ROLE_FACTORY && i-- > 0;)
        if (((struct event *)all->pdata[i])->deletes && is_put_back(all, all->pdata[i]))
            g_ptr_array_remove_index(all, i);
}

const struct phase recall_phase = {recall, take_inverse};

static void restore(struct inquiry *inquiry)
{
    const Entente__StoredStep *step = inquiry->change.undone;
    const GPtrArray *jobs =
        step ? jobs_changed_since(inquiry->mediator, inquiry->arena, step->state->revision) : NULL;
    if (step && !jobs)
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(BAD_INPUT),
                                          "the plan from before that is no longer kept"));
    if (!jobs)
        return;
    inquiry->change.since = CG_NEVER;
    EACH_IN (const struct job, job, jobs) {
        struct order_file *order = inquiry_disturb(inquiry, job->order);
        order->job = job_copy(inquiry->arena, job, 0);
        order->job->deleted = false;
        order->room = 0;
        JOB_FOREACH (booking, order->job)
            booking->ended |= !step->accepts && !booking_is_open(booking, step->now);
    }
}

const struct phase restore_phase = {restore, NULL};

static bool is_step(const struct inquiry *inquiry)
{
    return inquiry_is(inquiry, TASK_ACCEPT) ||
           (inquiry_is(inquiry, TASK_EVENT) && !inquiry->change.undone && !inquiry_ticks(inquiry));
}

void undo_update(const struct inquiry *inquiry, Entente__StoredState *state)
{
    const Entente__StoredStep *step = inquiry->change.undone;
    state->steps += is_step(inquiry);
    if (!step)
        return;
    state->steps = step->state->steps;
    state->has_cost_before = step->state->has_cost_before;
    state->cost_before = step->state->cost_before;
    state->events_unsettled = step->state->events_unsettled;
    state->plan_version += step->accepts ? 1 : 0;
    state->decisions = step->state->decisions;
    state->n_decisions = step->state->n_decisions;
    state->warnings = step->state->warnings;
    state->n_warnings = step->state->n_warnings;
}

static const char *text_of(const struct inquiry *inquiry)
{
    if (inquiry_is(inquiry, TASK_ACCEPT))
        return arena_printf(inquiry->arena, "the acceptance of %s", inquiry->task->proposal->id);
    const GPtrArray *lines = inquiry->story.event_lines;
    return lines->len == 1 ? lines->pdata[0]
                           : arena_printf(inquiry->arena, "%s, and the %u events that came with it",
                                          (const char *)lines->pdata[0], lines->len - 1);
}

void undo_write(const struct inquiry *inquiry, const Entente__StoredState *after)
{
    if (!is_step(inquiry))
        return;
    Entente__StoredStep *step = NEW(inquiry->arena, stored_step);
    step->text = lent(text_of(inquiry));
    step->accepts = inquiry_is(inquiry, TASK_ACCEPT);
    step->transaction = inquiry->change.transaction;
    step->state = inquiry->mediator->state;
    step->now = inquiry->mediator->settings.now;
    EACH_IN (const struct share, share, inquiry->round.shares) {
        if (!share->changes->len)
            continue;
        Entente__StoredMember *member = ADD(inquiry->arena, step, changed, stored_member);
        member->role = lent(role_name(share->member->role));
        member->name = lent(share->member->name);
    }
    message_store(inquiry->mediator->host->store, space, key_of(inquiry->arena, after->steps),
                  step);
}
