#include "tests/simulation/world.h"

#include "agents/shell/agent.h"

#define PLANT SOURCE_DIR "/tests/simulation/plant"

enum { PATIENCE_MS = 60000 };

struct world *world_new(uint32_t seed)
{
    static const struct mediator_settings mediator = {
        .scenario = PLANT, .time_limit = 1, .proposals = 2, .threads = 1, .iterations = 50};
    return world_of(seed, &mediator);
}

struct world *world_of(uint32_t seed, const struct mediator_settings *mediator)
{
    struct world *world = g_new0(struct world, 1);
    struct sim *sim = world->sim = sim_new(seed);
    world->arena = arena_new();
    struct agent_settings *agent = ARENA_ARRAY(world->arena, struct agent_settings, 1);
    agent->scenario = mediator->scenario;
    world->agent_settings = agent;
    world->members[MEDIATOR] = sim_add(sim, ROLE_MEDIATOR, NULL, &mediator_node, mediator);
    world->members[ORDERS] = sim_add(sim, ROLE_ORDERS, NULL, &agent_node, agent);
    world->members[RESOURCES] = sim_add(sim, ROLE_RESOURCES, NULL, &agent_node, agent);
    world->members[NORTH] = sim_add(sim, ROLE_FACTORY, "North", &agent_node, agent);
    world->members[SOUTH] = sim_add(sim, ROLE_FACTORY, "South", &agent_node, agent);
    for (enum member member = 0; member < MEMBERS; member++) {
        GError *error = NULL;
        if (!sim_start(world->members[member], &error))
            g_error("%s", error->message);
        world->planners[member] = sim_client(world->members[member], ROLE_PLANNER, "planner");
    }
    return world;
}

void world_free(struct world *world)
{
    sim_free(world->sim);
    arena_free(world->arena);
    g_free(world);
}

bool world_restart(struct world *world, bool power_cut, GError **error)
{
    for (enum member member = 0; member < MEMBERS; member++)
        sim_kill(world->members[member], power_cut);
    for (enum member member = 0; member < MEMBERS; member++)
        if (!sim_start(world->members[member], error))
            return false;
    return true;
}

struct sim_node *world_namesake(struct world *world, enum member member)
{
    const struct host *host = sim_host(world->members[member]);
    return sim_add(world->sim, host->role, host->name, &agent_node, world->agent_settings);
}

const GPtrArray *world_body_types(struct world *world)
{
    const ProtobufCMessageDescriptor *envelope = &entente__envelope__descriptor;
    GPtrArray *types = arena_list(world->arena);
    for (unsigned i = 0; i < envelope->n_fields; i++)
        if (envelope->fields[i].flags & PROTOBUF_C_FIELD_FLAG_ONEOF)
            g_ptr_array_add(types, (void *)envelope->fields[i].descriptor);
    return types;
}

uint64_t world_send(struct world *world, struct sim_node *caller, const void *body)
{
    g_autoptr(GBytes) bytes = envelope_pack(++world->requests, 0, body);
    sim_send(caller, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    return world->requests;
}

Entente__Envelope *world_receive(struct world *world, struct sim_node *caller, int64_t limit_ms)
{
    g_autoptr(GBytes) bytes = sim_receive(caller, limit_ms);
    if (!bytes)
        return NULL;
    return message_unpack(world->arena, &entente__envelope__descriptor,
                          g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

Entente__Envelope *world_ask(struct world *world, const void *body)
{
    return world_ask_as(world, world->planners[MEDIATOR], body);
}

Entente__Envelope *world_ask_as(struct world *world, struct sim_node *caller, const void *body)
{
    uint64_t id = world_send(world, caller, body);
    for (int64_t end_ms = sim_now_ms(world->sim) + PATIENCE_MS; sim_now_ms(world->sim) < end_ms;) {
        Entente__Envelope *reply = world_receive(world, caller, end_ms - sim_now_ms(world->sim));
        if (reply && reply->reply_to == id)
            return reply;
    }
    return NEW(world->arena, envelope);
}

const char *world_best_proposal(struct world *world)
{
    Entente__GetMediation *look = NEW(world->arena, get_mediation);
    look->wait = true;
    const Entente__Envelope *reply = world_ask(world, look);
    bool offered = reply->body_case == BODY(MEDIATION) && reply->mediation->n_proposals;
    return offered ? reply->mediation->proposals[0]->id : "";
}

void world_change(struct world *world, Entente__Submit *submit, const char *const *words)
{
    Entente__Row *row = ADD(world->arena, submit, changes, row);
    row->table = lent(*words);
    while (*++words)
        APPEND(world->arena, row, cells, lent(*words));
}
