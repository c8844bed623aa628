#include "mediator/inquiry/inquiry.h"

#include "common/base/log.h"
#include "mediator/inquiry/calls.h"
#include "mediator/inquiry/wording.h"
#include "mediator/search/search.h"
#include "mediator/state/archive.h"
#include "mediator/state/history.h"
#include "mediator/state/mediation.h"
#include "mediator/state/status.h"

#define RETRY_US SECOND

enum { MOST_WARNINGS = 50 };

static void act(struct inquiry *inquiry)
{
    inquiry->course.repeats = false;
    (*inquiry->course.phase)->act(inquiry);
}

void inquiry_begin(struct mediator *mediator, GPtrArray *tasks, const struct phase *const *phases)
{
    struct dossier *dossier = dossier_new(&mediator->settings, mediator->state->events);
    Arena *arena = dossier->arena;
    const struct task *task = tasks->pdata[tasks->len - 1];
    struct inquiry *inquiry = mediator->inquiry = ARENA_ARRAY(arena, struct inquiry, 1);
    *inquiry = (struct inquiry){
        .mediator = mediator,
        .dossier = dossier,
        .arena = arena,
        .tasks = tasks,
        .task = task,
        .since_us = task->kind == TASK_WHAT_IF ? clock_us(mediator) : task->arrived_us,
        .course = {.phase = phases},
        .round = {.shares = arena_list(arena),
                  .calls = arena_list(arena),
                  .fetched = arena_list(arena)},
        .change = {.own = arena_own(arena, state_scenario(mediator->state),
                                    (GDestroyNotify)scenario_free),
                   .events = arena_list(arena),
                   .listings = arena_vector(arena, sizeof(struct listed)),
                   .touched = name_set_new(arena),
                   .lots = arena_list(arena),
                   .decisions = arena_list(arena),
                   .since = CG_NEVER,
                   .doubted_since = CG_NEVER},
        .wish = {.restrictions = arena_list(arena), .hints = arena_list(arena)},
        .story = {arena_list(arena), arena_list(arena), arena_list(arena), name_set_new(arena),
                  .doubts = name_set_new(arena), .broken = true},
    };
    for (enum listing listing = 0; listing < LISTINGS; listing++)
        inquiry->change.relisted[listing] = arena_name_map(arena);
    EACH (const char, warning, mediator->state, warnings)
        g_ptr_array_add(dossier->warnings, arena_strdup(arena, warning));
    act(inquiry);
    inquiry_continue(inquiry);
}

void inquiry_free(struct inquiry *inquiry)
{
    g_clear_pointer(&inquiry->search, search_abandon);
    g_ptr_array_unref(inquiry->tasks);
    dossier_unref(inquiry->dossier->present ? inquiry->dossier->present : inquiry->dossier);
}

/* Halving finds the one bad event among many in few tries. */
static void unfold(struct inquiry *inquiry)
{
    unsigned half = inquiry->tasks->len / 2;
    while (inquiry->tasks->len) {
        struct task *task = g_ptr_array_steal_index(inquiry->tasks, inquiry->tasks->len - 1);
        task->fold = half;
        g_queue_push_head(&inquiry->mediator->tasks, task);
    }
}

static void search_again(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    struct task *task = task_new(mediator, arena_new(), TASK_MEDIATE, NULL, NULL);
    task->keeps_restrictions = true;
    EACH (const Entente__Restriction, restriction, inquiry->course.refusal, restrictions)
        g_ptr_array_add(task->restrictions, message_copy(task->arena, restriction));
    g_queue_push_head(&mediator->tasks, task);
    inquiry->course.refusal->mediation = mediator->state->mediation + 1;
}

static void record_refusal(struct inquiry *inquiry)
{
    const struct task *task = inquiry->task;
    const char *from =
        inquiry->course.refuser ? inquiry->course.refuser->name : inquiry->mediator->host->name;
    inquiry_say(inquiry, "refusal", from, task->who, inquiry->course.refusal->text);
    Entente__Entry *entry = inquiry->story.dialogue->pdata[inquiry->story.dialogue->len - 1];
    if (task->kind == TASK_EVENT) {
        entry->id = task->envelope->submit->id;
        entry->text = arena_printf(
            inquiry->arena, "%s (the event said: %s)", entry->text,
            event_as_sent(inquiry->arena, &inquiry->mediator->settings, task->envelope->submit));
    } else if (task->proposal) {
        entry->id = task->proposal->id;
    }
    history_record(inquiry->mediator, inquiry->story.dialogue);
}

