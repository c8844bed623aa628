/* Reads frePPLe's two kinds of file into rows. */
#include <jansson.h>
#include <string.h>

#include "common/tables/grid/decode.h"
#include "common/tables/grid/xlsx.h"
#include "common/tables/import/frepple/data.h"
#include "common/tables/limits.h"
#include "common/tables/near.h"

struct loading {
    struct data *data;
    int model;         /* or -1 for a table that has no counterpart */
    const char *table; /* as the file calls it */
    const char *file;
    GArray *header; /* of struct field, with no cells; empty until it is found */
    GArray *fields;
    unsigned passed_over;
};

static void add_field(struct loading *loading, struct field field, struct raw_cell cell)
{
    size_t length = strlen(cell.text);
    trim_space(&cell.text, &length);
    g_autofree char *text = g_strndup(cell.text, length);
    if (length > LIMIT_CELL_BYTES)
        field.cell =
            (struct raw_cell){name_intern("is longer than the limit of 32,767 bytes"), RAW_FAULT};
    else
        field.cell = (struct raw_cell){name_intern(text), cell.kind};
    if (length)
        g_array_append_val(loading->fields, field);
}

static struct field titled(const struct loading *loading, const char *title)
{
    return (struct field){.name = field_named((enum model)loading->model, title),
                          .title = name_intern(title)};
}

static bool count_row(struct loading *loading, unsigned line)
{
    if (++loading->data->row_count <= FREPPLE_MOST_ROWS)
        return true;
    problems_error(loading->data->problems, (struct place){loading->file, line, NULL},
                   "is past the limit of 2,000,000 rows in all");
    return false;
}

/* The three kinds of order are one table, and may each have a sheet. */
static void add_entry(struct loading *loading, unsigned line)
{
    if (loading->model == MODEL_PLAN && loading->fields->len &&
        g_ascii_tolower(*loading->table) != 'o') {
        char type[] = {g_ascii_toupper(*loading->table), 'O', '\0'};
        add_field(loading, titled(loading, "type"), (struct raw_cell){type, RAW_TEXT});
    }
    data_add(loading->data, (enum model)loading->model, (struct place){loading->file, line, NULL},
             loading->fields);
    g_array_set_size(loading->fields, 0);
}

static void pass_over(struct loading *loading, const char *kind)
{
    g_autofree char *what = g_strdup_printf("%s %s", kind, quote(loading->table).text);
    data_note_many(loading->data, loading->passed_over, what, "left out");
    loading->passed_over = 0;
}

static void take_header(struct loading *loading, const struct raw_cell *cells, int count)
{
    const char *first = model_spec((enum model)loading->model)->key[0];
    bool found = false;
    for (int i = 0; i < count; i++) {
        struct field field =
            titled(loading, *cells[i].text ? cells[i].text : column_letters(i).text);
        found |= strcmp(field.name, first) == 0 ||
                 (loading->model == MODEL_BUFFER && strcmp(field.name, "name") == 0);
        g_array_append_val(loading->header, field);
    }
    if (!found) {
        g_array_set_size(loading->header, 0);
        loading->passed_over++;
    }
}

static bool on_row(void *context, unsigned line, const struct raw_cell *cells, int count)
{
    enum { ROWS_SEARCHED = 40 };
    struct loading *loading = context;
    if (!count_row(loading, line))
        return false;
    if (loading->model < 0) {
        loading->passed_over++;
    } else if (!loading->header->len) {
        take_header(loading, cells, count);
        return loading->passed_over < ROWS_SEARCHED;
    } else {
        for (int i = 0; i < count; i++)
            add_field(loading,
                      i < (int)loading->header->len
                          ? g_array_index(loading->header, struct field, i)
                          : titled(loading, column_letters(i).text),
                      cells[i]);
        add_entry(loading, line);
    }
    return true;
}

static void load_sheet(struct loading *loading, const struct grid *grid)
{
    struct data *data = loading->data;
    loading->file = grid->name;
    loading->model = model_named(loading->table);
    g_array_set_size(loading->header, 0);
    grid->scan(grid, &(struct grid_sink){.row = on_row, .context = loading}, data->problems);
    if (loading->model < 0) {
        loading->passed_over -= loading->passed_over > 0; /* its header */
        pass_over(loading, "rows of the sheet");
    } else if (!loading->header->len && loading->passed_over) {
        problems_error(
            data->problems, (struct place){.file = grid->name},
            "has no header: a row near the top must name the columns in English, such as \"%s\"",
            model_spec((enum model)loading->model)->key[0]);
    }
    pass_over(loading, "rows above the header of");
}

