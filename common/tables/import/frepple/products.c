/* A recipe becomes a product: its steps, with their ways, their order and what they draw. */
#include <math.h>

#include "common/tables/import/frepple/supply.h"

int64_t step_number(unsigned index)
{
    return INT64_C(10) * (index + 1);
}

static void add_draw(struct plant *plant, struct product *product, const struct entry *entry,
                     struct draw draw)
{
    if (draw.point->infinite || draw.quantity <= 0)
        return;
    g_array_append_val(product->draws, draw);
    const struct row *same = table_get_step(plant->scenario->tables[TABLE_MATERIALS], product->name,
                                            draw.step, draw.point->name);
    struct row *material = plant_row(TABLE_MATERIALS, entry, product->name);
    row_set_number(material, MATERIALS_STEP, draw.step);
    row_set_text(material, MATERIALS_MATERIAL, draw.point->name);
    plant_set(plant, material, MATERIALS_QUANTITY,
              draw.quantity +
                  (same ? (double)row_number(same, MATERIALS_QUANTITY) / DECIMAL_ONE : 0));
    plant_put(plant, material);
}

static struct product *product_new(struct plant *plant, struct entry *entry, const char *title)
{
    struct product *product = plant_memory(plant, sizeof *product);
    *product = (struct product){plant_name(plant, NAMES_PRODUCTS, "%s", title), entry,
                                plant_array(plant, sizeof(struct draw))};
    return product;
}

static void put_all(struct plant *plant, GPtrArray *rows)
{
    for (unsigned i = 0; i < rows->len; i++)
        plant_put(plant, g_steal_pointer(&rows->pdata[i]));
}

const struct product *product_moving(struct plant *plant, struct entry *entry, const char *title,
                                     struct draw draw, const char *location, double duration)
{
    g_autofree char *numbers = g_strdup_printf("%a %a", draw.quantity, duration);
    const char *key = plant_key(title, draw.point->name, location, numbers);
    if (g_hash_table_contains(plant->made, key))
        return plant_recall(plant, key);
    struct product *product = product_new(plant, entry, title);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)row_free);
    g_autoptr(Row) step = plant_row(TABLE_ROUTINGS, entry, product->name);
    row_set_number(step, ROUTINGS_STEP, draw.step = step_number(0));
    bool doable = draft_ways(
        plant, step, &(struct work){entry, .location = location, .duration = duration}, rows);
    plant_remember(plant, key, doable ? product : NULL);
    if (!doable)
        return NULL;
    put_all(plant, rows);
    add_draw(plant, product, entry, draw);
    return product;
}

static const char *name_of(struct plant *plant, struct entry *operation)
{
    return entry_text(plant->data, operation, "name");
}

static bool is_whole(double number)
{
    return number >= 1 && number == floor(number);
}

/* The loads of a routing or an alternate are held through each of its steps. */
static struct work work_of(struct plant *plant, const struct recipe *recipe, struct entry *step,
                           GPtrArray *loads)
{
    struct data *data = plant->data;
    struct entry *holders[] = {step, recipe->operation == step ? NULL : recipe->operation,
                               recipe->parent};
    for (size_t i = 0; i < G_N_ELEMENTS(holders); i++) {
        ENTRIES (load, data_where(data, MODEL_LOAD, "operation", name_of(plant, holders[i]))) {
            g_ptr_array_add(loads, load);
            if (i && recipe->steps->len > 1)
                data_note(data, load, "resources that a whole routing holds",
                          "held in each step, and free between them");
        }
    }
    const char *location = plant_location(plant, step, "location");
    struct work work = {step, loads, location ? location : recipe->location,
                        entry_duration(data, step, "duration", 0), .cycle = 1};
    if (entry_says(data, step, "type", "timeper"))
        work.per_unit = entry_duration(data, step, "durationper", 0);
    if (is_whole(recipe->yield) &&
        is_whole(entry_amount(data, recipe->operation, "sizemultiple", 0)))
        work.cycle = recipe->yield;
    else
        work.per_unit /= recipe->yield;
    double largest = entry_amount(data, recipe->operation, "sizemaximum", 0) * recipe->yield;
    if (work.per_unit == 0 && is_whole(largest) && largest <= LIMIT_WHOLE)
        work.largest_lot = largest;
    if (largest > 0)
        data_note(data, recipe->operation, "largest lots of operations",
                  "a work order may be larger; a fixed time on a machine then counts for each lot");
    return work;
}

