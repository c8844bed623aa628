#include "common/network/joiner.h"

struct joining joining_new(Arena *arena)
{
    return (struct joining){.jobs = arena_list(arena),
                            .outsiders = arena_list(arena),
                            .resources = arena_vector(arena, sizeof(struct resource_entry)),
                            .parts = arena_list(arena)};
}

void joining_add(Arena *arena, struct joining *joining, const char *owner,
                 const Entente__Subgraph *subgraph)
{
    EACH (Entente__Part, part, subgraph, parts)
        g_ptr_array_add(joining->parts, owned_part_new(arena, owner, subgraph, part));
}

int number_of(GHashTable *numbers, const char *name)
{
    int number = GPOINTER_TO_INT(g_hash_table_lookup(numbers, name));
    if (!number)
        g_hash_table_insert(numbers, lent(name),
                            GINT_TO_POINTER(number = (int)g_hash_table_size(numbers) + 1));
    return number - 1;
}

int resource_number(struct joiner *joiner, const char *name, const char *factory)
{
    struct network *network = joiner->network;
    int number = number_of(network->resource_numbers, name);
    if (number == (int)network->resources->len) {
        g_array_append_vals(network->resources,
                            &(struct resource_entry){.name = name, .factory = factory}, 1);
        g_array_set_size(joiner->workloads, network->resources->len);
    }
    return number;
}

int new_offer(struct joiner *joiner)
{
    g_array_append_vals(joiner->network->offers, &(int){CG_NONE}, 1);
    return joiner->network->net.offer_count++;
}

int offer_numbered(const struct joiner *joiner, const Entente__Subgraph *subgraph, uint32_t number)
{
    GHashTable *numbers = g_hash_table_lookup(joiner->offers, subgraph);
    return numbers ? GPOINTER_TO_INT(g_hash_table_lookup(numbers, GUINT_TO_POINTER(number))) - 1
                   : CG_NONE;
}

bool translate_guard(const struct joiner *joiner, const Entente__Subgraph *subgraph, int32_t told,
                     cg_guard *guard)
{
    int offer = told ? offer_numbered(joiner, subgraph, (uint32_t)ABS((int64_t)told)) : CG_NONE;
    *guard = offer == CG_NONE ? 0 : told > 0 ? CG_IF(offer) : CG_UNLESS(offer);
    return told <= 0 || offer != CG_NONE;
}

