#include "common/tables/read/record.h"

#include <constraint/calendar.h>
#include <string.h>

#include "common/tables/format.h"
#include "common/tables/near.h"

/* One setting mends every such cell, so a file asks for it once; and not at all if the settings
 * have an error of their own, which may be all that is wrong. */
static bool is_an_echo(struct reading *reading, const char *complaint)
{
    unsigned setting = complaint == NEEDS_UNIT || complaint == NEEDS_EPOCH ? 1
                       : complaint == NEEDS_DATE_ORDER                     ? 2
                       : complaint == NEEDS_DECIMAL_MARK                   ? 4
                                                                           : 0;
    bool echo = setting && (reading->settings->faulty || reading->asked_for & setting);
    reading->asked_for |= setting;
    return echo;
}

static void complain(struct reading *reading, struct problems *problems, struct place place,
                     struct raw_cell raw, const char *complaint)
{
    if (is_an_echo(reading, complaint))
        return;
    if (raw.kind == RAW_FAULT)
        problems_error(problems, place, "the cell %s", raw.text);
    else
        problems_error(problems, place, "%s %s", quote(raw.text).text, complaint);
}

bool record_number(struct reading *reading, const struct column *column, struct raw_cell raw,
                   struct place place, struct problems *problems, int64_t *value)
{
    const char *complaint = raw.kind == RAW_FAULT ? "" : cell_number(reading, column, raw, value);
    if (complaint)
        complain(reading, problems, place, raw, complaint);
    return !complaint;
}

static bool clears(const struct record *record, int index, const char *text)
{
    const struct table_spec *spec = table_spec(record->row->table);
    const struct column *column = &spec->columns[index];
    if (index < spec->key_count || !g_ascii_isalpha(*text))
        return false;
    if (column->type == COLUMN_STEPS)
        return !g_ascii_strcasecmp(text, "default");
    if (column->fallback == CG_NEVER && !g_ascii_strcasecmp(text, "never"))
        return true;
    bool literal = !record->is_event && (column->type == COLUMN_TEXT || !column->blank);
    return !literal && !g_ascii_strcasecmp(text, "none");
}

/* A setting's value has the setting's type, and is stored in canonical form. */
static const char *read_setting(struct record *record, struct raw_cell raw, const char **value)
{
    const char *key = row_text(record->row, SETTINGS_KEY);
    const struct column *setting = key ? setting_named(key) : NULL;
    if (!setting || column_holds_text(setting))
        return cell_text(&table_spec(TABLE_SETTINGS)->columns[SETTINGS_VALUE], raw, value);
    g_autofree char *one = NULL;
    if (setting->type == COLUMN_DURATION && unit_named(raw.text, strlen(raw.text)))
        raw.text = one = g_strconcat("1", raw.text, NULL); /* rate_per: hour */
    int64_t number;
    const char *complaint = cell_number(record->reading, setting, raw, &number);
    if (!complaint)
        *value = name_intern(format_number(setting, number).text);
    return complaint;
}

static const char *read_cell(struct record *record, int index, struct raw_cell raw,
                             union cell *cell)
{
    enum table_id table = record->row->table;
    const struct column *column = &table_spec(table)->columns[index];
    if (table == TABLE_SETTINGS && index == SETTINGS_VALUE)
        return read_setting(record, raw, &cell->text);
    if (table == TABLE_SETTINGS && setting_named(raw.text))
        raw.text = setting_named(raw.text)->name;
    return column_holds_text(column) ? cell_text(column, raw, &cell->text)
                                     : cell_number(record->reading, column, raw, &cell->number);
}

void record_set(struct record *record, int column, struct raw_cell raw)
{
    column_set bit = COLUMN_BIT(column);
    if (!*raw.text)
        return;
    if (raw.kind == RAW_TEXT && clears(record, column, raw.text)) {
        record->cleared |= bit;
        return;
    }
    union cell cell;
    record->reading->vague = false;
    const char *complaint = raw.kind == RAW_FAULT ? "" : read_cell(record, column, raw, &cell);
    if (complaint) {
        complain(record->reading, record->problems, place_of(record->row, column), raw, complaint);
        record->faulty |= bit;
        record->row->faulty = true;
        return;
    }
    if (record->reading->vague && !record->reading->settings->faulty)
        problems_advise(record->problems, place_of(record->row, column),
                        "a date with no time is read as the start of that day, here and wherever "
                        "else it ends something; set date_alone to start or end in settings");
    record->row->cells[column] = cell;
    record->row->given |= bit;
}

void record_set_unknown(struct record *record, const char *column, struct raw_cell raw)
{
    struct place place = {record->row->source, record->row->line, column};
    if (raw.kind == RAW_FAULT)
        problems_warn(record->problems, place, "the cell %s, and is left out", raw.text);
    else if (*raw.text)
        row_set_unknown(record->row, column, raw.text);
}

bool record_finish(struct record *record)
{
    const struct table_spec *spec = table_spec(record->row->table);
    bool has_key = !(record->faulty & FIRST_COLUMNS(spec->key_count));
    for (int i = 0; i < (record->is_event ? spec->key_count : spec->column_count); i++) {
        if (spec->columns[i].blank || row_has(record->row, i) ||
            (record->faulty | record->unsaid) & COLUMN_BIT(i))
            continue;
        problems_error(record->problems, place_of(record->row, i), "%s row of %s needs this",
                       record->is_event ? "is missing; an event that names a" : "is blank; every",
                       spec->name);
        has_key &= i >= spec->key_count;
    }
    return has_key;
}

int record_table(const char *name, struct place place, struct problems *problems)
{
    int table = table_named(name);
    if (table >= 0)
        return table;
    if (!*name) {
        problems_error(problems, place, "is blank; every event names a table");
        return -1;
    }
    struct nearest nearest = {.typed = name};
    g_autoptr(GString) all = g_string_new("; the tables are");
    for (enum table_id id = 0; id < TABLE_COUNT; id++) {
        nearest_offer(&nearest, table_spec(id)->name);
        g_string_append_printf(all, "%s %s", id ? "," : "", table_spec(id)->name);
    }
    g_autofree char *hint = nearest_hint(&nearest);
    problems_error(problems, place, "there is no table %s%s", quote(name).text,
                   nearest.best ? hint : all->str);
    return -1;
}

struct event *record_to_event(struct record *record, int64_t at, bool deletes)
{
    struct event *event = event_new(at, g_steal_pointer(&record->row));
    event->deletes = deletes;
    event->cleared = record->cleared;
    return event;
}
