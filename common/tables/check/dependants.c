/* The rows of other tables that an event may have spoiled. */
#include "common/tables/check/checker.h"

static void check_each(struct checker *checker, const GPtrArray *rows,
                       void (*check)(struct checker *, const struct row *))
{
    for (unsigned i = 0; i < rows->len; i++)
        check(checker, rows->pdata[i]);
}

void check_plan_of(struct checker *checker, const struct row *order)
{
    const char *name = row_text(order, ORDERS_ORDER);
    check_each(checker, checker_where(checker, TABLE_PLAN, PLAN_ORDER, name), check_planned);
    check_each(checker, checker_where(checker, TABLE_ASSIGNMENTS, ASSIGNMENTS_ORDER, name),
               check_assignment);
    check_each(checker, checker_where(checker, TABLE_PROGRESS, PROGRESS_ORDER, name), check_report);
}

static void check_users_of_product(struct checker *checker, const char *product)
{
    check_product(checker, product);
    const GPtrArray *orders = checker_where(checker, TABLE_ORDERS, ORDERS_PRODUCT, product);
    check_each(checker, orders, check_order);
    check_each(checker, orders, check_plan_of);
    check_each(checker, checker_where(checker, TABLE_MATERIALS, MATERIALS_PRODUCT, product),
               check_material);
}

static bool is_new(GHashTable **names, const char *name)
{
    if (!*names)
        *names = name_map_new(NULL);
    return g_hash_table_add(*names, (char *)name);
}

static void cover_product(struct checker *checker, const char *product, bool with_users)
{
    bool first = is_new(&checker->covered.products, product);
    if (with_users && is_new(&checker->covered.users, product))
        check_users_of_product(checker, product);
    else if (first)
        check_product(checker, product);
}

/* The products whose routings or needs name a resource or a skill. */
static void cover_products_of(struct checker *checker, const char *name, bool with_users)
{
    const GPtrArray *lists[] = {checker_where(checker, TABLE_ROUTINGS, ROUTINGS_RESOURCE, name),
                                checker_where(checker, TABLE_NEEDS, NEEDS_RESOURCE, name)};
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++)
        for (unsigned i = 0; i < lists[list]->len; i++)
            cover_product(checker, row_text(lists[list]->pdata[i], 0), with_users);
}

/* What rests on a resource's capacity and hours. */
static void cover_resource(struct checker *checker, const char *name)
{
    if (!name || !is_new(&checker->covered.resources, name))
        return;
    const GPtrArray *changeovers =
        checker_where(checker, TABLE_CHANGEOVERS, CHANGEOVERS_RESOURCE, name);
    if (changeovers->len && checker->event->table != TABLE_CHANGEOVERS)
        check_changeover(checker, changeovers->pdata[0]);
    check_each(checker, checker_where(checker, TABLE_OUTAGES, OUTAGES_RESOURCE, name),
               check_outage);
    const GPtrArray *namesakes = checker_where(checker, TABLE_SKILLS, SKILLS_SKILL, name);
    if (namesakes->len)
        check_skill(checker, namesakes->pdata[0]);
    cover_products_of(checker, name, false);
    const GPtrArray *skills = checker_where(checker, TABLE_SKILLS, SKILLS_RESOURCE, name);
    for (unsigned i = 0; i < skills->len; i++)
        cover_products_of(checker, row_text(skills->pdata[i], SKILLS_SKILL), false);
}

void check_dependants(struct checker *checker, const struct change *change)
{
    const char *name = row_text(checker->event, 0);
    if (change->after && (change->table == TABLE_MATERIALS || change->table == TABLE_SOURCES ||
                          (change->table == TABLE_ORDERS && row_has(change->after, ORDERS_MAKES))))
        check_bill(checker);
    if (change->table == TABLE_ROUTINGS || change->table == TABLE_NEEDS) {
        cover_product(checker, name, true);
    } else if (change->table == TABLE_SKILLS) {
        cover_products_of(checker, row_text(checker->event, SKILLS_SKILL), true);
    } else if (change->table == TABLE_RESOURCES || change->table == TABLE_CHANGEOVERS) {
        cover_resource(checker, name);
    } else if (change->table == TABLE_OVERTIME && change->before) {
        cover_resource(checker, row_text(change->before, OVERTIME_RESOURCE));
    } else if (change->table == TABLE_CALENDARS) {
        const GPtrArray *users = checker_where(checker, TABLE_RESOURCES, RESOURCES_CALENDAR, name);
        for (unsigned i = 0; i < users->len; i++)
            cover_resource(checker, row_text(users->pdata[i], RESOURCES_RESOURCE));
    }
}