static GHashTable *pointer_map(Arena *arena)
{
    return arena_own(arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
}

static void declare_offer(struct joiner *joiner, const Entente__Subgraph *subgraph, uint32_t number)
{
    GHashTable *numbers = g_hash_table_lookup(joiner->offers, subgraph);
    if (!numbers)
        g_hash_table_insert(joiner->offers, (void *)subgraph,
                            numbers = pointer_map(joiner->scratch));
    g_hash_table_insert(numbers, GUINT_TO_POINTER(number), GINT_TO_POINTER(new_offer(joiner) + 1));
}

/* What activities and guards refer to comes first. */
static void declare(struct joiner *joiner, const struct owned_part *from)
{
    struct network *network = joiner->network;
    if (from->part->of == PART_OF(MATERIAL) &&
        number_of(joiner->stocks, from->name) == (int)network->stocks->len)
        g_array_append_vals(network->stocks, &(struct stock_entry){from->name, 1}, 1);
    int resource =
        from->part->of == PART_OF(RESOURCE) ? resource_number(joiner, from->name, NULL) : CG_NONE;
    EACH (const Entente__Constraint, told, from->part, constraints) {
        if (told->primitive_case == PRIMITIVE(OFFER))
            declare_offer(joiner, from->subgraph, told->offer->number);
        if (told->primitive_case == PRIMITIVE(CHOICE) && told->choice->form == CHOICE(STAY) &&
            resource != CG_NONE)
            WORKLOAD(joiner, resource)->lets_go = true;
    }
}

/* An order that has begun can no longer be left out. */
static cg_guard guard_of_order(const struct joiner *joiner, const struct owned_part *from,
                               const struct job *job)
{
    cg_guard guard = 0;
    JOB_FOREACH (booking, job)
        if (booking_started(booking, joiner->now) || booking->began != CG_NEVER)
            return 0;
    translate_guard(joiner, from->subgraph, job->cancelled ? 0 : from->part->guard, &guard);
    return guard;
}

static void join_orders(struct joiner *joiner)
{
    struct network *network = joiner->network;
    const GPtrArray *jobs = joiner->given->jobs;
    const struct owned_part **routed =
        ARENA_ARRAY(joiner->scratch, const struct owned_part *, jobs->len);
    g_array_set_size(joiner->jobs, jobs->len);
    EACH_IN (const struct job, job, jobs) {
        number_of(network->order_numbers, job->order);
        g_array_append_vals(network->orders, &(struct order_entry){.job = job}, 1);
    }
    EACH_IN (const struct owned_part, from, joiner->given->parts) {
        int job =
            from->part->of == PART_OF(ORDER) ? network_find_order(network, from->name) : CG_NONE;
        if (job != CG_NONE && from->part->n_activities && !routed[job])
            routed[job] = from;
        if (job != CG_NONE && from->part->guard && !g_array_index(joiner->jobs, cg_guard, job))
            g_array_index(joiner->jobs, cg_guard, job) =
                guard_of_order(joiner, from, jobs->pdata[job]);
    }
    for (int job = 0; job < (int)jobs->len; job++)
        join_activities(joiner, job, routed[job]);
}

static int by_beginning(const void *a, const void *b)
{
    const struct closure *first = a, *second = b;
    return (first->span.from > second->span.from) - (first->span.from < second->span.from);
}

static void index_closures(struct network *network)
{
    for (int c = 0; c < network->net.constraint_count; c++) {
        const struct cg_net_constraint *constraint = &network->net.constraints[c];
        if (constraint->primitive != CG_HOURS || constraint->hours.effect != CG_CLOSES)
            continue;
        struct resource_entry *resource = RESOURCE_ENTRY(network, constraint->hours.resource);
        if (!resource->closures)
            resource->closures = arena_vector(network->arena, sizeof(struct closure));
        g_array_append_vals(resource->closures, &(struct closure){c, constraint->hours.span, 0}, 1);
    }
    for (guint r = 0; r < network->resources->len; r++) {
        GArray *closures = RESOURCE_ENTRY(network, r)->closures;
        if (!closures)
            continue;
        g_array_sort(closures, by_beginning);
        cg_time reach = 0;
        for (guint i = 0; i < closures->len; i++) {
            struct closure *closure = &g_array_index(closures, struct closure, i);
            closure->reach = reach = MAX(reach, closure->span.to);
        }
    }
}

static void finish(struct joiner *joiner)
{
    struct network *network = joiner->network;
    struct cg_net *net = &network->net;
    int *sites = ARENA_ARRAY(joiner->arena, int, network->resources->len);
    for (int r = 0; r < (int)network->resources->len; r++)
        sites[r] = number_of(joiner->sites, network_factory(network, r));
    net->now = joiner->now;
    net->sites = sites;
    net->jobs = (const cg_guard *)joiner->jobs->data;
    net->activities = (const struct cg_net_activity *)joiner->activities->data;
    net->resource_count = (int)network->resources->len;
    net->job_count = (int)joiner->jobs->len;
    net->activity_count = (int)joiner->activities->len;
    net->stock_count = (int)network->stocks->len;
    index_closures(network);
}

static struct network *network_new(Arena *arena, const struct settings *settings)
{
    struct network *network = ARENA_ARRAY(arena, struct network, 1);
    *network = (struct network){
        .arena = arena,
        .settings = *settings,
        .constraints = arena_vector(arena, sizeof(struct cg_net_constraint)),
        .origins = arena_vector(arena, sizeof(struct origin)),
        .activities = arena_vector(arena, sizeof(struct activity_entry)),
        .orders = arena_vector(arena, sizeof(struct order_entry)),
        .resources = arena_vector(arena, sizeof(struct resource_entry)),
        .stocks = arena_vector(arena, sizeof(struct stock_entry)),
        .offers = arena_vector(arena, sizeof(int)),
        .roles = arena_list(arena),
        .order_numbers = arena_name_map(arena),
        .resource_numbers = arena_name_map(arena),
    };
    return network;
}

struct network *network_join(Arena *arena, const struct settings *settings,
                             const struct joining *joining)
{
    g_autoptr(Arena) scratch = arena_new();
    struct joiner joiner = {
        .arena = arena,
        .scratch = scratch,
        .given = joining,
        .network = network_new(arena, settings),
        .now = settings->now,
        .activities = arena_vector(arena, sizeof(struct cg_net_activity)),
        .jobs = arena_vector(arena, sizeof(cg_guard)),
        .workloads = arena_vector(scratch, sizeof(struct workload)),
        .families = arena_name_map(scratch),
        .role_names = arena_name_map(scratch),
        .sites = arena_name_map(scratch),
        .stocks = arena_name_map(scratch),
        .roles = pointer_map(scratch),
        .offers = pointer_map(scratch),
        .quantities = arena_vector(scratch, sizeof(struct quantity)),
    };
    for (guint r = 0; r < joining->resources->len; r++) {
        struct resource_entry given = g_array_index(joining->resources, struct resource_entry, r);
        int number = resource_number(&joiner, given.name, given.factory);
        RESOURCE_ENTRY(joiner.network, number)->described = given.described;
    }
    EACH_IN (const struct owned_part, from, joining->parts)
        declare(&joiner, from);
    join_orders(&joiner);
    EACH_IN (const struct booking, booking, joining->outsiders)
        join_outsider(&joiner, booking);
    EACH_IN (const struct owned_part, from, joining->parts)
        join_constraints(&joiner, from);
    measure_stocks(&joiner);
    finish(&joiner);
    return joiner.network;
}
