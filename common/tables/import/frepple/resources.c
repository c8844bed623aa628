/* A resource with members is a group, and stands for whichever of them has the skill. */
#include <math.h>

#include "common/tables/import/frepple/plant.h"

static struct entry *calendar_at(struct plant *plant, const char *location)
{
    return entry_link(plant->data, data_named(plant->data, MODEL_LOCATION, location), "available",
                      MODEL_CALENDAR);
}

static struct row *resource_at(const struct entry *entry, const char *name, const char *location)
{
    struct row *resource = plant_row(TABLE_RESOURCES, entry, name);
    row_set_text(resource, RESOURCES_FACTORY, location ? location : "plant");
    row_set_number(resource, RESOURCES_CAPACITY, UNLIMITED);
    return resource;
}

static bool is_limited(struct data *data, struct entry *entry)
{
    if (entry_says(data, entry, "type", "infinite") ||
        !entry_flag(data, entry, "constrained", true))
        return false;
    if (!entry_says(data, entry, "type", "bucket"))
        return true;
    data_note(data, entry, "resources with a capacity for each time bucket", "they have no limit");
    return false;
}

static void add_machine(struct plant *plant, struct entry *entry, const char *name)
{
    struct data *data = plant->data;
    const char *location = plant_location(plant, entry, "location");
    struct machine *machine = plant_memory(plant, sizeof *machine);
    *machine = (struct machine){.name = plant_name(plant, NAMES_RESOURCES, "%s", name),
                                .entry = entry,
                                .limited = is_limited(data, entry)};
    machine->calendars[0] = entry_field(entry, "location") ? calendar_at(plant, location) : NULL;
    machine->calendars[1] = entry_link(data, entry, "available", MODEL_CALENDAR);
    struct entry *sizes =
        machine->limited ? entry_link(data, entry, "maximumcalendar", MODEL_CALENDAR) : NULL;
    double size = entry_amount(data, entry, "maximum", 1),
           efficiency = entry_amount(data, entry, "efficiency", 100);
    g_autoptr(Row) resource = resource_at(entry, machine->name, location);
    if (machine->limited && !sizes) {
        row_set_number(resource, RESOURCES_CAPACITY, (int64_t)CLAMP(size, 1, LIMIT_WHOLE));
        if (size != floor(size))
            data_note(data, entry, "capacities that are not whole", "rounded down, but not to 0");
    }
    if (efficiency == 0 || (machine->limited && !sizes && size == 0) ||
        !give_hours(plant, resource, machine->calendars[0], machine->calendars[1], sizes)) {
        data_drop(data, entry, "resources that are never available");
        return;
    }
    if (entry_field(entry, "subcategory") &&
        g_str_has_prefix(entry_field(entry, "subcategory")->cell.text, "tool"))
        data_note(data, entry, "tools that stay with an order, or with each piece",
                  "each step takes one, and not always the same");
    machine->pace = 100 / efficiency;
    machine->capacity = row_number(resource, RESOURCES_CAPACITY);
    plant_put(plant, g_steal_pointer(&resource));
    plant_remember(plant, plant_key("machine", name, NULL, NULL), machine);
    g_ptr_array_add(plant->machines, machine);
}

void add_resources(struct plant *plant)
{
    ENTRIES (entry, plant->data->entries[MODEL_RESOURCE]) {
        const char *name = entry_text(plant->data, entry, "name");
        if (!name) {
            entry_fail(plant->data, entry, "name", "is blank");
        } else if (data_where(plant->data, MODEL_RESOURCE, "owner", name)->len) {
            entry_text(plant->data, entry, "location"); /* only its members' count */
            entry_text(plant->data, entry, "maximum");
        } else if (!data_failed(plant->data)) {
            add_machine(plant, entry, name);
        }
    }
}

