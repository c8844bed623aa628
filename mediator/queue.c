#include "mediator/queue.h"

#include "mediator/courses.h"
#include "mediator/finished/finished.h"
#include "mediator/inquiry/inquiry.h"
#include "mediator/state/archive.h"
#include "mediator/state/auto_accept.h"
#include "mediator/state/clock.h"
#include "mediator/state/refused.h"
#include "mediator/state/status.h"

enum { MOST_TASKS = 10000 };

/* After a start, how long to wait for agents to come back, and then for them to catch up. */
#define RETURN_US (2 * SECOND)
#define CATCH_UP_US (15 * SECOND)

static void turn_down(struct mediator *mediator, struct task *task, const char *why)
{
    task_reply(mediator, task, refusal_new(task->arena, REFUSAL(UNAVAILABLE), "%s", why));
    task_free(task);
}

static int differs(const void *a, const void *b)
{
    const struct task *first = a, *second = b;
    return !first->request || first->peer != second->peer || first->request != second->request;
}

/* An event that comes twice is told by its id. Anything else would be done twice. */
static bool is_in_hand(struct mediator *mediator, const struct task *task)
{
    return task->kind != TASK_EVENT &&
           (g_queue_find_custom(&mediator->tasks, task, differs) ||
            (mediator->inquiry && !differs(mediator->inquiry->task, task)));
}

void queue_add(struct mediator *mediator, struct task *task)
{
    if (is_in_hand(mediator, task)) {
        task_free(task);
    } else if (mediator->tasks.length >= MOST_TASKS) {
        turn_down(mediator, task, "too many requests wait for the mediator already");
    } else {
        g_queue_push_tail(&mediator->tasks, task);
        queue_wake(mediator);
    }
}

/* True if the moment has come. Otherwise brings `wake_us` forward to it. */
static bool is_due(const struct mediator *mediator, int64_t when_us, int64_t *wake_us)
{
    if (clock_us(mediator) >= when_us)
        return true;
    *wake_us = MIN(*wake_us, when_us);
    return false;
}

static bool has_waited_enough(struct mediator *mediator, int64_t *wake_us)
{
    const struct task *first = g_queue_peek_head(&mediator->tasks);
    return first && is_due(mediator, first->arrived_us + ABSENCE_US, wake_us);
}

/* The first survey waits for every factory, unless a request has waited long for one. */
static bool should_survey(struct mediator *mediator, int64_t *wake_us)
{
    if (!member_is_available(orders_member(mediator)) ||
        !member_is_available(resources_member(mediator)))
        return false;
    bool wanted = false;
    if (mediator->state->surveyed) {
        EACH_IN (const struct member, member, mediator->members)
            wanted |= member->needs_survey && member_is_available(member);
    } else {
        g_autoptr(Arena) arena = arena_new();
        wanted = !status_waiting_for(mediator, arena) || has_waited_enough(mediator, wake_us);
    }
    return wanted && is_due(mediator, mediator->survey_after_us, wake_us);
}

static bool becomes_ready(struct mediator *mediator, int64_t *wake_us)
{
    if (!mediator->state->surveyed)
        return false;
    EACH_IN (const struct member, member, mediator->members) {
        bool absent = !member->peer && member_has_work(member);
        int64_t grace = absent ? RETURN_US : (member->unconfirmed.id ? CATCH_UP_US : 0);
        if (!is_due(mediator, mediator->started_us + grace, wake_us))
            return false;
    }
    status_changed(mediator);
    return true;
}

static void turn_down_the_impatient(struct mediator *mediator, int64_t *wake_us)
{
    while (!mediator->state->surveyed && has_waited_enough(mediator, wake_us)) {
        struct task *task = g_queue_pop_head(&mediator->tasks);
        const char *absent = status_waiting_for(mediator, task->arena);
        turn_down(mediator, task,
                  mediator->failure ? mediator->failure
                                    : arena_printf(task->arena, "the mediator is waiting for %s",
                                                   absent ? absent : "an agent to answer"));
    }
}

static const char *sender_of(const struct task *task)
{
    const char *role = role_name(task->role);
    return !role_is_single(task->role) && role_is_agent(task->role)
               ? arena_printf(task->arena, "%s %s", role, name_identity(name_intern(task->who)))
               : role;
}

/* Whether its rows and its moment are all that there is to it. */
static bool is_plain(const Entente__Submit *submit)
{
    return !submit->n_lots && !submit->undo && !submit->deliver_short && !submit->n_entered;
}

static bool only_asks(const struct task *task)
{
    const Entente__Submit *submit = task->envelope->submit;
    return task->role == ROLE_PLANNER && *submit->origin && !submit->n_changes && !submit->has_at &&
           is_plain(submit);
}

