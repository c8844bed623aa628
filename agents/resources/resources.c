/* The resource manager. Its commitments are that each order follows its routing, with its material
 * there in time, and that maintenance finds its resource free. */
#include "agents/subgraph/role.h"
#include "common/kinds/resources/list.h"
#include "common/kinds/resources/netting.h"
#include "common/tables/name.h"

/* A notice looks at no more orders. The mediator looks at them all. */
enum { MOST_TO_NOTICE = 300 };

typedef bool resource_visitor(void *context, const struct row *row, const char *resource);

/* Each name of a resource in its rows, until `visit` returns false. */
static void each_resource_named(const struct knowledge *knowledge, resource_visitor *visit,
                                void *context)
{
    static const struct {
        enum table_id table;
        int column;
    } cells[] = {{TABLE_ROUTINGS, ROUTINGS_RESOURCE},
                 {TABLE_MAINTENANCE, MAINTENANCE_RESOURCE},
                 {TABLE_SKILLS, SKILLS_RESOURCE},
                 {TABLE_NEEDS, NEEDS_RESOURCE}};
    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
        TABLE_FOREACH (row, table_of(knowledge, cells[i].table)) {
            const char *name = row_text(row, cells[i].column);
            bool is_skill = row->table == TABLE_NEEDS &&
                            table_where(table_of(knowledge, TABLE_SKILLS), SKILLS_SKILL, name)->len;
            if (!is_skill && !visit(context, row, name))
                return;
        }
    }
}

static bool hold(void *resources, const struct row *row G_GNUC_UNUSED, const char *resource)
{
    name_set_add(resources, resource);
    return true;
}

static void holdings(const struct knowledge *knowledge, Arena *arena, Entente__Holdings *message)
{
    struct name_set *resources = name_set_new(arena);
    each_resource_named(knowledge, hold, resources);
    NAME_SET_LEND(resources, message, resources);
}

struct departure {
    const struct name_set *gone;
    struct problems *problems;
};

static bool lets_go(void *context, const struct row *row, const char *resource)
{
    const struct departure *departure = context;
    if (!name_set_has(departure->gone, resource))
        return true;
    g_autofree char *key = row_key_text(row);
    problems_error(departure->problems, (struct place){0},
                   "resource \"%s\" cannot go while the row \"%s\" in %s names it", resource, key,
                   table_spec(row->table)->name);
    return false;
}

static void widen(const struct knowledge *knowledge, struct touched *touched)
{
    const GPtrArray *jobs = commitments_jobs(knowledge->commitments);
    for (guint i = 0; (touched->products->names->len || touched->lanes->len) && i < jobs->len;
         i++) {
        const struct job *job = jobs->pdata[i];
        bool differs = name_set_has(touched->products, job->product);
        EACH_IN (const struct row, lane, touched->lanes)
            differs |= job_may_cross(job, row_text(lane, LANES_FROM), row_text(lane, LANES_TO),
                                     now_of(knowledge));
        if (differs)
            name_set_add(touched->orders, job->order);
    }
}

static void open_stock(void *stocks, const struct move *move)
{
    stocks_open(stocks, move->material);
}

/* Of some materials, and of all that the region's orders draw or make, or did. */
static struct stocks *take_stock(const struct outlook *outlook, struct compiler *compiler,
                                 const struct name_set *region, const GPtrArray *materials,
                                 bool with_levels)
{
    const struct knowledge *knowledge = outlook->knowledge;
    struct stocks *stocks = stocks_new(outlook->arena, knowledge->scenario);
    EACH_IN (const char, material, materials)
        stocks_open(stocks, material);
    EACH_IN (const char, order, region->names) {
        const struct job *job = outlook_job(outlook, order);
        ledger_moves_of(knowledge->ledger, order, now_of(knowledge), open_stock, stocks);
        if (job)
            moves_of_job(compiler, job, stocks_take_inside, stocks);
    }
    if (with_levels)
        netting_open_levels(stocks);
    if (stocks->list->len)
        ledger_each_move(knowledge->ledger, region, now_of(knowledge), stocks_take_outside, stocks);
    carried_enter(knowledge->carried, stocks);
    stocks_count(stocks);
    return stocks;
}

static void compile_tight(struct compiler *compiler, const struct stocks *stocks)
{
    EACH_IN (const struct stock, stock, stocks->list)
        if (!stock_is_ample(stock, compiler->settings->now))
            compile(compiler, PART_OF(MATERIAL), stock->material, stock);
}

static void add_if_room(struct name_set *orders, const char *order)
{
    if (orders->names->len < MOST_TO_NOTICE)
        name_set_add(orders, order);
}

