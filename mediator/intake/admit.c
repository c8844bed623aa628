/* The first phase: is the request still meant, what does it say, and will it search? */
#include <inttypes.h>

#include "common/model/restriction.h"
#include "common/tables/format.h"
#include "common/tables/sentence.h"
#include "mediator/inquiry/wording.h"
#include "mediator/intake/intake.h"
#include "mediator/state/clock.h"
#include "mediator/state/mediation.h"
#include "mediator/state/promises.h"

/* An event this soon after the last is part of a burst; the second if the last has no outcome yet.
 */
#define BURST_US (30 * MILLISECOND)
#define SLOW_BURST_US (250 * MILLISECOND)
#define LEAST_PAUSE_US (15 * MILLISECOND)
#define PAUSE_SHARE 0.25

enum { ROWS_DESCRIBED = 5 };

/* An agent may have held its event for a while. */
static cg_time moment_of(const struct inquiry *inquiry, const struct task *task,
                         struct problems *problems)
{
    const struct settings *settings = &inquiry->mediator->settings;
    const Entente__Submit *submit = task->envelope->submit;
    if (submit->has_at && submit->at < settings->now && task->role == ROLE_PLANNER) {
        const Entente__Row *first = submit->n_changes ? submit->changes[0] : NULL;
        struct place place = {first ? name_from(first->file) : NULL, first ? first->line : 0, "at"};
        problems_error(problems, place, "%s is in the past: it is now %s",
                       format_time(settings, submit->at).text,
                       format_time(settings, settings->now).text);
    }
    cg_time present = clock_present(inquiry->mediator);
    if (settings->live && !settings->scripted && submit->has_at && submit->at > present)
        problems_error(problems, (struct place){.column = "at"},
                       "%s is still to come: the clock is live, and it is now %s",
                       format_time(settings, submit->at).text, format_time(settings, present).text);
    return MAX(present, submit->has_at ? submit->at : 0);
}

static const char *describe(const struct inquiry *inquiry, const GPtrArray *events)
{
    const struct settings *settings = &inquiry->change.own->settings;
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < MIN(events->len, ROWS_DESCRIBED); i++) {
        g_autofree char *line = event_in_words(events->pdata[i], settings);
        g_string_append_printf(text, "%s%s", i ? "; " : "", line);
    }
    if (events->len > ROWS_DESCRIBED)
        g_string_append_printf(text, "; and %u more rows", events->len - ROWS_DESCRIBED);
    if (!events->len)
        g_string_printf(text, "it is now %s", format_time(settings, settings->now).text);
    return arena_strdup(inquiry->arena, text->str);
}

static void read_events(struct inquiry *inquiry)
{
    g_autoptr(Problems) problems = problems_new();
    scenario_set_now(inquiry->change.own, moment_of(inquiry, inquiry->tasks->pdata[0], problems));
    inquiry_take_settings(inquiry);
    const struct mediator *mediator = inquiry->mediator;
    if (mediator->state->broken && inquiry->dossier->settings.now > mediator->settings.now)
        inquiry->change.doubted_since = mediator->settings.now;
    inquiry->dossier->events += inquiry->tasks->len;
    EACH_IN (const struct task, task, inquiry->tasks) {
        const Entente__Submit *submit = task->envelope->submit;
        GPtrArray *events = events_from_messages(
            inquiry->arena, submit->as_typed ? &inquiry->change.own->settings : NULL,
            intent_name_outages(inquiry, submit), submit->n_changes, problems);
        if (!events)
            break;
        g_ptr_array_extend(inquiry->change.events, events, NULL, NULL);
        g_ptr_array_add(inquiry->story.event_lines, lent(describe(inquiry, events)));
        EACH (const char, warning, submit, warnings)
            inquiry_warn(inquiry, "%s", warning);
    }
    intent_check_listed(inquiry, problems);
    inquiry_passes(inquiry, problems);
}

static void read_proposal(struct inquiry *inquiry)
{
    const Entente__Proposal *proposal = inquiry->task->proposal;
    g_autoptr(Problems) problems = problems_new();
    GPtrArray *events = events_from_messages(inquiry->arena, NULL, proposal->changes,
                                             proposal->n_changes, problems);
    if (!inquiry_passes(inquiry, problems))
        return;
    EACH_IN (struct event, event, events)
        event->decided = true;
    g_ptr_array_extend(inquiry->change.events, events, NULL, NULL);
}

static bool is_among(const Entente__Restriction *restriction, Entente__Restriction *const *others,
                     size_t count)
{
    EACH_OF (const Entente__Restriction, other, others, count)
        if (restriction_same(restriction, other))
            return true;
    return false;
}

static void read_lifted(struct inquiry *inquiry, const Entente__Mediate *wish)
{
    const Entente__StoredState *state = inquiry->mediator->state;
    EACH (const Entente__Restriction, lifted, wish, lifted) {
        const char *words =
            restriction_in_words(inquiry->arena, &inquiry->dossier->settings, lifted);
        if (!is_among(lifted, state->restrictions, state->n_restrictions))
            inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(BAD_INPUT),
                                              "there is no promise to %s", words));
        inquiry_say(inquiry, "decision", inquiry->task->who, inquiry->mediator->host->name,
                    arena_printf(inquiry->arena, "lifts the promise to %s", words));
    }
}

