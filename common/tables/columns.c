#include "common/tables/columns.h"

#include <constraint/calendar.h>
#include <glib.h>
#include <string.h>

#define PRICE(blank_) .blank = (blank_), .price = true
#define NO_TIME(blank_) .blank = (blank_), .fallback = CG_NEVER
#define A_RESOURCE .refers_to = REFERS_TO_RESOURCE
#define A_PRODUCT .refers_to = REFERS_TO_PRODUCT
#define OWN_NAME .refers_to = REFERS_TO_NOTHING
#define REQUIRED .blank = NULL

static const char *const statuses[] = {"open", "cancelled", "done", NULL};
static const char *const qualities[] = {"full", "reduced", NULL};

/* clang-format off */
static const struct column settings[] = {
    {"key", COLUMN_NAME, "Which setting", OWN_NAME},
    {"value", COLUMN_TEXT, "Its value", .blank = "the setting's default"},
};

static const struct column calendars[] = {
    {"calendar", COLUMN_NAME, "The calendar that this shift belongs to", OWN_NAME},
    {"days", COLUMN_DAYS, "The days on which the shift begins, such as Mon-Fri or Sat Sun", REQUIRED},
    {"from", COLUMN_CLOCK, "When it begins, such as 06:00", REQUIRED},
    {"to", COLUMN_CLOCK, "When it ends; at or before its beginning means the next day", REQUIRED},
    {"capacity", COLUMN_WHOLE, "The units that a resource has during this shift", .blank = "the resource's capacity", .seldom = true},
};

static const struct column resources[] = {
    {"resource", COLUMN_NAME, "A machine, a line, a person, a pool, a tool or a subcontractor", OWN_NAME},
    {"factory", COLUMN_NAME, "The factory that runs it", .blank = "the resource's own name"},
    {"capacity", COLUMN_WHOLE, "Its units: how many activities it can hold at a time, if each takes one", .blank = "1", .fallback = 1},
    {"calendar", COLUMN_NAME, "Its shifts", .blank = "always open", .refers_to = REFERS_TO_CALENDAR},
    {"move_cost", COLUMN_DECIMAL, "The cost of taking a committed activity off it", PRICE("0")},
    {"retime_cost", COLUMN_DECIMAL, "The cost per time that a committed start moves", PRICE("0")},
    {"interrupt_cost", COLUMN_DECIMAL, "The cost of taking running work off it", PRICE("cannot be done"), .seldom = true},
    {"batch", COLUMN_FLAG, "Whether work of one family goes in and comes out together, as in an oven", .blank = "no", .seldom = true},
};

static const struct column routings[] = {
    {"product", COLUMN_NAME, "What is made", OWN_NAME},
    {"step", COLUMN_WHOLE, "The step's number; give a row for each way to do it", REQUIRED},
    {"resource", COLUMN_NAME, "Where the step can be done", A_RESOURCE},
    {"name", COLUMN_TEXT, "What the step is called", .blank = "no name"},
    {"duration", COLUMN_DURATION, "The work that does not depend on quantity", .blank = "0"},
    {"per_unit", COLUMN_PACE, "The work for each unit of quantity", .blank = "0"},
    {"cost", COLUMN_DECIMAL, "The cost of doing the step this way", PRICE("0")},
    {"quality", COLUMN_CHOICE, "Whether this way gives full or reduced quality", .blank = "full", .choices = qualities},
    {"pausable", COLUMN_FLAG, "Whether the work may pause while the resource is closed", .blank = "yes", .fallback = 1},
    {"after", COLUMN_STEPS, "The steps that come first, such as 10 20, or none", .blank = "the next lower step"},
    {"lag", COLUMN_DURATION, "The wait after this step, as for drying", .blank = "0"},
    {"holding_cost", COLUMN_DECIMAL, "The cost per unit and per time, from this step's start until delivery", PRICE("0")},
    {"amount", COLUMN_WHOLE, "The units of the resource's capacity that it takes", .blank = "1", .fallback = 1, .seldom = true},
    {"max_wait", COLUMN_DURATION, "The longest wait after this step, as for glue", NO_TIME("any wait"), .seldom = true},
    {"wait_cost", COLUMN_DECIMAL, "The cost per time of waiting longer than max_wait", PRICE("not allowed"), .seldom = true},
    {"transfer", COLUMN_DECIMAL, "The units that go on ahead to the next step", .blank = "all at once", .seldom = true},
    {"family", COLUMN_NAME, "What the step counts as in changeovers and batches", .blank = "the product", .seldom = true},
    {"per_cycle", COLUMN_WHOLE, "The units made at once, as in a mould; per_unit is then the time of a cycle", .blank = "1", .fallback = 1, .seldom = true},
    {"valid_from", COLUMN_TIME, "The earliest that work may start this way", .blank = "0", .seldom = true},
    {"valid_until", COLUMN_TIME, "The time from which work may no longer start this way", NO_TIME("no end"), .closes = true, .seldom = true},
};