/* The orders whose commitments the changes may have broken. */
static struct name_set *suspects(const struct outlook *outlook, struct compiler *compiler,
                                 const struct touched *touched)
{
    struct name_set *orders = name_set_new(outlook->arena);
    const struct stocks *stocks =
        take_stock(outlook, compiler, orders, touched->materials->names, false);
    EACH_IN (const char, order, touched->orders->names)
        add_if_room(orders, order);
    EACH_IN (const char, resource, touched->resources->names) {
        const GPtrArray *bookings = commitments_on(outlook->knowledge->commitments, resource);
        EACH_IN (const struct booking, booking, bookings)
            if (booking_is_open(booking, now_of(outlook->knowledge)))
                add_if_room(orders, booking->job->order);
    }
    EACH_IN (const struct stock, stock, stocks->list)
        for (guint i = 0;
             !stock_is_ample(stock, now_of(outlook->knowledge)) && i < stock->moves->len; i++)
            add_if_room(orders, g_array_index(stock->moves, struct move, i).order);
    return orders;
}

static void gather(const struct outlook *outlook, const struct touched *touched,
                   enum purpose purpose, struct joining *joining)
{
    struct compiler *compiler = own_compiler(outlook, resources_kinds);
    const struct name_set *orders =
        purpose == TO_NOTICE ? suspects(outlook, compiler, touched) : touched->orders;
    EACH_IN (const char, order, orders->names) {
        const struct job *job = outlook_job(outlook, order);
        if (job && !job->cancelled && compile_job(compiler, job))
            g_ptr_array_add(joining->jobs, (void *)job);
    }
    compile(compiler, PART_OF(PLANT), NULL, NULL);
    if (purpose != TO_ACCOUNT) {
        EACH_IN (const char, resource, touched->resources->names)
            compile(compiler, PART_OF(RESOURCE), resource, NULL);
        compile_tight(compiler,
                      take_stock(outlook, compiler, orders, touched->materials->names, false));
    }
    joining_add(outlook->arena, joining, outlook->knowledge->name, compiler->subgraph);
}

static void compile_work_orders(const struct outlook *outlook, struct compiler *compiler,
                                struct stocks *stocks)
{
    struct name_set *orders = name_set_new(outlook->arena);
    const GPtrArray *committed = commitments_jobs(outlook->knowledge->commitments);
    EACH_IN (const struct job, job, committed)
        name_set_add(orders, job->order);
    EACH_IN (const struct job, job, outlook->jobs)
        name_set_add(orders, job->order);
    netting_offer(compiler, stocks, orders);
    EACH_IN (const struct stock, stock, stocks->list) {
        EACH_IN (const struct sourcing, offer, stock->offers) {
            compiler->job = offer->job;
            if (offer->job)
                compile(compiler, PART_OF(ORDER), offer->name, offer);
        }
    }
}

static void describe(const struct outlook *outlook, const Entente__Question *question,
                     struct compiler *compiler, struct problems *problems)
{
    const struct name_set *orders = NAME_SET_OF(outlook->arena, question, orders);
    struct departure departure = {NAME_SET_OF(outlook->arena, question, gone), problems};
    if (question->n_gone)
        each_resource_named(outlook->knowledge, lets_go, &departure);
    EACH_IN (const char, order, orders->names)
        if (outlook_job(outlook, order))
            compile_job(compiler, outlook_job(outlook, order));
    if (!question->standing || !question->constraints)
        return;
    GPtrArray *materials = arena_list(outlook->arena);
    EACH (const Entente__Standing__Demand, demand, question->standing, demands)
        g_ptr_array_add(materials, lent(name_intern(demand->material)));
    bool sources = question->prices && table_size(table_of(outlook->knowledge, TABLE_SOURCES));
    struct stocks *stocks =
        take_stock(outlook, compiler, NAME_SET_OF(outlook->arena, question->standing, orders),
                   materials, sources);
    if (sources)
        compile_work_orders(outlook, compiler, stocks);
    compile_tight(compiler, stocks);
}

static void account(const struct knowledge *knowledge, const struct name_set *orders)
{
    g_autoptr(Arena) arena = arena_new();
    struct compiler *compiler = compiler_new(arena, resources_kinds, knowledge->scenario, false);
    EACH_IN (const char, order, orders->names)
        if (commitments_job(knowledge->commitments, order))
            moves_of_job(compiler, commitments_job(knowledge->commitments, order), ledger_move,
                         knowledge->ledger);
}

const struct agent_role resources_role = {
    .owner = OWNED_BY_RESOURCES,
    .kinds = resources_kinds,
    .accounts_by = PART_OF(ORDER),
    .gather = gather,
    .holdings = holdings,
    .widen = widen,
    .describe = describe,
    .account = account,
};