static bool has_skill(struct plant *plant, const char *resource, const char *skill)
{
    ENTRIES (row, data_where(plant->data, MODEL_RESOURCE_SKILL, "resource", resource))
        if (entry_text(plant->data, row, "skill") == skill && plant_in_effect(plant, row) &&
            plant_may_choose(plant, row))
            return true;
    return !skill;
}

static void gather(struct plant *plant, struct entry *resource, const char *skill,
                   GPtrArray *machines)
{
    const char *name = entry_text(plant->data, resource, "name");
    struct machine *machine = plant_recall(plant, plant_key("machine", name, NULL, NULL));
    if (!plant_spend(plant, resource, 100))
        return;
    if (machine && has_skill(plant, name, skill))
        g_ptr_array_add(machines, machine);
    ENTRIES (member, data_where(plant->data, MODEL_RESOURCE, "owner", name))
        gather(plant, member, skill, machines);
}

const GPtrArray *machines_for(struct plant *plant, struct entry *load)
{
    struct entry *resource = entry_link(plant->data, load, "resource", MODEL_RESOURCE);
    const char *skill = entry_text(plant->data, load, "skill");
    const char *key = plant_key("members", entry_text(plant->data, load, "resource"), skill, NULL);
    GPtrArray *machines = plant_recall(plant, key);
    if (machines)
        return machines;
    plant_remember(plant, key, machines = plant_list(plant));
    if (resource)
        gather(plant, resource, skill, machines);
    else if (!entry_field(load, "resource"))
        entry_fail(plant->data, load, "resource", "is blank");
    return machines;
}

const char *skill_for(struct plant *plant, struct entry *load)
{
    const char *group = entry_text(plant->data, load, "resource"),
               *skill = entry_text(plant->data, load, "skill");
    const GPtrArray *machines = machines_for(plant, load);
    bool all_holders =
        machines->len == data_where(plant->data, MODEL_RESOURCE_SKILL, "skill", skill)->len;
    const char *key = plant_key("skill", skill, all_holders ? NULL : group, NULL),
               *name = plant_recall(plant, key);
    if (name)
        return name;
    if (!skill)
        name = plant_name(plant, NAMES_RESOURCES, "%s", group);
    else if (!all_holders)
        name = plant_name(plant, NAMES_RESOURCES, "%s in %s", skill, group);
    else
        name = plant_name(
            plant, NAMES_RESOURCES,
            g_hash_table_contains(plant->taken[NAMES_RESOURCES], skill) ? "%s skill" : "%s", skill);
    for (unsigned i = 0; i < machines->len; i++) {
        struct row *row =
            plant_row(TABLE_SKILLS, load, ((const struct machine *)machines->pdata[i])->name);
        row_set_text(row, SKILLS_SKILL, name);
        plant_put(plant, row);
    }
    plant_remember(plant, key, name);
    return name;
}

const char *place_resource(struct plant *plant, const struct entry *user, const char *location,
                           struct entry *calendar)
{
    const char *hours = entry_text(plant->data, calendar, "name"),
               *key = plant_key("place", location, hours, NULL);
    if (g_hash_table_contains(plant->made, key))
        return plant_recall(plant, key);
    const char *name = plant_name(plant, NAMES_RESOURCES, "%s%s%s", location ? location : "plant",
                                  hours ? ", " : "", hours ? hours : "");
    g_autoptr(Row) resource = resource_at(user, name, location);
    if (give_hours(plant, resource, calendar_at(plant, location), calendar, NULL))
        plant_put(plant, g_steal_pointer(&resource));
    else
        name = NULL;
    plant_remember(plant, key, name);
    return name;
}

bool keeps_hours_of(struct plant *plant, const struct machine *machine, const char *location,
                    const struct entry *calendar)
{
    const struct entry *wanted[] = {calendar_at(plant, location), calendar};
    for (size_t i = 0; i < G_N_ELEMENTS(wanted); i++)
        if (wanted[i] && wanted[i] != machine->calendars[0] && wanted[i] != machine->calendars[1])
            return false;
    return true;
}
