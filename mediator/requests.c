#include "mediator/requests.h"

#include <inttypes.h>

#include "mediator/chronicle/chronicle.h"
#include "mediator/chronicle/lookup.h"
#include "mediator/door/door.h"
#include "mediator/inquiry/calls.h"
#include "mediator/queue.h"
#include "mediator/search/search.h"
#include "mediator/state/archive.h"
#include "mediator/state/mediation.h"
#include "mediator/state/status.h"
#include "mediator/views/views.h"

struct request {
    struct mediator *mediator;
    Arena *arena;
    const struct peer *peer;
    const Entente__Envelope *envelope;
    struct task *task; /* if it is to be queued */
};

static struct task *as_task(struct request *request, enum task_kind kind)
{
    request->task =
        task_new(request->mediator, request->arena, kind, request->peer, request->envelope);
    return request->task;
}

static void restrict_task(struct task *task, Entente__Restriction *const *restrictions,
                          size_t count)
{
    EACH_OF (Entente__Restriction, restriction, restrictions, count)
        g_ptr_array_add(task->restrictions, restriction);
}

static void *hello(struct request *request)
{
    calls_member_changed(request->mediator,
                         door_hello(request->mediator, request->peer, request->envelope->hello));
    return NULL;
}

static void *submit(struct request *request)
{
    const Entente__Submit *event = request->envelope->submit;
    if (request->peer->role != ROLE_PLANNER &&
        (event->what_if || event->n_restrictions || event->options || event->witness ||
         event->undo || event->n_entered))
        return refusal_new(request->arena, REFUSAL(FORBIDDEN), "only a planner may steer a search");
    struct task *task = as_task(request, event->what_if ? TASK_WHAT_IF : TASK_EVENT);
    task->options = event->options;
    restrict_task(task, event->restrictions, event->n_restrictions);
    return NULL;
}

static void *mediate(struct request *request)
{
    const Entente__Mediate *wish = request->envelope->mediate;
    struct task *task = as_task(request, TASK_MEDIATE);
    task->options = wish->options;
    task->only_if_broken = wish->only_if_broken;
    restrict_task(task, wish->restrictions, wish->n_restrictions);
    return NULL;
}

/* Queues a decision on a proposal of the live mediation. Otherwise gives the reply. */
static void *decide(struct request *request, enum task_kind kind, const char *id, uint64_t digest,
                    uint64_t token)
{
    const struct mediator *mediator = request->mediator;
    const char *key = token ? arena_printf(request->arena, "decision %" PRIx64, token) : NULL;
    Entente__Receipt *receipt = key ? archived_receipt(mediator, request->arena, key) : NULL;
    if (receipt)
        return receipt;
    const Entente__Mediation *mediation = mediator->mediation;
    bool live = mediation_is_live(mediator, mediation->number);
    EACH_OF (const Entente__Proposal, proposal,
             mediation->n_proposals ? mediation->proposals : mediation->last_resorts,
             mediation->n_proposals + mediation->n_last_resorts) {
        if (!live || !g_str_equal(proposal->id, id))
            continue;
        if (digest && digest != proposal->digest)
            return refusal_new(request->arena, REFUSAL(STALE),
                               "proposal %s is stale: the search has improved on it", id);
        struct task *task = as_task(request, kind);
        task->receipt_key = key;
        task->mediation = mediation->number;
        task->proposal = message_copy(request->arena, proposal);
        return NULL;
    }
    return refusal_new(request->arena, REFUSAL(STALE),
                       "proposal %s is stale or unknown: it is not among those now open", id);
}

static void *accept_proposal(struct request *request)
{
    const Entente__Accept *choice = request->envelope->accept;
    void *reply = decide(request, TASK_ACCEPT, choice->proposal, choice->digest, choice->token);
    if (request->task)
        request->task->decision = arena_printf(request->arena, "accepts %s", choice->proposal);
    return reply;
}

static void *reject_proposal(struct request *request)
{
    const Entente__Reject *choice = request->envelope->reject;
    void *reply = decide(request, choice->n_restrictions ? TASK_MEDIATE : TASK_WITHDRAW,
                         choice->proposal, 0, choice->token);
    struct task *task = request->task;
    if (!task)
        return reply;
    task->decision = arena_printf(request->arena, "rejects %s%s%s", choice->proposal,
                                  *choice->reason ? ": " : "", choice->reason);
    EACH (Entente__Restriction, restriction, choice, restrictions)
        restriction->lasting |= restriction->kind <= ENTENTE__RESTRICTION__KIND__DEADLINE;
    task->options = choice->options;
    task->keeps_restrictions = true;
    restrict_task(task, choice->restrictions, choice->n_restrictions);
    return NULL;
}

static void *stop(struct request *request)
{
    const struct mediator *mediator = request->mediator;
    uint64_t number = request->envelope->stop->mediation;
    if (mediator->search && (!number || number == mediator->mediation->number))
        search_stop(mediator->search);
    return NEW(request->arena, done);
}