static const struct column orders[] = {
    {"order", COLUMN_NAME, "The order's name or number", OWN_NAME},
    {"customer", COLUMN_TEXT, "Who it is for", .blank = "no name"},
    {"product", COLUMN_NAME, "What is ordered", A_PRODUCT},
    {"quantity", COLUMN_DECIMAL, "How many units", .blank = "1", .fallback = DECIMAL_ONE},
    {"release", COLUMN_TIME, "The earliest that work may start", .blank = "0"},
    {"due", COLUMN_TIME, "When delivery is promised", NO_TIME("never late"), .closes = true},
    {"deadline", COLUMN_TIME, "The latest acceptable delivery", NO_TIME("no deadline"), .closes = true},
    {"late_cost", COLUMN_DECIMAL, "The cost per time of delivering after it is due", PRICE("0")},
    {"quality_cost", COLUMN_DECIMAL, "The cost of each step done at reduced quality", PRICE("not accepted")},
    {"decline_cost", COLUMN_DECIMAL, "The cost of turning the order down", PRICE("cannot be declined")},
    {"status", COLUMN_CHOICE, "Whether it is open, cancelled or done", .blank = "open", .choices = statuses},
    {"makes", COLUMN_NAME, "The material that its output becomes", .blank = "no material", .seldom = true},
    {"lot_of", COLUMN_NAME, "The order that it is a lot of, whose quantity in an export includes it", .blank = "it stands alone", .seldom = true},
};

static const struct column supplies[] = {
    {"supply", COLUMN_NAME, "A stock count, a purchase order or a spot offer", OWN_NAME},
    {"material", COLUMN_NAME, "What it brings", OWN_NAME},
    {"quantity", COLUMN_DECIMAL, "How much", REQUIRED},
    {"arrival", COLUMN_TIME, "When it arrives", NO_TIME("never, unless rushed")},
    {"rush_arrival", COLUMN_TIME, "When it would arrive if rushed", NO_TIME("cannot be rushed")},
    {"rush_cost", COLUMN_DECIMAL, "The cost of rushing it", PRICE("0")},
    {"count", COLUMN_FLAG, "Whether it is a stock count, which includes all that came or went before it", .blank = "no", .seldom = true},
};

static const struct column sources[] = {
    {"material", COLUMN_NAME, "What may run short", OWN_NAME},
    {"source", COLUMN_NAME, "A name for this way to get it, such as the supplier's", OWN_NAME},
    {"product", COLUMN_NAME, "The product to make for it", .blank = "it is bought", A_PRODUCT},
    {"lead_time", COLUMN_DURATION, "How long a purchase takes to arrive", .blank = "it is made"},
    {"cost", COLUMN_DECIMAL, "The cost of each unit bought", PRICE("0")},
    {"minimum", COLUMN_DECIMAL, "The least quantity to make or buy at a time", .blank = "0"},
    {"multiple", COLUMN_DECIMAL, "The quantity is rounded up to a multiple of this", .blank = "any quantity"},
};

static const struct column materials[] = {
    {"product", COLUMN_NAME, "What is made", A_PRODUCT},
    {"step", COLUMN_WHOLE, "The step that draws the material when it starts", REQUIRED},
    {"material", COLUMN_NAME, "What it draws", .refers_to = REFERS_TO_MATERIAL},
    {"quantity", COLUMN_DECIMAL, "How much for each unit of the product", REQUIRED},
};

static const struct column maintenance[] = {
    {"maintenance", COLUMN_NAME, "A name for this stop", OWN_NAME},
    {"resource", COLUMN_NAME, "The resource that stops", A_RESOURCE},
    {"from", COLUMN_TIME, "When it stops", REQUIRED},
    {"to", COLUMN_TIME, "When it is back", REQUIRED, .closes = true},
    {"waive_cost", COLUMN_DECIMAL, "The cost of skipping it", PRICE("cannot be waived")},
};