/* The reply to an event that is not to be taken, or NULL. */
static const void *recall_event(struct mediator *mediator, struct task *task)
{
    const Entente__Submit *submit = task->envelope->submit;
    struct settings settings = mediator->settings;
    settings.now = MAX(settings.now, submit->has_at ? submit->at : 0);
    task->marks = event_marks_of(task->arena, submit, sender_of(task), &settings);
    const void *reply = repeats_recall(task->arena, mediator->host->store, &task->marks);
    if (!reply) /* format 1 kept the id alone */
        reply = archived_receipt(mediator, task->arena,
                                 arena_printf(task->arena, "event %s", submit->id));
    if (reply || !only_asks(task))
        return reply;
    Entente__Receipt *receipt = NEW(task->arena, receipt);
    receipt->id = submit->id;
    receipt->plan_version = mediator->state->plan_version;
    return receipt;
}

static bool was_done_before(struct mediator *mediator, struct task *task)
{
    const void *reply = NULL;
    if (task->kind == TASK_EVENT)
        reply = recall_event(mediator, task);
    else if (task->receipt_key)
        reply = archived_receipt(mediator, task->arena, task->receipt_key);
    if (reply)
        task_reply(mediator, task, reply);
    return reply != NULL;
}

/* What-ifs take turns to search, and hold nothing else up. */
static struct task *next_task(struct mediator *mediator)
{
    for (GList *link = mediator->tasks.head, *next; link; link = next) {
        struct task *task = link->data;
        next = link->next;
        if (task->kind == TASK_WHAT_IF && mediator->what_if)
            continue;
        g_queue_delete_link(&mediator->tasks, link);
        if (!was_done_before(mediator, task))
            return task;
        task_free(task);
    }
    return NULL;
}

static bool is_foldable(const struct task *task)
{
    return task && task->kind == TASK_EVENT && task->role == ROLE_PLANNER &&
           !task->restrictions->len && is_plain(task->envelope->submit);
}

/* Adds the events that follow the first and happen at the same moment. */
static void fold(struct mediator *mediator, GPtrArray *tasks)
{
    const struct task *first = tasks->pdata[0];
    if (!is_foldable(first))
        return;
    const Entente__Submit *submit = first->envelope->submit;
    cg_time at = submit->has_at ? submit->at : mediator->settings.now;
    g_autoptr(GHashTable) ids = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_add(ids, submit->id);
    while (tasks->len < first->fold && is_foldable(g_queue_peek_head(&mediator->tasks))) {
        struct task *task = g_queue_peek_head(&mediator->tasks);
        submit = task->envelope->submit;
        if ((submit->has_at && submit->at != at) || g_hash_table_contains(ids, submit->id))
            return;
        g_queue_pop_head(&mediator->tasks);
        if (was_done_before(mediator, task)) {
            task_free(task);
        } else {
            g_hash_table_add(ids, submit->id);
            g_ptr_array_add(tasks, task);
        }
    }
}

static struct task *owed_mediation(struct mediator *mediator)
{
    struct task *task = task_new(mediator, arena_new(), TASK_MEDIATE, NULL, NULL);
    task->keeps_restrictions = true;
    if (mediator->event_arrived_us) {
        task->arrived_us = mediator->event_arrived_us;
        task->options = &mediator->event_options;
    }
    return task;
}

static bool should_mediate(struct mediator *mediator, int64_t *wake_us)
{
    return mediator->state->owed && !queue_has_events(mediator) &&
           is_due(mediator, mediator->mediate_after_us, wake_us);
}

/* An event moves a live clock by itself, and a decision is not to be overtaken by it. */
static bool queue_has_decisions(const struct mediator *mediator)
{
    for (const GList *link = mediator->tasks.head; link; link = link->next)
        if (((const struct task *)link->data)->proposal)
            return true;
    return queue_has_events(mediator);
}

static struct task *choose(struct mediator *mediator, int64_t *wake_us)
{
    if (refused_halt(mediator)) {
        while (mediator->tasks.length)
            turn_down(mediator, g_queue_pop_head(&mediator->tasks), refused_halt(mediator));
        return NULL;
    }
    if (should_survey(mediator, wake_us))
        return task_new(mediator, arena_new(), TASK_SURVEY, NULL, NULL);
    mediator->ready = mediator->ready || becomes_ready(mediator, wake_us);
    if (!mediator->ready) {
        turn_down_the_impatient(mediator, wake_us);
        return NULL;
    }
    struct task *task = auto_acceptance(mediator);
    task = task || queue_has_decisions(mediator) ? task : clock_tick(mediator, wake_us);
    task = task ? task : finished_task(mediator);
    if (task)
        return task;
    if (should_mediate(mediator, wake_us))
        return owed_mediation(mediator);
    task = next_task(mediator);
    /* The events that held the mediation back may all have been repeats. */
    return !task && should_mediate(mediator, wake_us) ? owed_mediation(mediator) : task;
}

void queue_timer(struct mediator *mediator)
{
    if (mediator->inquiry)
        return;
    int64_t wake_us = INT64_MAX;
    struct task *task = choose(mediator, &wake_us);
    if (task) {
        GPtrArray *tasks = g_ptr_array_new_with_free_func(task_free);
        g_ptr_array_add(tasks, task);
        fold(mediator, tasks);
        inquiry_begin(mediator, tasks, course_of(task->kind));
    } else if (wake_us != INT64_MAX) {
        set_timer_at(mediator, TIMER_QUEUE, wake_us);
    }
}