static int index_in(const struct recipe *recipe, struct entry *operation)
{
    unsigned index;
    return operation && g_ptr_array_find(recipe->steps, operation, &index) ? (int)index : -1;
}

static const GPtrArray *dependencies(struct plant *plant, struct entry *operation,
                                     const char *field)
{
    return data_where(plant->data, MODEL_DEPENDENCY, field, name_of(plant, operation));
}

/* The steps that block one, as the `after` column has them; empty if none does. */
static char *blockers_of(struct plant *plant, const struct recipe *recipe, struct entry *step)
{
    g_autofree bool *blocks = g_new0(bool, recipe->steps->len);
    GString *after = g_string_new(NULL);
    ENTRIES (dependency, dependencies(plant, step, "operation")) {
        int index =
            index_in(recipe, entry_link(plant->data, dependency, "blockedby", MODEL_OPERATION));
        if (plant_spend(plant, dependency, recipe->steps->len) && index >= 0)
            blocks[index] = true;
    }
    for (unsigned i = 0; i < recipe->steps->len; i++)
        if (blocks[i])
            g_string_append_printf(after, "%s%d", after->len ? " " : "", (int)step_number(i));
    return g_string_free(after, FALSE);
}

/* A lag belongs to the step, so all that wait for it wait as long as the longest must. */
static double lag_after(struct plant *plant, struct entry *operation)
{
    const GPtrArray *waiting = dependencies(plant, operation, "blockedby");
    double lag = 0;
    ENTRIES (dependency, waiting)
        lag = MAX(lag, entry_duration(plant->data, dependency, "hardsafetyleadtime", 0));
    ENTRIES (dependency, waiting)
        if (entry_duration(plant->data, dependency, "hardsafetyleadtime", 0) < lag)
            data_note(plant->data, dependency,
                      "dependencies with a shorter lead time than another on the same operation",
                      "they wait as long as that one");
    return lag;
}

/* With dependencies among them, a routing's steps follow those alone. */
static bool draft_steps(struct plant *plant, const struct recipe *recipe, const char *product,
                        GPtrArray *rows)
{
    g_autoptr(GPtrArray) afters = g_ptr_array_new_with_free_func(g_free);
    bool in_sequence = true;
    ENTRIES (operation, recipe->steps) {
        char *after = blockers_of(plant, recipe, operation);
        g_ptr_array_add(afters, after);
        in_sequence &= !*after;
    }
    for (unsigned i = 0;
         i < recipe->steps->len && plant_spend(plant, recipe->operation, recipe->steps->len); i++) {
        struct entry *operation = recipe->steps->pdata[i];
        g_autoptr(GPtrArray) loads = entries_new();
        g_autoptr(Row) step = plant_row(TABLE_ROUTINGS, operation, product);
        row_set_number(step, ROUTINGS_STEP, step_number(i));
        if (operation != recipe->operation)
            row_set_text(step, ROUTINGS_NAME, name_of(plant, operation));
        if (!in_sequence)
            row_set_text(step, ROUTINGS_AFTER,
                         *(char *)afters->pdata[i] ? afters->pdata[i] : "none");
        double lag = lag_after(plant, operation);
        if (i == recipe->steps->len - 1)
            lag = fmax(fmax(lag, recipe->lag),
                       fmax(lag_after(plant, recipe->operation), lag_after(plant, recipe->parent)));
        if (lag > 0)
            plant_set(plant, step, ROUTINGS_LAG, lag);
        struct work work = work_of(plant, recipe, operation, loads);
        if ((!i &&
             !(bound_way(plant, step, recipe->link) && bound_way(plant, step, recipe->parent))) ||
            !draft_ways(plant, step, &work, rows))
            return false;
    }
    return !data_failed(plant->data);
}

