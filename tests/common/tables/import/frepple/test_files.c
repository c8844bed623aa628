/* Fixtures and workbooks as files: their names, their values, and what is refused. */
#include "tests/common/tables/import/frepple/imported.h"
#include "tests/support/sheet.h"

static struct imported import_text(const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return import_bytes(bytes);
}

Test(frepple, a_fixture_has_keys_numbers_and_nulls)
{
    struct imported got = import_text(
        "\xEF\xBB\xBF[{\"model\": \"input.operation\", \"pk\": \"Cut\", \"fields\": {\"duration\": "
        "1.5e3, "
        "\"item_id\": [\"leg\"], \"owner_id\": null, \"posttime\": \"60.0\", \"fence\": \"0.0\", "
        "\"lft\": 4}},"
        "{\"model\": \"forecast.forecast\", \"fields\": {}}, {\"model\": \"forecast.forecast\", "
        "\"fields\": {}},"
        "{\"model\": \"input.calendar\", \"fields\": {\"name\": \"spare\"}},"
        "{\"model\": \"common.parameter\", \"pk\": \"currency\", \"fields\": {\"value\": \"$\"}}]");
    assert_contains(got.state, "product|Cut|step|10|resource|plant|duration|1500\n");
    assert_contains(got.state, "material|leg|source|Cut|");
    cr_expect_str_eq(
        got.omissions,
        "\n2 rows of the table \"forecast\": left out\n"
        "1 plans with no date in the parameter currentdate: now is the time of the import\n"
        "1 parameters currency: left out\n"
        "1 rows of calendar that nothing uses: left out\n"
        "1 column posttime of operation: left out\n");
}

static struct imported import_workbook(const char *parameters)
{
    lxw_workbook *book = workbook_new(scratch_path("plant.xlsx"));
    lxw_format *clock = workbook_add_format(book), *date = workbook_add_format(book);
    format_set_num_format(clock, "h:mm");
    format_set_num_format(date, "m/d/yy");
    sheet_of_text(book, "Parameters", parameters);
    lxw_worksheet *operations =
        sheet_of_text(book, "Operation",
                      "Name|Type|Item|Duration Per Unit|Duration|Post-op "
                      "Time\nCut|time_per|leg\nSand|fixed_time||||2 d\nDry||||1 d 01:00:00");
    worksheet_write_number(operations, 1, 3, 10.0 / 1440, clock);
    worksheet_write_number(operations, 1, 4, 2, NULL);
    lxw_worksheet *orders = sheet_of_text(
        book, "sales orders", "Open orders\n#name|Item|Demand - due|Quantity\nD1|leg||4");
    worksheet_write_number(orders, 2, 2, 46392, date);
    sheet_of_text(
        book, "Purchase Order",
        "Reference|Item|Status|Quantity|Receipt Date\nP1|leg|Confirmed|3|2027-01-06 00:00:00");
    sheet_of_text(book, "forecast", "item\nleg\nseat");
    cr_assert_eq(workbook_close(book), LXW_NO_ERROR);
    g_autoptr(GMappedFile) file = g_mapped_file_new(scratch_path("plant.xlsx"), FALSE, NULL);
    g_autoptr(GBytes) bytes = g_mapped_file_get_bytes(file);
    return import_bytes(bytes);
}

Test(frepple, a_workbook_has_labels_and_formats)
{
    struct imported got = import_workbook("Name|Value\ncurrentdate|2027-01-04  00:00:00 AM");
    assert_contains(got.state, "product|Cut|step|10|resource|plant|duration|2|per_unit|600\n");
    assert_contains(got.state, "product|Dry|step|10|resource|plant|duration|90000\n");
    assert_contains(got.state, "order|D1|product|Deliver leg|quantity|4|due|172800|");
    assert_contains(got.state, "supply|P1|material|leg|quantity|3|arrival|259200\n");
    assert_contains(got.omissions, "\n1 durations that are bare numbers: read as seconds");
    assert_contains(got.omissions, "\n2 rows of the sheet \"forecast\": left out\n");
    assert_contains(got.omissions, "\n1 column post-op time of operation: left out\n");
    got = import_workbook("Name|Value\nexcel_duration_in_days|True");
    assert_contains(got.state, "resource|plant|duration|172800|per_unit|600\n");
}

static void assert_refused(const char *lines, const char *problem)
{
    struct imported got = import_lines(lines);
    cr_assert_null(got.scenario);
    assert_contains_once(got.problems, problem);
}

Test(frepple, faults_are_named_where_they_are)
{
    assert_contains(import_text("[\n{,").problems,
                    "plant, row 2: is neither an .xlsx workbook nor whole JSON");
    assert_contains(import_text("{}").problems, "is not a fixture");
    assert_contains(import_text("[3]").problems, "list of records, row 1: is not a record");
    assert_refused("item|name=pot\n", "has no sales order, operation or other order");
    assert_refused("operation|name=A\noperation|name=B|duration=soon\n",
                   "row 2, column duration: \"soon\" is not a duration");
    assert_refused("operation|name=A|duration=-5\n", "\"-5\" is negative");
    assert_refused("operation|name=A|type=magic\n", "is not one of: fixed_time");
    assert_refused("operation|name=A\noperationresource|operation=A|resource_id=sow\n",
                   "row 2, column resource_id: \"sow\" is not in the table resource");
    assert_refused("demand|name=D|item=pot|quantity=1\n", "column due: is blank");
    assert_refused("demand|name=D|item=pot|quantity=1|due=03/04/2027\n",
                   "could have the day or the month first");
}

Test(frepple, limits_are_named)
{
    assert_refused("operation|name=A|duration=200000 d\n",
                   "past the limit of 10,000,000,000 seconds");
    assert_refused("operation|name=A\nitem|name=a|owner=b\nitem|name=b|owner=a\n",
                   "leads in a circle");
    assert_refused(
        "resource|name=R|setupmatrix=M\nsetuprule|setupmatrix=M|fromsetup=(.+)+(.+)+[xy]"
        "\noperation|name=A\noperation|name=B\n"
        "operationresource|operation=A|resource=R|setup="
        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa\noperationresource|operation=B|resource=R|setup=b\n",
        "take too long to match");
    g_autoptr(GString) deep = g_string_new(NULL);
    for (int level = 0; level < 150; level++)
        g_string_append_printf(
            deep,
            "operation|name=%d|item=i%d\noperationmaterial|operation=%d|item=i%d|quantity=-1\n",
            level, level, level, level + 1);
    assert_refused(deep->str, "the limit of 100 levels");
}
