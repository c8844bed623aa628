/* Workbooks and folders as other programs save them. */
#include <zip.h>

#include "common/tables/read/load.h"
#include "tests/support/fixture.h"
#include "tests/support/sheet.h"

/* A plant in minutes from day 46391, 4 January 2027, with one way and one order. */
struct plant {
    lxw_workbook *book;
    lxw_worksheet *resources, *routings, *orders;
    const char *path;
};

enum { DURATION = 3, PER_UNIT = 4, DUE = 2, LATE_COST = 3 };

static lxw_worksheet *add_sheet(lxw_workbook *book, const char *pattern, const char *name,
                                const char *text)
{
    g_autofree char *title = g_strdup_printf(pattern, name);
    return sheet_of_text(book, title, text);
}

/* `pattern` makes a sheet's name from its table's. */
static struct plant plant_named(const char *pattern)
{
    struct plant plant = {.path = scratch_path("plant.xlsx")};
    plant.book = workbook_new(plant.path);
    add_sheet(plant.book, pattern, "settings",
              "key|value\nunit|minute\nepoch|2027-01-04\ndate_alone|end");
    plant.resources = add_sheet(plant.book, pattern, "resources", "resource|capacity\nsaw|2");
    plant.routings = add_sheet(plant.book, pattern, "routings",
                               "product|step|resource|duration|per_unit\nchair|1|saw");
    plant.orders =
        add_sheet(plant.book, pattern, "orders", "order|product|due|late_cost\nO1|chair");
    return plant;
}

static const char *saved(struct plant plant)
{
    cr_assert_eq(workbook_close(plant.book), LXW_NO_ERROR);
    return plant.path;
}

/* `format` is a code, or = and the number of a built-in one. */
static const char *with_number(bool in_orders, int column, double number, const char *format)
{
    struct plant plant = plant_named("%s");
    lxw_format *style = workbook_add_format(plant.book);
    if (*format == '=')
        format_set_num_format_index(style, (uint8_t)g_ascii_strtoull(format + 1, NULL, 10));
    else
        format_set_num_format(style, format);
    worksheet_write_number(in_orders ? plant.orders : plant.routings, 1, column, number, style);
    return saved(plant);
}

/* Replaces text in every part, and in the parts' names. */
static const char *edited(const char *path, const char *old, const char *new, const char *slash)
{
    zip_t *zip = zip_open(path, 0, NULL);
    for (zip_int64_t i = zip_get_num_entries(zip, 0); i-- > 0;) {
        char buffer[1 << 14];
        zip_file_t *file = zip_fopen_index(zip, i, 0);
        g_autoptr(GString) text = g_string_new_len(buffer, zip_fread(file, buffer, sizeof buffer));
        g_autoptr(GString) name = g_string_new(zip_get_name(zip, i, 0));
        zip_fclose(file);
        if (g_string_replace(text, old, new, 0))
            zip_file_replace(zip, i, zip_source_buffer(zip, strdup(text->str), text->len, 1), 0);
        g_string_replace(name, "/", slash, 0);
        zip_file_rename(zip, i, name->str, 0);
    }
    cr_assert_eq(zip_close(zip), 0);
    return path;
}

static const char *with_xml(bool in_orders, int column, const char *format, const char *xml)
{
    return edited(with_number(in_orders, column, 4711, format), "><v>4711</v>", xml, "/");
}

static const char *with_formula(double result)
{
    struct plant plant = plant_named("%s");
    worksheet_write_formula_num(plant.orders, 1, LATE_COST, "=5*2", NULL, result);
    return saved(plant);
}

Test(saved, a_formula_counts_only_if_it_was_calculated)
{
    const char *refusal = "row 2, column late_cost: the cell has a formula with no saved result";
    const char *flag = "fullCalcOnLoad=\"1\"", *manual = "calcMode=\"manual\" calcOnSave=\"0\"";
    assert_contains_once(problems_at(with_formula(0)), refusal);
    assert_contains(problems_at(edited(with_formula(0), flag, manual, "/")), refusal);
    assert_contains(state_at(with_formula(10)), "late_cost|10\n");
    assert_contains(state_at(edited(with_formula(0), flag, "", "/")), "late_cost|0\n");
    assert_contains_once(problems_at(edited(with_formula(10), flag, manual, "/")),
                         "their results may be old");
}

