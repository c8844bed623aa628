#include "mediator/state/task.h"

enum { MOST_FOLDED = 1000 };

struct task *task_new(struct mediator *mediator, Arena *arena, enum task_kind kind,
                      const struct peer *peer, const Entente__Envelope *envelope)
{
    struct task *task = ARENA_ARRAY(arena, struct task, 1);
    *task = (struct task){
        .arena = arena,
        .kind = kind,
        .peer = peer ? peer->id : 0,
        .request = envelope ? envelope->id : 0,
        .role = peer ? peer->role : ROLE_MEDIATOR,
        .who = arena_strdup(arena, peer ? peer->name : mediator->host->name),
        .arrived_us = clock_us(mediator),
        .envelope = envelope,
        .restrictions = arena_list(arena),
        .fold = MOST_FOLDED,
    };
    if (task->role == ROLE_PLANNER && *envelope->by)
        task->who = arena_printf(arena, "%s (via %s)", envelope->by, task->who);
    return task;
}

void task_free(void *task)
{
    arena_free(((struct task *)task)->arena);
}

void task_reply(struct mediator *mediator, const struct task *task, const void *body)
{
    if (task->peer)
        envelope_send(mediator->host, task->peer, 0, task->request, body);
}

void queue_wake(struct mediator *mediator)
{
    if (!mediator->inquiry)
        host_set_timer(mediator->host, TIMER_QUEUE, 0);
}

bool queue_has_events(const struct mediator *mediator)
{
    for (const GList *link = mediator->tasks.head; link; link = link->next)
        if (((const struct task *)link->data)->kind == TASK_EVENT)
            return true;
    return false;
}
