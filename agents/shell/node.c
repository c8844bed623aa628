/* An agent's life: starting, greeting the mediator, and who may ask it what. */
#include <unistd.h>

#include "agents/shell/agent.h"
#include "agents/shell/shell.h"
#include "common/base/log.h"

static void agent_free(void *node)
{
    struct agent *agent = node;
    scenario_free(agent->knowledge.scenario);
    commitments_free(agent->knowledge.commitments);
    ledger_free(agent->knowledge.ledger);
    carried_free(agent->knowledge.carried);
    g_clear_pointer(&agent->journal.in_doubt, g_bytes_unref);
    g_free(agent->refusal);
    g_queue_clear_full(&agent->outbox, (GDestroyNotify)g_bytes_unref);
    g_free(agent);
}

static void *agent_start(struct host *host, const void *settings, GError **error)
{
    static const struct agent_role *const roles[ROLES] = {
        [ROLE_ORDERS] = &orders_role,
        [ROLE_RESOURCES] = &resources_role,
        [ROLE_FACTORY] = &factory_role,
    };
    struct agent *agent = g_new0(struct agent, 1);
    agent->host = host;
    agent->knowledge.role = roles[host->role];
    agent->knowledge.name = name_intern(host->name);
    agent->knowledge.commitments = commitments_new();
    agent->knowledge.ledger = ledger_new();
    agent->knowledge.carried = carried_new();
    const char *scenario = ((const struct agent_settings *)settings)->scenario;
    if (journal_open(agent, scenario, error) && outbox_open(agent, error))
        return agent;
    agent_free(agent);
    return NULL;
}

static void say_hello(struct agent *agent)
{
    g_autoptr(Arena) arena = arena_new();
    Entente__Hello *hello = NEW(arena, hello);
    hello->pid = (uint32_t)getpid();
    hello->constraints = true;
    hello->prepared = agent->journal.transaction;
    hello->journal = journal_to_message(agent, arena);
    hello->holdings = NEW(arena, holdings);
    if (agent->knowledge.role->holdings)
        agent->knowledge.role->holdings(&agent->knowledge, arena, hello->holdings);
    envelope_send(agent->host, agent->mediator, 0, 0, hello);
    host_set_timer(agent->host, TIMER_HELLO, RESEND_MS);
}

static void agent_up(void *node, const struct peer *peer)
{
    struct agent *agent = node;
    if (peer->role != ROLE_MEDIATOR)
        return;
    agent->mediator = peer->id;
    agent->revision = 0;
    say_hello(agent);
}

static void agent_down(void *node, const struct peer *peer)
{
    struct agent *agent = node;
    if (peer->id != agent->mediator)
        return;
    agent->mediator = 0;
    host_cancel_timer(agent->host, TIMER_HELLO);
    host_cancel_timer(agent->host, TIMER_OUTBOX);
}

static void agent_timer(void *node, unsigned timer)
{
    if (timer == TIMER_HELLO)
        say_hello(node);
    else if (timer == TIMER_OUTBOX)
        outbox_send(node);
    else
        journal_compact(node);
}

static void hear_refusal(struct agent *agent, const char *text)
{
    if (g_strcmp0(text, agent->refusal) == 0)
        return;
    log_error("the mediator refuses this agent: %s", text);
    g_free(agent->refusal);
    agent->refusal = g_strdup(text);
}

/* NULL if the request is not for this peer to make. */
static void *reply_to(struct agent *agent, Arena *arena, const struct peer *peer,
                      const Entente__Envelope *request)
{
    if (peer->role == ROLE_PLANNER && request->body_case == BODY(SUBMIT))
        return outbox_take(agent, arena, request->submit);
    if (peer->role != ROLE_MEDIATOR)
        return NULL;
    switch (request->body_case) {
    case BODY(UPDATE):
        return agent_update(agent, arena, request->update);
    case BODY(QUESTION):
        return agent_question(agent, arena, request->question);
    case BODY(PREPARE):
        return agent_prepare(agent, arena, request->prepare);
    default:
        return NULL;
    }
}

static void agent_message(void *node, const struct peer *peer, const uint8_t *bytes, size_t size)
{
    struct agent *agent = node;
    g_autoptr(Arena) arena = arena_new();
    const Entente__Envelope *envelope = envelope_receive(arena, agent->host, peer, bytes, size);
    if (!envelope)
        return;
    if (peer->role == ROLE_MEDIATOR && envelope->reply_to) {
        outbox_replied(agent, envelope);
    } else if (peer->role == ROLE_MEDIATOR && envelope->body_case == BODY(REFUSAL)) {
        hear_refusal(agent, envelope->refusal->text);
    } else {
        const void *reply = reply_to(agent, arena, peer, envelope);
        if (reply)
            envelope_send(agent->host, peer->id, 0, envelope->id, reply);
        else
            envelope_forbid(agent->host, peer, envelope);
    }
}

const struct node_class agent_node = {
    .start = agent_start,
    .free = agent_free,
    .peer = {.up = agent_up, .message = agent_message, .down = agent_down},
    .timer = agent_timer,
};