Test(saved, an_inline_string_may_also_have_a_value)
{
    assert_contains(state_at(with_xml(false, DURATION, "General",
                                      " t='inlineStr'><v>60</v><is><t>60</t></is>")),
                    "duration|60\n");
    assert_contains(
        state_at(with_xml(false, DURATION, "General",
                          " t='inlineStr'><is><r><t>6</t></r><r><t>0</t></r></is><v>0</v>")),
        "duration|60\n");
    assert_contains(state_at(with_xml(false, DURATION, "General", " t='inlineStr'><v>60</v>")),
                    "duration|60\n");
}

Test(saved, strict_dates_times_and_durations)
{
    const char *const cases[][3] = {
        {"yyyy-mm-dd hh:mm", "2027-01-04T15:59:59.99999979045242400", "due|960\n"},
        {"yyyy-mm-dd hh:mm", "2027-01-04T23:59:59.9999999Z", "due|1440\n"},
        {"yyyy-mm-dd hh:mm", "2027-01-05", "due|1440\n"},
        {"yyyy-mm-dd", "2027-01-05T00:00:00", "due|2880\n"},
        {"h:mm", "01:29:59.99999999999520", "duration|90\n"},
        {"h:mm", "1899-12-31T01:30:00", "duration|90\n"},
        {"[h]:mm", "PT35H59M59.9999999S", "duration|2160\n"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        bool due = g_str_has_prefix(cases[i][2], "due");
        g_autofree char *xml = g_strdup_printf(" t='d'><v>%s</v>", cases[i][1]);
        assert_contains(state_at(with_xml(due, due ? DUE : DURATION, cases[i][0], xml)),
                        cases[i][2]);
    }
    assert_contains_once(
        problems_at(with_xml(false, DURATION, "[h]:mm", " t='d'><v>1900-01-01T12:00:00</v>")),
        "programs differ by a day");
}

Test(saved, parts_may_be_named_with_backslashes)
{
    const char *plain = state_at(saved(plant_named("%s")));
    cr_expect_str_eq(state_at(edited(saved(plant_named("%s")), "Target=\"worksheets/",
                                     "Target=\"Worksheets\\", "\\")),
                     plain);
}

Test(saved, dates_in_other_locales_formats)
{
    for (const char *const *format =
             ARGUMENTS("=81", "=71", "=57", "ว/ด/ปปปป", "[$-411]ge\\.m\\.d",
                       "[$-F800]dddd\\,\\ mmmm\\ dd", "yyyy\"年\"m\"月\"d\"日\";@");
         *format; format++)
        assert_contains(state_at(with_number(true, DUE, 46392, *format)), "due|2880\n");
    for (const char *const *format = ARGUMENTS("=77", "=22", "d/m h:mm AM/PM"); *format; format++)
        assert_contains(state_at(with_number(true, DUE, 46392, *format)), "due|1440\n");
    assert_contains(state_at(with_number(true, LATE_COST, 1.5, "#,##0.00 USD")), "late_cost|1.5\n");
}

Test(saved, durations_in_every_format)
{
    for (const char *const *format = ARGUMENTS("=46", "=79", "=45", "[mm]:ss", "[s]", "d hh:mm",
                                               "d \"days\" h:mm", "h:mm:ss.000");
         *format; format++)
        assert_contains(state_at(with_number(false, DURATION, 2.5, *format)), "duration|3600\n");
    assert_contains(state_at(with_number(false, DURATION, 0.020833, "h:mm")), "duration|30\n");
    assert_contains(state_at(with_number(false, PER_UNIT, 1.5 / 86400, "mm:ss.0")),
                    "per_unit|0.025\n");
    assert_contains(state_at(with_number(false, PER_UNIT, 60.6 / 86400, "=47")), "per_unit|1.01\n");
    assert_contains(state_at(with_number(false, DURATION, 1.5, "0.0\\ \"h\"")), "duration|90\n");
    assert_contains(state_at(with_number(false, DURATION, 1.0 / 3, "0.00\\h")), "duration|20\n");
    assert_contains(state_at(with_number(false, DURATION, 90, "0 \"min.\"")), "duration|90\n");
}

Test(saved, a_number_that_could_mean_two_things_is_named)
{
    assert_contains_once(
        problems_at(with_number(false, DURATION, 1, "=1")),
        "warning: plant.xlsx, sheet routings, row 2, column duration: 1 is read as ticks");
    assert_contains_once(problems_at(with_number(false, PER_UNIT, 0.0625, "=1")), "like 0.0625d");
    assert_contains_once(problems_at(with_number(false, DURATION, 1.0 / 24, "=1")),
                         "if it is days");
    assert_contains_once(problems_at(with_number(true, DUE, 46392, "General")),
                         "warning: plant.xlsx, sheet orders, row 2, column due: 46392 is read as a "
                         "number of ticks, but looks like a date");
    const char *minutes = "key,value\nunit,minute\nepoch,2027-01-04\n";
    cr_expect_str_empty(problems_at(fixture("settings", minutes, "orders",
                                            "order,product,due\nO1,chair,46392\nO2,chair,900\n")));
    assert_problem("events.csv, row 2, column at: 46392", "events",
                   "at,table,order,due\n46392,orders,O1,\n");
}

static struct plant with_total(const char *label, const char *formula)
{
    struct plant plant = plant_named("%s");
    worksheet_write_string(plant.resources, 2, 0, label, NULL);
    worksheet_write_formula_num(plant.resources, 2, 1, formula, NULL, 2);
    return plant;
}

Test(saved, totals_are_not_rows)
{
    const char *plain = state_at(saved(plant_named("%s")));
    struct plant plant = plant_named("%s");
    lxw_table_column name = {.header = "resource", .total_string = "All"};
    lxw_table_column units = {.header = "capacity", .total_function = LXW_TABLE_FUNCTION_SUM};
    lxw_table_options table = {.total_row = true,
                               .columns = (lxw_table_column *[]){&name, &units, NULL}};
    worksheet_add_table(plant.resources, 0, 0, 2, 1, &table);
    cr_expect_str_eq(state_at(saved(plant)), plain);
    cr_expect_str_empty(problems_at(plant.path));
    for (const char *const *sum = ARGUMENTS("=SUM(B2:B2)", "=SUBTOTAL(9,$B$1:$B$2)"); *sum; sum++) {
        cr_expect_str_eq(state_at(saved(with_total("Alle", *sum))), plain);
        assert_contains_once(problems_at(plant.path), "row 3: adds up the rows above it");
    }
    assert_contains(state_at(saved(with_total("drill", "=SUM(C3:D3)"))), "resource|drill|");
    assert_problem("warning: orders.csv, row 4: is a row of totals, and is left out", "orders",
                   "order,product,quantity\nO1,chair,2\nO2,chair,3\nGrand Total:,,5\n");
    assert_problem("warning: resources.csv, row 5: \"Total\" is read as a name", "resources",
                   "resource,capacity\nsaw,1\nlaser,1\nbench,1\nTotal,3\n");
}

Test(saved, sheets_and_files_as_programs_name_them)
{
    const char *plain = state_at(saved(plant_named("%s")));
    for (const char *const *pattern =
             ARGUMENTS("%s - Table 1", "Sheet 1 - %s", "%s - Tabelle 1", "%s.csv", "plant-%s");
         *pattern; pattern++)
        cr_expect_str_eq(state_at(saved(plant_named(*pattern))), plain);
    struct plant plant = plant_named("%s");
    sheet_of_text(plant.book, "orders - Table 1", "order|product\nold|chair");
    sheet_of_text(plant.book, "outages - March", "outage");
    cr_expect_str_eq(state_at(saved(plant)), plain);
    assert_contains_once(problems_at(plant.path), "the sheet \"outages - March\" is not read");

    const char *folder =
        scratch_scenario("export", "my plant - resources", "resource\nsaw\n", "my plant - routings",
                         "product,step,resource\nchair,1,saw\n", "my plant - orders",
                         "order,product\nO1,chair\n", "old - plan", "order\n");
    assert_contains(state_at(folder), "order|O1|");
    assert_contains_once(problems_at(folder), "\"old - plan.csv\" is not a table");
    cr_expect_eq(scenario_tables_at(scratch_write("orders-Table 1.csv", "order\n")),
                 TABLE_BIT(TABLE_ORDERS));
}

Test(saved, durations_and_fractions_as_text)
{
    for (const char *const *text = ARGUMENTS("1 days 02:00:00", "\"1 day, 2:00:00\"", "1.02:00:00",
                                             "P1DT2H", "PT1560M", "25:59:59.99999");
         *text; text++) {
        g_autofree char *routings = g_strdup_printf(
            "product,step,resource,duration\nchair,10,saw,%s\nchair,20,bench,1\n", *text);
        assert_contains(state_at(fixture("routings", routings)), "resource|saw|duration|26\n");
    }
    assert_problem("\"P1M\" is not a duration", "routings",
                   "product,step,resource,duration\nchair,10,saw,P1M\nchair,20,bench,1\n");
    assert_contains(
        state_at(fixture("orders",
                         "order,product,due\nO1,chair,2027-01-04 15:59:59.999999\nO2,chair\n")),
        "due|16\n");
}