static void *extend(struct request *request)
{
    const Entente__Extend *wish = request->envelope->extend;
    uint64_t number = wish->mediation ? wish->mediation : request->mediator->mediation->number;
    if (!mediation_is_live(request->mediator, number))
        return refusal_new(request->arena, REFUSAL(STALE), "no such mediation is open");
    Entente__SearchOptions *options = NEW(request->arena, search_options);
    options->time_limit = wish->seconds;
    options->seed = request->mediator->defaults.seed + number;
    struct task *task = as_task(request, TASK_MEDIATE);
    task->mediation = number;
    task->options = options;
    task->extends = task->keeps_restrictions = true;
    return NULL;
}

static void *dismiss(struct request *request)
{
    return member_dismiss(request->mediator, request->arena, request->envelope->dismiss->manager);
}

static void *readmit(struct request *request)
{
    return door_readmit(request->mediator, request->arena, request->envelope->readmit->agent,
                        request->peer->name);
}

static void *get_status(struct request *request)
{
    return status_of(request->mediator, request->arena);
}

static void *subscribe(struct request *request)
{
    watchers_add(request->mediator, request->peer->id, request->envelope->subscribe->dialogue);
    return get_status(request);
}

static void *get_mediation(struct request *request)
{
    return mediation_get(request->mediator, request->arena, request->peer->id,
                         request->envelope->id, request->envelope->get_mediation);
}

static void *get_plan(struct request *request)
{
    return view_plan(request->mediator, request->arena, request->envelope->get_plan);
}

static void *get_plant(struct request *request)
{
    as_task(request, TASK_PLANT);
    return NULL;
}

static void *get_tables(struct request *request)
{
    as_task(request, TASK_TABLES);
    return NULL;
}

static void *get_decisions(struct request *request)
{
    Entente__Decisions *decisions = NEW(request->arena, decisions);
    decisions->decisions = request->mediator->state->decisions;
    decisions->n_decisions = request->mediator->state->n_decisions;
    return decisions;
}

static void *get_history(struct request *request)
{
    return history_look_up(request->mediator, request->arena, request->envelope->get_history);
}

static void *get_chronicle(struct request *request)
{
    return chronicle_get(request->mediator, request->arena, request->envelope->get_chronicle);
}

enum {
    AGENTS = 1 << ROLE_ORDERS | 1 << ROLE_RESOURCES | 1 << ROLE_FACTORY | 1 << ROLE_MANAGER,
    PLANNERS = 1 << ROLE_PLANNER,
    CLIENTS = PLANNERS | 1 << ROLE_VIEWER,
};

/* Anything else is forbidden. A server gives the reply, or NULL if that comes later or never. */
static const struct service {
    Entente__Envelope__BodyCase body;
    unsigned roles;
    void *(*serve)(struct request *request);
} services[] = {
    {BODY(HELLO), AGENTS, hello},
    {BODY(SUBMIT), AGENTS | PLANNERS, submit},
    {BODY(MEDIATE), PLANNERS, mediate},
    {BODY(ACCEPT), PLANNERS, accept_proposal},
    {BODY(REJECT), PLANNERS, reject_proposal},
    {BODY(STOP), PLANNERS, stop},
    {BODY(EXTEND), PLANNERS, extend},
    {BODY(DISMISS), PLANNERS, dismiss},
    {BODY(READMIT), PLANNERS, readmit},
    {BODY(GET_DECISIONS), PLANNERS, get_decisions},
    {BODY(SUBSCRIBE), CLIENTS, subscribe},
    {BODY(GET_STATUS), CLIENTS, get_status},
    {BODY(GET_MEDIATION), CLIENTS, get_mediation},
    {BODY(GET_PLAN), CLIENTS, get_plan},
    {BODY(GET_PLANT), CLIENTS, get_plant},
    {BODY(GET_TABLES), CLIENTS, get_tables},
    {BODY(GET_HISTORY), CLIENTS, get_history},
    {BODY(GET_CHRONICLE), CLIENTS, get_chronicle},
};

static const struct service *service_for(const struct peer *peer, const Entente__Envelope *envelope)
{
    for (size_t i = 0; i < G_N_ELEMENTS(services); i++)
        if (services[i].body == envelope->body_case && services[i].roles & 1U << peer->role)
            return &services[i];
    return NULL;
}

void request_serve(struct mediator *mediator, Arena *arena, const struct peer *peer,
                   const Entente__Envelope *envelope)
{
    struct request request = {mediator, arena, peer, envelope, NULL};
    const struct service *service = service_for(peer, envelope);
    const void *reply = service ? service->serve(&request) : NULL;
    if (!service)
        envelope_forbid(mediator->host, peer, envelope);
    if (reply)
        envelope_send(mediator->host, peer->id, 0, envelope->id, reply);
    if (request.task)
        queue_add(mediator, request.task);
    else
        arena_free(arena);
}
