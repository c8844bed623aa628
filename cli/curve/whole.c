#include "cli/curve/whole.h"

#include "common/kinds/factory/list.h"
#include "common/kinds/orders/list.h"
#include "common/kinds/plan/list.h"
#include "common/kinds/resources/list.h"
#include "common/kinds/resources/stock.h"
#include "common/network/join.h"

struct network *whole_network(Arena *arena, const struct scenario *scenario)
{
    struct compiler *orders = compiler_new(arena, orders_kinds, scenario, true);
    struct compiler *routings = compiler_new(arena, resources_kinds, scenario, true);
    struct compiler *factories = compiler_new(arena, factory_kinds, scenario, true);
    struct compiler *plan = compiler_new(arena, plan_kinds, scenario, true);
    struct joining joining = joining_new(arena);
    struct stocks *stocks = stocks_new(arena, scenario);
    TABLE_FOREACH (row, scenario->tables[TABLE_RESOURCES]) {
        struct resource_entry entry = {row_text(row, RESOURCES_RESOURCE),
                                       row_text(row, RESOURCES_FACTORY), true, NULL};
        g_array_append_val(joining.resources, entry);
        compile(factories, PART_OF(RESOURCE), entry.name, NULL);
        compile(routings, PART_OF(RESOURCE), entry.name, NULL);
    }
    TABLE_FOREACH (row, scenario->tables[TABLE_ORDERS]) {
        struct job *job = job_from_rows(arena, scenario, row_text(row, ORDERS_ORDER));
        job_take_terms(job, compile(orders, PART_OF(ORDER), job->order, NULL)->job);
        g_ptr_array_add(joining.jobs, job);
        compile_job(routings, job);
        compile_job(plan, job);
        moves_of_job(routings, job, stocks_take_inside, stocks);
    }
    stocks_count(stocks);
    EACH_IN (const struct stock, stock, stocks->list)
        compile(routings, PART_OF(MATERIAL), stock->material, stock);
    compile(routings, PART_OF(PLANT), NULL, NULL);
    compile(plan, PART_OF(PLANT), NULL, &(cg_time){0});
    joining_add(arena, &joining, role_name(ROLE_FACTORY), factories->subgraph);
    joining_add(arena, &joining, role_name(ROLE_RESOURCES), routings->subgraph);
    joining_add(arena, &joining, role_name(ROLE_ORDERS), orders->subgraph);
    joining_add(arena, &joining, role_name(ROLE_MEDIATOR), plan->subgraph);
    return network_join(arena, &scenario->settings, &joining);
}
