#include "common/tables/make/generate.h"
#include "common/tables/read/load.h"
#include "common/tables/write/book.h"
#include "tests/support/fixture.h"

static void assert_round_trips(const struct scenario *scenario)
{
    for (const char *const *name = ARGUMENTS("out", "out.xlsx"); *name; name++) {
        for (enum write_style style = WRITE_FOR_PEOPLE; style <= WRITE_TICKS; style++) {
            cr_assert(scenario_write(scenario, scratch_path(*name), style, NULL));
            cr_assert_str_eq(state_at(scratch_path(*name)), state_of(scenario), "%s", *name);
        }
    }
}

Test(writing, generated_scenarios_load_back_the_same)
{
    for (uint32_t seed = 0; seed < 4; seed++) {
        g_autoptr(Scenario) scenario =
            generate_scenario(&(struct recipe){.seed = seed,
                                               .orders = 12,
                                               .factories = 2,
                                               .steps = 4,
                                               .disruptions = 4,
                                               .core = seed == 3,
                                               .crews = seed > 1,
                                               .unit = seed % 2 ? "second" : "hour"});
        assert_round_trips(scenario);
    }
}

Test(writing, any_text_survives_and_none_becomes_a_formula)
{
    const char *const *texts = ARGUMENTS(
        "=1+1", "+49 30", "-5", "@home", "'=quoted", "'plain", "=\"x\"", "a,b;c\td", "say \"hi\"",
        "two\r\nlines", "007", "1e3", "2027-01-05", "none", "TRUE", "<b>&amp;</b>", "_x0041_x0042_",
        "\x1B[31m", "# remark", "Мебель 家具 أثاث 🪑", "\uFA19");
    const char *settings =
        "key,value\nunit,second\nepoch,1999-12-31 23:59:58\nmakespan_cost,1.125\nnow,1\n";
    const char *events =
        "at,table,delete,order,product,step,resource,after,due\n1,orders,,O1,,,,,none\n"
        "1,routings,,,chair,20,bench,default,\n2,orders,yes,O2,,,,,\n";
    g_autoptr(Scenario) scenario = load_sound(fixture("settings", settings, "events", events));
    for (; *texts; texts++) {
        struct row *order = row_new(TABLE_ORDERS);
        row_set_text(order, ORDERS_ORDER, *texts);
        row_set_text(order, ORDERS_CUSTOMER, *texts);
        row_set_text(order, ORDERS_PRODUCT, "chair");
        row_set_number(order, ORDERS_DUE, LIMIT_TICKS);
        row_set_number(order, ORDERS_LATE_COST, LIMIT_DECIMAL - 1);
        row_set_unknown(order, "=note", *texts);
        scenario_put(scenario, order);
    }
    assert_round_trips(scenario);
    g_autofree char *csv = read_text(scratch_path("out/orders.csv"));
    cr_expect_not(g_regex_match_simple("(^|,)\"?[=+@-]", csv, G_REGEX_MULTILINE, 0), "%s", csv);
}

Test(writing, people_get_dates_and_ends_and_no_stale_table)
{
    g_autoptr(Scenario) scenario =
        load_sound(fixture("orders", "order,product\nO1,chair\nO2,chair\n"));
    const char *stale = scratch_write("out/Outages.csv", "outage,resource,from,to\nA,saw,1,2\n");
    const char *notes = scratch_write("out/notes.txt", "mine");
    table_remove(scenario->tables[TABLE_ORDERS], table_get(scenario->tables[TABLE_ORDERS], "O2"));
    cr_assert(scenario_write(scenario, scratch_path("out"), WRITE_FOR_PEOPLE, NULL));
    g_autofree char *plan = read_text(scratch_path("out/plan.csv"));
    cr_expect_str_eq(plan, "order,step,resource,start,end,pinned,actual_end\n"
                           "O1,10,saw,2027-01-04 00:00,2027-01-04 02:00,,\n"
                           "O1,20,bench,2027-01-04 02:00,2027-01-04 05:00,,\n");
    cr_expect_not(g_file_test(stale, G_FILE_TEST_EXISTS));
    cr_expect(g_file_test(notes, G_FILE_TEST_EXISTS));
}

Test(writing, any_name_makes_a_file_of_its_own_inside_the_folder)
{
    for (const char *const *path = ARGUMENTS("lists", "lists.xlsx"); *path; path++) {
        struct book *book = book_new(scratch_path(*path), NULL, NULL);
        for (const char *const *name =
                 ARGUMENTS("../saw", "Saw", "saw", "", "a very long name, of over 31 letters");
             *name; name++)
            book_sheet(book, *name, ARGUMENTS("order"));
        cr_assert(book_close(book, NULL));
    }
    for (const char *const *file =
             ARGUMENTS("lists/_._saw.csv", "lists/Saw.csv", "lists/saw-2.csv", "lists/_.csv");
         *file; file++)
        cr_expect(g_file_test(scratch_path(*file), G_FILE_TEST_EXISTS), "%s", *file);
}

Test(writing, a_failure_names_the_path)
{
    g_autoptr(GError) error = NULL;
    cr_assert_null(book_new(scratch_write("file", "in the way"), NULL, &error));
    assert_contains(error->message, "cannot write");
}

Test(writing, the_template_is_a_sound_empty_scenario)
{
    for (const char *const *name = ARGUMENTS("empty", "empty.xlsx"); *name; name++) {
        cr_assert(generate_template(scratch_path(*name), NULL));
        cr_expect_str_empty(problems_at(scratch_path(*name)));
        cr_expect_eq(scenario_tables_at(scratch_path(*name)), TABLES_ALL);
    }
}

Test(writing, the_manual_has_every_column_and_setting)
{
    g_autofree char *manual = read_text(SOURCE_DIR "/docs/scenarios.md");
    for (enum table_id id = TABLE_SETTINGS + 1; id < TABLE_COUNT; id++)
        for (int i = 0; i < table_spec(id)->column_count; i++)
            cr_expect(strstr(manual, table_spec(id)->columns[i].help), "%s",
                      table_spec(id)->columns[i].help);
    for (int i = 0; setting_spec(i); i++)
        cr_expect(strstr(manual, setting_spec(i)->help), "%s", setting_spec(i)->help);
}