static void load_workbook(struct loading *loading, const char *name, GBytes *bytes)
{
    struct workbook *workbook = xlsx_new(name, bytes, loading->data->problems);
    for (unsigned i = 0; workbook && xlsx_sheet_name(workbook, i) && !data_failed(loading->data);
         i++) {
        g_autoptr(Grid) grid = xlsx_sheet(workbook, i);
        const char *title = xlsx_sheet_name(workbook, i);
        loading->table = title + strspn(title, " _-");
        load_sheet(loading, grid);
    }
    xlsx_free(workbook);
}

static void add_json_field(struct loading *loading, const char *title, const json_t *value)
{
    if (json_is_null(value) || (json_is_object(value) && !json_object_size(value)))
        return;
    if (json_is_array(value) && json_array_size(value) == 1) /* a natural key */
        value = json_array_get(value, 0);
    g_autofree char *spelled =
        json_is_string(value)
            ? NULL
            : json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(15));
    const char *text = spelled ? spelled : json_string_value(value);
    add_field(loading, titled(loading, title), (struct raw_cell){text ? text : "", RAW_TEXT});
}

static bool load_record(struct loading *loading, json_t *record, unsigned number)
{
    const char *model = json_string_value(json_object_get(record, "model")), *title;
    json_t *fields = json_object_get(record, "fields"), *key = json_object_get(record, "pk"),
           *value;
    if (!model || !json_is_object(fields) || json_object_size(fields) > LIMIT_COLUMNS) {
        problems_error(loading->data->problems, (struct place){loading->file, number, NULL},
                       "is not a record with a \"model\" and at most 1,024 \"fields\"");
        return false;
    }
    const char *dot = strrchr(model, '.');
    loading->table = dot ? dot + 1 : model;
    if ((loading->model = model_named(loading->table)) < 0) {
        loading->passed_over = 1;
        pass_over(loading, "rows of the table");
        return true;
    }
    json_object_foreach(fields, title, value) add_json_field(loading, title, value);
    bool named = strcmp(model_spec((enum model)loading->model)->key[0], "name") == 0 ||
                 (loading->model == MODEL_BUFFER && json_is_string(key));
    if (key)
        add_json_field(loading,
                       loading->model == MODEL_PLAN && json_is_string(key) ? "reference"
                       : named                                             ? "name"
                                                                           : "id",
                       key);
    add_entry(loading, number);
    return true;
}

static void load_fixture(struct loading *loading, const char *name, GBytes *bytes)
{
    struct problems *problems = loading->data->problems;
    if (g_bytes_get_size(bytes) > FREPPLE_MOST_JSON_BYTES) {
        problems_error(problems, (struct place){.file = name},
                       "is past the limit of 256 MiB for JSON");
        return;
    }
    g_autoptr(GBytes) decoded = decode_text(name, bytes, NULL, problems);
    if (!decoded)
        return;
    size_t size;
    const char *text = g_bytes_get_data(decoded, &size);
    json_error_t error;
    json_t *records = json_loadb(text ? text : "", size, 0, &error);
    if (!records)
        problems_error(problems, (struct place){name, (unsigned)MAX(error.line, 0), NULL},
                       "is neither an .xlsx workbook nor whole JSON: %s", error.text);
    else if (!json_is_array(records))
        problems_error(
            problems, (struct place){.file = name},
            "is not a fixture, which is a list of records with a \"model\" and \"fields\"");
    g_autofree char *list = g_strconcat(name, ", list of records", NULL);
    loading->file = name_intern(list);
    for (unsigned i = 0; i < json_array_size(records); i++)
        if (!count_row(loading, i + 1) || !load_record(loading, json_array_get(records, i), i + 1))
            break;
    json_decref(records);
}

bool data_load(struct data *data, const char *name, GBytes *bytes)
{
    g_autoptr(GArray) header = g_array_new(FALSE, FALSE, sizeof(struct field));
    g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(struct field));
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    struct loading loading = {.data = data, .header = header, .fields = fields};
    size_t size;
    const char *start = g_bytes_get_data(bytes, &size);
    if (size >= 2 && (memcmp(start, "PK", 2) == 0 || memcmp(start, "\xD0\xCF", 2) == 0))
        load_workbook(&loading, valid, bytes);
    else
        load_fixture(&loading, valid, bytes);
    if (!data_failed(data) && !data->entries[MODEL_DEMAND]->len &&
        !data->entries[MODEL_OPERATION]->len && !data->entries[MODEL_PLAN]->len)
        problems_error(data->problems, (struct place){.file = valid},
                       "has no sales order, operation or other order under the English names of "
                       "frePPLe's tables");
    data_drop_replaced(data);
    return !data_failed(data);
}