static const struct column lanes[] = {
    {"from", COLUMN_NAME, "The factory that work leaves", .refers_to = REFERS_TO_FACTORY},
    {"to", COLUMN_NAME, "The factory that it goes to", .refers_to = REFERS_TO_FACTORY},
    {"time", COLUMN_DURATION, "How long the trip takes", .blank = "0"},
    {"cost", COLUMN_DECIMAL, "The cost of a trip", PRICE("0")},
};

static const struct column outages[] = {
    {"outage", COLUMN_NAME, "A name for this outage", OWN_NAME},
    {"resource", COLUMN_NAME, "The resource that is down; or a factory, a calendar, or * for all", A_RESOURCE, .or_many = true},
    {"from", COLUMN_TIME, "When it goes down", REQUIRED},
    {"to", COLUMN_TIME, "When it is back", NO_TIME("no end is in sight"), .closes = true},
    {"amount", COLUMN_WHOLE, "The units of its capacity that are lost", .blank = "it is closed", .seldom = true},
    {"expect", COLUMN_DURATION, "How long it is expected to last, while it has no end", .blank = "the expect setting", .seldom = true},
};

static const struct column overtime[] = {
    {"overtime", COLUMN_NAME, "A name for this extra shift", OWN_NAME},
    {"resource", COLUMN_NAME, "The resource that would stay open", A_RESOURCE},
    {"from", COLUMN_TIME, "When it begins", REQUIRED},
    {"to", COLUMN_TIME, "When it ends", REQUIRED, .closes = true},
    {"cost", COLUMN_DECIMAL, "The cost of buying it", PRICE("already bought")},
};

static const struct column changeovers[] = {
    {"resource", COLUMN_NAME, "A resource of capacity 1", A_RESOURCE},
    {"from", COLUMN_NAME, "The family before, or * for any", .refers_to = REFERS_TO_FAMILY},
    {"to", COLUMN_NAME, "The family after, or * for any", .refers_to = REFERS_TO_FAMILY},
    {"time", COLUMN_DURATION, "The open time that the changeover takes", .blank = "0"},
    {"cost", COLUMN_DECIMAL, "Its cost", PRICE("0")},
};

static const struct column skills[] = {
    {"resource", COLUMN_NAME, "Who or what has the skill", A_RESOURCE},
    {"skill", COLUMN_NAME, "The skill; no resource may have this name", OWN_NAME},
};

static const struct column needs[] = {
    {"product", COLUMN_NAME, "What is made", A_PRODUCT},
    {"step", COLUMN_WHOLE, "The step that has the role", REQUIRED},
    {"role", COLUMN_NAME, "What it needs, such as operator or die; give a row for each way to fill it", OWN_NAME},
    {"resource", COLUMN_NAME, "A resource that can fill the role, or a skill for all that have it", .refers_to = REFERS_TO_RESOURCE_OR_SKILL},
    {"on", COLUMN_NAME, "The resource of the way that this row is for, or * for any", .blank = "*"},
    {"amount", COLUMN_WHOLE, "The units of capacity that the role takes", .blank = "1", .fallback = 1},
    {"duration", COLUMN_DURATION, "The work that filling it so adds to the step", .blank = "0"},
    {"cost", COLUMN_DECIMAL, "The cost of filling it so", PRICE("0")},
};

static const struct column plan[] = {
    {"order", COLUMN_NAME, "The order", .refers_to = REFERS_TO_ORDER},
    {"step", COLUMN_WHOLE, "The step of its product", REQUIRED},
    {"resource", COLUMN_NAME, "Where it is done", A_RESOURCE},
    {"start", COLUMN_TIME, "When it starts; before now means that it has started", REQUIRED},
    {"pinned", COLUMN_FLAG, "Whether it must keep its resource and start", .blank = "no"},
    {"actual_end", COLUMN_TIME, "When started work really ended, or will", NO_TIME("as planned")},
    {"done", COLUMN_DECIMAL, "The units finished before this start, if the work was interrupted", .blank = "0", .seldom = true},
    {"began", COLUMN_TIME, "When interrupted work first started", NO_TIME("not interrupted"), .seldom = true},
    {"assumed", COLUMN_FLAG, "Whether its start and end are only assumed, and nobody has reported them", .blank = "no", .seldom = true},
    {"waiting", COLUMN_FLAG, "Whether it has not begun, though its start has passed", .blank = "no", .seldom = true},
    {"drawn", COLUMN_DECIMAL, "The units that it has drawn material for, if more than the order's quantity", .blank = "0", .seldom = true},
};