static void refuse(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    const Entente__Refusal *refusal = inquiry->course.refusal;
    enum task_kind kind = inquiry->task->kind;
    if (inquiry->tasks->len > 1 && refusal->code != REFUSAL(STORAGE)) {
        unfold(inquiry);
        return;
    }
    if (kind == TASK_ACCEPT && refusal->code == REFUSAL(VETOED) && refusal->n_restrictions)
        search_again(inquiry);
    if (kind == TASK_SURVEY && refusal->code == REFUSAL(BAD_INPUT)) {
        g_free(mediator->failure);
        mediator->failure = g_strdup(refusal->text);
        log_error("the owners' tables contradict each other: %s", refusal->text);
    }
    if (kind == TASK_SURVEY)
        mediator->survey_after_us = clock_us(mediator) + (mediator->failure ? 60 : 1) * RETRY_US;
    else if (!inquiry->task->peer)
        mediator->mediate_after_us = clock_us(mediator) + RETRY_US;
    if (kind != TASK_WHAT_IF && kind != TASK_PLANT && kind != TASK_TABLES)
        record_refusal(inquiry);
    EACH_IN (const struct task, task, inquiry->tasks)
        task_reply(mediator, task, refusal);
}

static void end(struct inquiry *inquiry)
{
    struct mediator *mediator = inquiry->mediator;
    if (inquiry->course.refusal)
        refuse(inquiry);
    else if (inquiry->course.reply)
        task_reply(mediator, inquiry->task, inquiry->course.reply);
    host_cancel_timer(mediator->host, TIMER_CALLS);
    mediator->inquiry = NULL;
    inquiry_free(inquiry);
    members_drop_wanted(mediator);
    mediation_release_waiters(mediator);
    queue_wake(mediator);
}

void inquiry_continue(struct inquiry *inquiry)
{
    while (!inquiry->course.refusal && !inquiry->course.reply) {
        if (inquiry->round.awaited) {
            calls_set_timer(inquiry);
            return;
        }
        EACH_IN (struct call, call, inquiry->round.calls)
            if (call->reply && (*inquiry->course.phase)->hear)
                (*inquiry->course.phase)->hear(inquiry, call);
        g_ptr_array_set_size(inquiry->round.calls, 0);
        if (inquiry->course.refusal || (!inquiry->course.repeats && !*++inquiry->course.phase))
            break;
        act(inquiry);
    }
    if (inquiry->course.refusal)
        status_changed(inquiry->mediator);
    end(inquiry);
}

void inquiry_go_back(struct inquiry *inquiry, const struct phase *phase)
{
    while (*inquiry->course.phase != phase)
        inquiry->course.phase--;
    inquiry->course.repeats = true;
}

void inquiry_fail(struct inquiry *inquiry, Entente__Refusal *refusal)
{
    if (!inquiry->course.refusal)
        inquiry->course.refusal = refusal;
}

bool inquiry_passes(struct inquiry *inquiry, const struct problems *problems)
{
    if (problems_errors(problems))
        inquiry_fail(inquiry, refusal_of_problems(inquiry->arena, problems));
    return !inquiry->course.refusal;
}

struct share *inquiry_share(struct inquiry *inquiry, struct member *member)
{
    EACH_IN (struct share, share, inquiry->round.shares)
        if (share->member == member)
            return share;
    struct share *share = ARENA_ARRAY(inquiry->arena, struct share, 1);
    *share = (struct share){.member = member, .changes = arena_list(inquiry->arena)};
    g_ptr_array_add(inquiry->round.shares, share);
    return share;
}

void inquiry_say(struct inquiry *inquiry, const char *kind, const char *from, const char *to,
                 const char *text)
{
    g_ptr_array_add(inquiry->story.dialogue,
                    history_entry(inquiry->mediator, inquiry->arena, kind, from, to, text));
}

void inquiry_warn(struct inquiry *inquiry, const char *format, ...)
{
    GPtrArray *warnings = inquiry->dossier->warnings;
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_own(inquiry->arena, g_strdup_vprintf(format, arguments), g_free);
    va_end(arguments);
    if (g_ptr_array_find_with_equal_func(warnings, text, g_str_equal, NULL))
        return;
    if (warnings->len == MOST_WARNINGS)
        g_ptr_array_remove_index(warnings, 0);
    g_ptr_array_add(warnings, text);
    inquiry_say(inquiry, "notice", inquiry->mediator->host->name, NULL, text);
}

#define FIRST_SET(a, b, c) ((a) > 0 ? (a) : ((b) > 0 ? (b) : (c)))

Entente__SearchOptions inquiry_options(const struct inquiry *inquiry)
{
    const struct mediator_settings *own = &inquiry->mediator->defaults;
    Entente__SearchOptions options = ENTENTE__SEARCH_OPTIONS__INIT;
    const Entente__SearchOptions asked = inquiry->task->options ? *inquiry->task->options : options;
    options.time_limit = FIRST_SET(asked.time_limit, own->time_limit, 1.0);
    options.proposals = FIRST_SET(asked.proposals, own->proposals, 3);
    options.threads = FIRST_SET(asked.threads, own->threads, 2);
    options.seed = FIRST_SET(asked.seed, own->seed, 0);
    options.iterations = FIRST_SET(asked.iterations, own->iterations, 0);
    options.most_changes = FIRST_SET(
        asked.most_changes,
        inquiry->task->keeps_restrictions ? inquiry->mediator->state->most_changes : 0, 0);
    return options;
}