/* A step draws one material for all its alternatives, and each of them is a source of that. */
static void add_materials(struct plant *plant, const struct recipe *recipe, struct product *product,
                          const char *batch)
{
    g_autoptr(GHashTable) counts = g_hash_table_new(NULL, NULL),
                          choices = g_hash_table_new(NULL, NULL);
    for (unsigned pass = 0; pass < 2; pass++) {
        for (unsigned i = 0; i < recipe->draws->len; i++) {
            struct flow flow = g_array_index(recipe->draws, struct flow, i);
            const char *group = entry_group(plant->data, flow.entry);
            char *key = (char *)plant_key("group", group,
                                          entry_text(plant->data, flow.entry, "operation"), NULL);
            unsigned count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, key));
            if (!pass) {
                g_hash_table_insert(counts, key, GUINT_TO_POINTER(count + (group != NULL)));
                continue;
            }
            struct draw draw = {point_of(plant, flow.entry, flow.item, flow.location, batch),
                                -flow.quantity / recipe->yield, step_number(flow.step)};
            if (count < 2) {
                add_draw(plant, product, flow.entry, draw);
                continue;
            }
            struct point *choice = g_hash_table_lookup(choices, key);
            if (!choice) {
                g_autofree char *name = g_strconcat(group, " of ", product->name, NULL);
                g_hash_table_insert(choices, key, choice = point_new(plant, flow.entry, name));
                choice->substitutes = plant_list(plant);
                add_draw(plant, product, flow.entry, (struct draw){choice, 1, draw.step});
            }
            g_autofree char *title =
                g_strconcat("Use ", draw.point->name, " as ", choice->name, NULL);
            const struct product *use =
                product_moving(plant, flow.entry, title, draw, flow.location, 0);
            if (use)
                g_ptr_array_add(choice->substitutes, (void *)use);
        }
    }
}

/* Waiting for an operation outside the routing is drawing its finished work. */
static void add_blockers(struct plant *plant, const struct recipe *recipe, struct product *product,
                         struct entry *operation, const char *batch)
{
    struct data *data = plant->data;
    ENTRIES (dependency, dependencies(plant, operation, "operation")) {
        struct entry *blocker = entry_link(data, dependency, "blockedby", MODEL_OPERATION);
        if (!blocker || index_in(recipe, blocker) >= 0)
            continue;
        const GPtrArray *ways = recipes_of(plant, blocker);
        const struct recipe *first = ways->len ? ways->pdata[0] : NULL;
        if (first && first->item)
            data_note(data, blocker, "operations that both block another and yield an item",
                      "work done for the other yields none");
        double quantity =
            entry_amount(data, dependency, "quantity", 1) * (first ? first->yield : 1);
        add_draw(plant, product, dependency,
                 (struct draw){point_after(plant, blocker, batch), quantity / recipe->yield,
                               step_number((unsigned)MAX(index_in(recipe, operation), 0))});
    }
}

const struct product *product_of(struct plant *plant, const struct recipe *recipe,
                                 const char *batch)
{
    const char *name = name_of(plant, recipe->operation),
               *key = plant_key("product", name, name_of(plant, recipe->parent), batch);
    if (g_hash_table_contains(plant->made, key))
        return plant_recall(plant, key);
    g_autofree char *title = g_strconcat(name, batch ? " for " : "", batch, NULL);
    struct product *product = product_new(plant, recipe->operation, title);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)row_free);
    bool doable = draft_steps(plant, recipe, product->name, rows);
    plant_remember(plant, key, doable ? product : NULL);
    if (!doable) {
        data_drop(plant->data, recipe->operation, "operations that no resource can ever do");
        return NULL;
    }
    put_all(plant, rows);
    add_materials(plant, recipe, product, batch);
    add_blockers(plant, recipe, product, recipe->parent, batch);
    if (index_in(recipe, recipe->operation) < 0)
        add_blockers(plant, recipe, product, recipe->operation, batch);
    ENTRIES (step, recipe->steps)
        add_blockers(plant, recipe, product, step, batch);
    return product;
}