static const struct column assignments[] = {
    {"order", COLUMN_NAME, "The order", .refers_to = REFERS_TO_ORDER},
    {"step", COLUMN_WHOLE, "The step of its product", REQUIRED},
    {"role", COLUMN_NAME, "A role of that step", OWN_NAME},
    {"resource", COLUMN_NAME, "Who or what fills it", A_RESOURCE},
};

static const struct column progress[] = {
    {"order", COLUMN_NAME, "The order", .refers_to = REFERS_TO_ORDER},
    {"step", COLUMN_WHOLE, "The step of its product", REQUIRED},
    {"started", COLUMN_TIME, "When the work started", NO_TIME("not reported")},
    {"resource", COLUMN_NAME, "Where it is being done, or was", .blank = "as planned", A_RESOURCE},
    {"good", COLUMN_DECIMAL, "The good units made so far", .blank = "not reported"},
    {"scrap", COLUMN_DECIMAL, "The units spoiled so far", .blank = "0"},
    {"finished", COLUMN_TIME, "When the work ended", NO_TIME("not reported")},
};

#define SPEC(table, help, owner, required, keys) \
    {#table, help, owner, required, keys, G_N_ELEMENTS(table), table}

static const struct table_spec specs[TABLE_COUNT] = {
    [TABLE_SETTINGS] = SPEC(settings, "The clock and the units", OWNED_BY_ALL, false, 1),
    [TABLE_CALENDARS] = SPEC(calendars, "Weekly shifts", OWNED_BY_FACTORY, false, 3),
    [TABLE_RESOURCES] = SPEC(resources, "What does the work", OWNED_BY_FACTORY, true, 1),
    [TABLE_ROUTINGS] = SPEC(routings, "The ways to do each step of a product", OWNED_BY_RESOURCES, true, 3),
    [TABLE_ORDERS] = SPEC(orders, "What customers want, and what failing them costs", OWNED_BY_ORDERS, true, 1),
    [TABLE_SUPPLIES] = SPEC(supplies, "Material in stock, on order or on offer", OWNED_BY_RESOURCES, false, 1),
    [TABLE_SOURCES] = SPEC(sources, "How to make or buy a material that is short", OWNED_BY_RESOURCES, false, 2),
    [TABLE_MATERIALS] = SPEC(materials, "What each step uses up", OWNED_BY_RESOURCES, false, 3),
    [TABLE_MAINTENANCE] = SPEC(maintenance, "Planned stops", OWNED_BY_RESOURCES, false, 1),
    [TABLE_LANES] = SPEC(lanes, "Transport between factories", OWNED_BY_RESOURCES, false, 2),
    [TABLE_OUTAGES] = SPEC(outages, "Breakdowns and other lost time", OWNED_BY_FACTORY, false, 1),
    [TABLE_OVERTIME] = SPEC(overtime, "Extra shifts, bought or on offer", OWNED_BY_FACTORY, false, 1),
    [TABLE_CHANGEOVERS] = SPEC(changeovers, "Setting a resource up for another family of work", OWNED_BY_FACTORY, false, 3),
    [TABLE_SKILLS] = SPEC(skills, "What each person or tool can do", OWNED_BY_RESOURCES, false, 2),
    [TABLE_NEEDS] = SPEC(needs, "The people and tools that a step holds beside its resource", OWNED_BY_RESOURCES, false, 5),
    [TABLE_PLAN] = SPEC(plan, "The committed plan", OWNED_BY_MEDIATOR, false, 2),
    [TABLE_ASSIGNMENTS] = SPEC(assignments, "Who fills each role in the committed plan", OWNED_BY_MEDIATOR, false, 3),
    [TABLE_PROGRESS] = SPEC(progress, "What the shop floor reports", OWNED_BY_MEDIATOR, false, 2),
};
/* clang-format on */

const struct table_spec *table_spec(enum table_id id)
{
    return &specs[id];
}

char *keyword_fold(const char *text)
{
    g_autofree char *plain = !g_str_is_ascii(text) && g_utf8_validate(text, -1, NULL)
                                 ? g_utf8_normalize(text, -1, G_NORMALIZE_NFKC)
                                 : NULL;
    char *folded = g_ascii_strdown(plain ? plain : text, -1), *out = folded;
    for (const char *at = folded; *at; at++)
        if (!g_ascii_isspace(*at) && *at != '_' && *at != '-')
            *out++ = *at;
    *out = '\0';
    return folded;
}

static bool spells(const char *folded, const char *keyword)
{
    for (; *keyword; keyword++)
        if (*keyword != '_' && *keyword != *folded++)
            return false;
    return !*folded;
}

int table_named(const char *name)
{
    g_autofree char *folded = keyword_fold(name);
    for (int id = 0; id < TABLE_COUNT; id++)
        if (spells(folded, specs[id].name))
            return id;
    return -1;
}

int column_named(enum table_id id, const char *name)
{
    for (int column = 0; column < specs[id].column_count; column++)
        if (strcmp(name, specs[id].columns[column].name) == 0)
            return column;
    g_autofree char *folded = keyword_fold(name);
    for (int column = 0; column < specs[id].column_count; column++)
        if (spells(folded, specs[id].columns[column].name))
            return column;
    return -1;
}

unsigned tables_of_owner(enum table_owner owner)
{
    unsigned tables = TABLE_BIT(TABLE_SETTINGS);
    for (int id = 0; id < TABLE_COUNT; id++)
        if (specs[id].owner == owner)
            tables |= TABLE_BIT(id);
    return owner == OWNED_BY_FACTORY ? tables | TABLE_BIT(TABLE_PLAN) : tables;
}

const char *column_type_name(enum column_type type)
{
    static const char *const names[] = {
        [COLUMN_NAME] = "name",         [COLUMN_TEXT] = "text",       [COLUMN_STEPS] = "steps",
        [COLUMN_WHOLE] = "whole",       [COLUMN_DECIMAL] = "decimal", [COLUMN_TIME] = "time",
        [COLUMN_DURATION] = "duration", [COLUMN_PACE] = "pace",       [COLUMN_FLAG] = "flag",
        [COLUMN_CHOICE] = "choice",     [COLUMN_DAYS] = "days",       [COLUMN_CLOCK] = "clock",
        [COLUMN_DATE] = "date",
    };
    return names[type];
}

bool column_holds_text(const struct column *column)
{
    return column->type <= COLUMN_STEPS;
}

const struct definition *reference_definition(enum reference reference)
{
    static const struct definition family = {"family", TABLE_ROUTINGS, ROUTINGS_FAMILY, NULL};
    static const struct definition made = {"material", TABLE_ORDERS, ORDERS_MAKES, NULL};
    static const struct definition sourced = {"material", TABLE_SOURCES, SOURCES_MATERIAL, &made};
    static const struct definition definitions[REFERENCE_COUNT] = {
        [REFERS_TO_CALENDAR] = {"calendar", TABLE_CALENDARS, CALENDARS_CALENDAR, NULL},
        [REFERS_TO_RESOURCE] = {"resource", TABLE_RESOURCES, RESOURCES_RESOURCE, NULL},
        [REFERS_TO_FACTORY] = {"factory", TABLE_RESOURCES, RESOURCES_FACTORY, NULL},
        [REFERS_TO_PRODUCT] = {"product", TABLE_ROUTINGS, ROUTINGS_PRODUCT, NULL},
        [REFERS_TO_FAMILY] = {"family or product", TABLE_ROUTINGS, ROUTINGS_PRODUCT, &family},
        [REFERS_TO_ORDER] = {"order", TABLE_ORDERS, ORDERS_ORDER, NULL},
        [REFERS_TO_MATERIAL] = {"material", TABLE_SUPPLIES, SUPPLIES_MATERIAL, &sourced},
        [REFERS_TO_SKILL] = {"skill", TABLE_SKILLS, SKILLS_SKILL, NULL},
        [REFERS_TO_RESOURCE_OR_SKILL] = {"resource", TABLE_RESOURCES, RESOURCES_RESOURCE, NULL},
    };
    return &definitions[reference];
}
