#include "common/tables/roles.h"

#include <stdlib.h>
#include <string.h>

struct roles {
    const struct table *needs, *skills;
    GHashTable *products; /* from a product to its rows, by step and then by `on` */
    GHashTable *ways;     /* from the first row that applies to a way, to its struct way_roles */
};

/* Some neighbours among a product's sorted rows. */
struct run {
    struct row **rows;
    unsigned count;
};

/* One row's offer of one resource for a role. */
struct bid {
    struct candidate candidate;
    bool by_skill;
};

static void way_roles_free(void *data)
{
    struct way_roles *way = data;
    for (int i = 0; i < way->count; i++)
        g_free(way->roles[i].candidates);
    g_free(way->roles);
    g_free(way);
}

struct roles *roles_new(const struct table *needs, const struct table *skills)
{
    struct roles *roles = g_new(struct roles, 1);
    *roles = (struct roles){needs, skills, name_map_new((GDestroyNotify)g_ptr_array_unref),
                            g_hash_table_new_full(NULL, NULL, NULL, way_roles_free)};
    return roles;
}

void roles_free(struct roles *roles)
{
    if (!roles)
        return;
    g_hash_table_unref(roles->products);
    g_hash_table_unref(roles->ways);
    g_free(roles);
}

const GPtrArray *need_holders(const struct table *skills, const struct row *need)
{
    return table_where(skills, SKILLS_SKILL, row_text(need, NEEDS_RESOURCE));
}

static int compare_place(const struct row *need, int64_t step, const char *on)
{
    int64_t own = row_number(need, NEEDS_STEP);
    return own != step ? (own > step) - (own < step) : name_compare(row_text(need, NEEDS_ON), on);
}

static int by_place(gconstpointer a, gconstpointer b)
{
    const struct row *x = *(struct row *const *)a, *y = *(struct row *const *)b;
    int order = compare_place(x, row_number(y, NEEDS_STEP), row_text(y, NEEDS_ON));
    return order ? order : name_compare(row_text(x, NEEDS_ROLE), row_text(y, NEEDS_ROLE));
}

static const GPtrArray *sorted_rows(struct roles *roles, const char *product)
{
    GPtrArray *rows = g_hash_table_lookup(roles->products, product);
    if (!rows) {
        rows = g_ptr_array_new();
        g_ptr_array_extend(rows, (GPtrArray *)table_group(roles->needs, product), NULL, NULL);
        g_ptr_array_sort(rows, by_place);
        g_hash_table_insert(roles->products, (char *)product, rows);
    }
    return rows;
}

static struct run rows_on(const GPtrArray *sorted, int64_t step, const char *on)
{
    struct row **rows = (struct row **)sorted->pdata;
    unsigned first = 0;
    for (unsigned end = sorted->len; first < end;) {
        unsigned middle = first + (end - first) / 2;
        if (compare_place(rows[middle], step, on) < 0)
            first = middle + 1;
        else
            end = middle;
    }
    struct run run = {rows + first, 0};
    while (first + run.count < sorted->len && !compare_place(run.rows[run.count], step, on))
        run.count++;
    return run;
}

static const char *next_role(struct run run)
{
    return row_text(run.rows[0], NEEDS_ROLE);
}

/* Takes a role's rows off the front. */
static struct run take_role(struct run *rest, const char *role)
{
    struct run taken = {rest->rows, 0};
    for (; rest->count && name_same(next_role(*rest), role); rest->rows++, rest->count--)
        taken.count++;
    return taken;
}

/* A row that names a resource outranks one that names its skill, and of two skills the first by
 * name applies. */
static int by_rank(gconstpointer a, gconstpointer b)
{
    const struct bid *x = a, *y = b;
    int order = name_compare(x->candidate.resource, y->candidate.resource);
    if (order || x->by_skill != y->by_skill)
        return order ? order : x->by_skill - y->by_skill;
    return strcmp(row_text(x->candidate.need, NEEDS_RESOURCE),
                  row_text(y->candidate.need, NEEDS_RESOURCE));
}

static struct way_role role_of(const struct table *skills, struct run run)
{
    g_autoptr(GArray) bids = g_array_new(FALSE, FALSE, sizeof(struct bid));
    for (unsigned i = 0; i < run.count; i++) {
        const struct row *need = run.rows[i];
        const GPtrArray *holders = need_holders(skills, need);
        for (unsigned h = 0; h < MAX(holders->len, 1); h++) {
            const char *resource = holders->len ? row_text(holders->pdata[h], SKILLS_RESOURCE)
                                                : row_text(need, NEEDS_RESOURCE);
            struct bid bid = {{resource, need}, holders->len > 0};
            g_array_append_val(bids, bid);
        }
    }
    g_array_sort(bids, by_rank);
    struct way_role role = {next_role(run), g_new(struct candidate, bids->len), 0};
    const char *last = NULL;
    for (unsigned i = 0; i < bids->len; i++) {
        struct candidate candidate = g_array_index(bids, struct bid, i).candidate;
        if (!name_same(candidate.resource, last))
            role.candidates[role.candidate_count++] = candidate;
        last = candidate.resource;
    }
    return role;
}

/* A role's rows for the way's own resource replace its rows for any. */
static struct way_roles *merge(const struct table *skills, struct run own, struct run general)
{
    GArray *roles = g_array_new(FALSE, FALSE, sizeof(struct way_role));
    while (own.count || general.count) {
        bool own_first =
            !general.count || (own.count && name_compare(next_role(own), next_role(general)) < 0);
        const char *name = next_role(own_first ? own : general);
        struct run special = take_role(&own, name), usual = take_role(&general, name);
        struct way_role role = role_of(skills, special.count ? special : usual);
        g_array_append_val(roles, role);
    }
    struct way_roles *way = g_new(struct way_roles, 1);
    way->count = (int)roles->len;
    way->roles = (struct way_role *)g_array_free(roles, FALSE);
    return way;
}

const struct way_roles *roles_of_way(struct roles *roles, const char *product, int64_t step,
                                     const char *resource)
{
    static const struct way_roles none;
    const GPtrArray *sorted = table_size(roles->needs) ? sorted_rows(roles, product) : NULL;
    if (!sorted || !sorted->len)
        return &none;
    struct run own = rows_on(sorted, step, resource), general = rows_on(sorted, step, name_any());
    if (!own.count && !general.count)
        return &none;
    struct row *first = own.count ? own.rows[0] : general.rows[0];
    struct way_roles *way = g_hash_table_lookup(roles->ways, first);
    if (!way)
        g_hash_table_insert(roles->ways, first, way = merge(roles->skills, own, general));
    return way;
}

/* A role and a candidate both begin with their name. */
static int compare_name(const void *name, const void *named)
{
    return name_compare(name, *(const char *const *)named);
}

const struct way_role *way_role_named(const struct way_roles *roles, const char *name)
{
    if (!roles->count)
        return NULL;
    return bsearch(name, roles->roles, (size_t)roles->count, sizeof *roles->roles, compare_name);
}

const struct candidate *way_role_candidate(const struct way_role *role, const char *resource)
{
    if (!role)
        return NULL;
    return bsearch(resource, role->candidates, (size_t)role->candidate_count,
                   sizeof *role->candidates, compare_name);
}
