#include <zip.h>

#include "common/tables/read/source.h"
#include "tests/support/fixture.h"

#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define ROW(cells) "<row>" cells "</row>"
#define NUMBER(style, value) "<c s='" #style "'><v>" #value "</v></c>"
#define ORDER_HEADER ROW(TEXT("order") TEXT("product") TEXT("due") TEXT("late_cost"))

/* Styles: 0 general, 1 a built-in date, 2 a custom date, 3 a clock, 4 elapsed time, 5 money. */
static const char STYLES[] =
    "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-409]d\\-mmm\\-yy;@'/>"
    "<numFmt numFmtId='165' formatCode='[h]:mm'/>"
    "<numFmt numFmtId='166' formatCode='[Red]#,##0.00 &quot;USD/day&quot;'/></numFmts>"
    "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf/><xf numFmtId='22'/>"
    "<xf numFmtId='164'/><xf numFmtId='20'/><xf numFmtId='165'/><xf numFmtId='166'/></cellXfs>"
    "</styleSheet>";

static const char STRINGS[] =
    "<sst><si><t>chair</t></si><si><r><t>注</t></r><r><t>文_x0031_</t></r>"
    "<rPh><t>チュウモン</t></rPh></si></sst>";

static void add(zip_t *zip, const char *name, const char *text)
{
    cr_assert_geq(zip_file_add(zip, name, zip_source_buffer(zip, strdup(text), strlen(text), 1), 0),
                  0);
}

static void add_sheet(zip_t *zip, GString *index, GString *links, const char *name, const char *xml)
{
    g_autofree char *part = g_strdup_printf("xl/sheets/%s.xml", name);
    g_autofree char *sheet =
        g_str_has_prefix(xml, "<row")
            ? g_strdup_printf("<x:worksheet><x:sheetData>%s</x:sheetData></x:worksheet>", xml)
            : g_strdup(xml);
    add(zip, part, sheet);
    g_string_append_printf(index, "<sheet name='%s' r:id='%s'/>", name, name);
    g_string_append_printf(links, "<Relationship Id='%s' Type='x/worksheet' Target='/%s'/>", name,
                           part);
}

/* A workbook whose orders sheet has these rows, or is this XML. */
static const char *workbook(const char *properties, const char *orders)
{
    const char *path = scratch_path("plant.xlsx");
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    g_autoptr(GString) index = g_string_new(NULL), links = g_string_new(NULL);
    g_string_printf(index, "<workbook><workbookPr %s/><sheets>", properties);
    g_string_assign(links, "<r><Relationship Id='a' Type='x/styles' Target='styles.xml'/>"
                           "<Relationship Id='b' Type='x/sharedStrings' Target='../xl/s.xml'/>");
    add_sheet(zip, index, links, "Read me", "this sheet is never parsed");
    add_sheet(zip, index, links, "Settings",
              ROW(TEXT("key") TEXT("value")) ROW(TEXT("unit") TEXT("minute"))
                  ROW(TEXT("epoch") TEXT("2027-01-04")) ROW(TEXT("now") TEXT("1/13/2027")));
    add_sheet(zip, index, links, "calendars",
              ROW(TEXT("calendar") TEXT("days") TEXT("from") TEXT("to"))
                  ROW(TEXT("late") TEXT("Mon") NUMBER(3, 0.58333333333333337) NUMBER(3, 1)));
    add_sheet(zip, index, links, "RESOURCES ", ROW(TEXT("resource")) ROW(NUMBER(0, 4711)));
    add_sheet(zip, index, links, "routings",
              ROW(TEXT("product") TEXT("step") TEXT("resource") TEXT("duration") TEXT("pausable"))
                  ROW("<c t='s'><v>0</v></c>" NUMBER(0, 1) TEXT("4711")
                          NUMBER(4, 1.0625) "<c t='b'><v>0</v></c>"));
    add_sheet(zip, index, links, "orders", orders);
    add(zip, "_rels/.rels",
        "<r><Relationship Id='1' Type='x/officeDocument' Target='xl/b.xml'/></r>");
    add(zip, "xl/b.xml", g_string_append(index, "</sheets></workbook>")->str);
    add(zip, "xl/_rels/b.xml.rels", g_string_append(links, "</r>")->str);
    add(zip, "xl/styles.xml", STYLES);
    add(zip, "xl/s.xml", STRINGS);
    cr_assert_eq(zip_close(zip), 0);
    return path;
}