static void read_restrictions(struct inquiry *inquiry)
{
    static const Entente__Mediate none = ENTENTE__MEDIATE__INIT;
    const struct task *task = inquiry->task;
    const Entente__Mediate *wish = task->envelope && task->envelope->body_case == BODY(MEDIATE)
                                       ? task->envelope->mediate
                                       : &none;
    GPtrArray *all = inquiry->wish.restrictions;
    read_lifted(inquiry, wish);
    EACH (const Entente__Restriction, kept, inquiry->mediator->state, restrictions) {
        bool holds =
            kept->lasting ? promise_holds(inquiry->mediator, kept) : task->keeps_restrictions;
        if (holds && !is_among(kept, wish->lifted, wish->n_lifted))
            g_ptr_array_add(all, message_copy(inquiry->arena, kept));
    }
    EACH_IN (const Entente__Restriction, restriction, task->restrictions) {
        Entente__Restriction *same = NULL;
        EACH_IN (Entente__Restriction, earlier, all)
            same = restriction_same(earlier, restriction) ? earlier : same;
        if (same)
            same->lasting |= restriction->lasting;
        else
            g_ptr_array_add(all, message_copy(inquiry->arena, restriction));
        inquiry_say(inquiry, "notice", task->who, inquiry->mediator->host->name,
                    restriction_in_words(inquiry->arena, &inquiry->dossier->settings, restriction));
    }
}

/* All that a witness moves must be in the region. */
static void read_witness(struct inquiry *inquiry)
{
    const Entente__Proposal *witness = inquiry->task->envelope->submit->witness;
    if (!witness)
        return;
    g_ptr_array_add(inquiry->wish.hints, message_copy(inquiry->arena, witness));
    EACH (const Entente__Placement, placement, witness, placed)
        if (commitments_job(inquiry->mediator->plan, name_intern(placement->order)))
            dossier_order(inquiry->dossier, inquiry->mediator->plan, name_intern(placement->order));
}

/* How long to wait for the next event before searching, or 0 if this one is not part of a burst.
 * The wait follows the sender's pace, and comes out of the time limit. */
static int64_t pause_for_burst(const struct inquiry *inquiry)
{
    const struct mediator *mediator = inquiry->mediator;
    int64_t gap = inquiry->task->arrived_us - mediator->event_taken_us;
    bool unsettled = mediator->search || mediator->state->owed;
    bool follows = mediator->event_taken_us && gap < (unsettled ? SLOW_BURST_US : BURST_US);
    if (inquiry->task->restrictions->len || inquiry->wish.hints->len || inquiry_ticks(inquiry) ||
        !(follows || queue_has_events(mediator)))
        return 0;
    int64_t longest = (int64_t)(inquiry_options(inquiry).time_limit * PAUSE_SHARE * SECOND);
    int64_t pause = MAX(MAX(LEAST_PAUSE_US, mediator->pause_us), follows ? 3 * gap : 0);
    return MAX(1, MIN(pause, MIN(longest, SLOW_BURST_US)));
}

static void admit(struct inquiry *inquiry)
{
    const struct mediator *mediator = inquiry->mediator;
    const struct task *task = inquiry->task;
    if (task->mediation && !mediation_is_live(mediator, task->mediation)) {
        inquiry_fail(inquiry, refusal_new(inquiry->arena, REFUSAL(STALE),
                                          "mediation %" PRIu64 " is stale: it is no longer open",
                                          task->mediation));
        return;
    }
    if (task->only_if_broken && !mediator->state->broken) {
        Entente__Receipt *receipt = NEW(inquiry->arena, receipt);
        receipt->plan_version = mediator->state->plan_version;
        inquiry->course.reply = receipt;
        return;
    }
    if (task->kind == TASK_EVENT || task->kind == TASK_WHAT_IF) {
        read_events(inquiry);
        read_witness(inquiry);
    }
    if (task->role == ROLE_MANAGER)
        inquiry_touch_watched(inquiry, member_named(mediator, ROLE_MANAGER, task->who));
    if (task->kind == TASK_ACCEPT)
        read_proposal(inquiry);
    read_restrictions(inquiry);
    for (size_t i = 0; task->extends && i < mediator->mediation->n_proposals; i++)
        g_ptr_array_add(inquiry->wish.hints,
                        message_copy(inquiry->arena, mediator->mediation->proposals[i]));
    if (task->kind == TASK_EVENT)
        inquiry->wish.pause_us = pause_for_burst(inquiry);
    inquiry->wish.searches =
        task->kind == TASK_WHAT_IF || task->kind == TASK_MEDIATE ||
        (task->kind == TASK_EVENT && !inquiry->wish.pause_us && !inquiry_ticks(inquiry));
}

const struct phase admit_phase = {admit, NULL};