Test(xlsx, every_kind_of_cell)
{
    const char *state = state_at(workbook(
        "", ROW(TEXT("Open orders")) ORDER_HEADER
        "<row r='7'><c r='A7' t='s'><v>1</v></c><c t='str'><f>A1</f><v>chair</v></c>" NUMBER(
            1, 46392.25) "<c s='5'><f>0.1*3</f><v>0.30000000000000004</v></c></row>"
                         "<row r='9'>" NUMBER(0, 12)
                             TEXT("chair") "<c r='D9'><v>1.125</v></c></row>" ROW(TEXT("C") TEXT(
                                 "chair") "<c t='d'><v>2027-01-04T01:00:00Z</v></c><c "
                                          "t='str'><f>B</f><v></v></c>")));
    assert_contains(state, "calendar|late|days|Mon|from|14:00|to|24:00\n"
                           "resource|4711\n"
                           "product|chair|step|1|resource|4711|duration|1530|pausable|no\n"
                           "order|注文1|product|chair|due|1800|late_cost|0.3\n"
                           "order|12|product|chair|late_cost|1.125\n"
                           "order|C|product|chair|due|60\n");
}

Test(xlsx, both_date_systems)
{
    const char *from_1900 =
        state_at(workbook("", ORDER_HEADER ROW(TEXT("A") TEXT("chair") NUMBER(2, 46392))));
    assert_contains(from_1900, "due|1440\n");
    cr_expect_str_eq(state_at(workbook("date1904='true'",
                                       ORDER_HEADER ROW(TEXT("A") TEXT("chair") NUMBER(2, 44930)))),
                     from_1900);
}

Test(xlsx, another_sheet_settles_an_ambiguous_date)
{
    assert_contains(
        state_at(workbook("", ORDER_HEADER ROW(TEXT("A") TEXT("chair") TEXT("1/5/2027")))),
        "due|1440\n");
}

Test(xlsx, cells_without_a_value_are_refused)
{
    assert_contains_once(
        problems_at(
            workbook("", ORDER_HEADER ROW(TEXT("A") TEXT("chair") "<c t='e'><v>#REF!</v></c>"))),
        "plant.xlsx, sheet orders, row 2, column due: the cell holds the spreadsheet error #REF!");
    assert_contains_once(problems_at(workbook("", ORDER_HEADER ROW(TEXT("A") TEXT(
                                                      "chair") "<c><f>1+1</f><v/></c>"))),
                         "formula with no saved result");
    assert_contains_once(
        problems_at(workbook("", ORDER_HEADER ROW(TEXT("A") "<c t='s'><v>2</v></c>"))),
        "its text is missing");
    assert_contains_once(
        problems_at(workbook("", "<w>" ORDER_HEADER ROW(TEXT("A") TEXT("chair") NUMBER(0, 5))
                                     ROW(TEXT("B") TEXT("chair")) "<mergeCell ref='C2:C3'/></w>")),
        "row 2, column due: is merged");
}

Test(xlsx, damage_is_refused)
{
    assert_contains_once(problems_at(workbook("", "<w>" ORDER_HEADER)), "not well formed");
    assert_contains_once(problems_at(workbook("", "<!DOCTYPE w [<!ENTITY a 'b'>]><w/>")),
                         "DOCTYPE");
    assert_contains_once(problems_at(workbook("", ORDER_HEADER "<row r='1'/>")), "out of order");
    assert_contains_once(problems_at(scratch_write("text.xlsx", "order,product\n")), "whole .xlsx");
    assert_contains_once(problems_at(scratch_write("old.xls", "\xD0\xCF\x11\xE0")),
                         "save it as .xlsx");
}

Test(xlsx, a_bomb_is_refused_before_it_is_unzipped)
{
    g_autofree char *spaces = g_strnfill(17 << 20, ' ');
    assert_contains_once(problems_at(workbook("", spaces)), "200 times its size");
}

Test(xlsx, a_part_is_held_to_its_declared_size)
{
    g_autofree char *bytes = NULL;
    gsize size;
    cr_assert(g_file_get_contents(workbook("", ORDER_HEADER), &bytes, &size, NULL));
    for (char *entry = bytes; (entry = memmem(entry + 1, size - (entry + 1 - bytes), "PK\1\2", 4));)
        if (strncmp(entry + 46, "xl/s.xml", 8) == 0)
            entry[24] = 10; /* the low byte of the unzipped size */
    g_autoptr(GBytes) lying = g_bytes_new(bytes, size);
    g_autoptr(Problems) problems = problems_new();
    cr_assert_null(source_of_workbook("lying.xlsx", lying, problems));
    assert_contains_once(problem_lines(problems), "is damaged");
}
