#include <glib/gstdio.h>
#include <unistd.h>

#include "common/tables/limits.h"
#include "common/tables/read/load.h"
#include "tests/support/fixture.h"

static const char CLEAN[] =
    "order,customer,product,due,late_cost\nO1,Café €,chair,240,1250.5\nO2,,chair,24,2\n";

static const char *with_file(const char *name, const char *bytes, gssize size, const char *settings)
{
    const char *folder = settings ? fixture("settings", settings) : fixture("orders", CLEAN);
    g_autofree char *old = g_build_filename(folder, "orders.csv", NULL);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_unlink(old);
    cr_assert(g_file_set_contents_full(path, bytes, size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return folder;
}

static const char *encoded(const char *text, const char *encoding, const char *settings)
{
    gsize size;
    g_autofree char *bytes = g_convert(text, -1, encoding, "UTF-8", NULL, &size, NULL);
    return with_file("orders.csv", bytes, (gssize)size, settings);
}

Test(csv, untidy_files_read_as_the_clean_one)
{
    static const char *const untidy[] = {
        "\uFEFFOrder;Customer;PRODUCT; Due ;Late cost\r\nO1;Café €;Chair ;14/01/2027;1.250,50 €\r\n"
        "O2;;chair;05/01/2027;2\r\n",
        "sep=\t\nOpen orders, by date\n\nlate-cost\torder\t\tcustomer\tproduct\tdue\n"
        "1 250,5\tO1\t\tCafe\u0301 €\tchair\t14 Jan 2027\n\t\t\t\n2\tO2\t\t\tCHAIR\t24\n\n",
        "\"order\",\"customer\",\"product\",\"due\",\"late_cost\",,\r"
        "O1, Café €\u00A0, chair, 1/14/27, \"$1,250.50\",,\r# a remark\r"
        "order,customer,product,due,late_cost\rO2,,chair,1/5/27,$2",
        "order|customer|product|due|late_cost\n=\"O1\"|Café "
        "€|chair|240.0|1.2505E3\nO2||chair|24|2\n",
    };
    const char *clean = state_at(fixture("orders", CLEAN));
    const char *settled = "key,value\nunit,hour\nepoch,2027-01-04\ndate_alone,start\n";
    for (size_t i = 0; i < G_N_ELEMENTS(untidy); i++) {
        cr_expect_str_eq(state_at(fixture("orders", untidy[i])), clean);
        cr_expect_str_empty(problems_at(fixture("orders", untidy[i], "settings", settled)));
    }
    cr_expect_str_eq(state_at(with_file("Orders .CSV", CLEAN, -1, NULL)), clean);
}

Test(csv, encodings)
{
    const char *clean = state_at(fixture("orders", CLEAN));
    const char *const *encodings = ARGUMENTS("UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "CP1252");
    for (; *encodings; encodings++)
        cr_expect_str_eq(state_at(encoded(CLEAN, *encodings, NULL)), clean, "%s", *encodings);
    assert_contains_once(problems_at(encoded(CLEAN, "CP1252", NULL)), "read as Windows-1252");

    const char *russian = "order,customer,product\nO1,Мебель,chair\nO2,,chair\n";
    assert_contains_once(problems_at(encoded(russian, "CP1251", NULL)), "set encoding in settings");
    assert_contains(state_at(encoded(russian, "CP1251", "key,value\nencoding,cp1251\n")), "Мебель");
    assert_problem("row 3: is neither UTF-8 nor", "orders",
                   "order,customer,product\nO1,Café,chair\nO2,Caf\xE9,chair\n");
}

Test(csv, an_ambiguous_date_is_settled_by_the_file_or_the_setting)
{
    const char *alone = "order,product,due\nO1,chair,03/04/2027\nO2,chair,\n";
    assert_problem("error: orders.csv, row 2, column due: \"03/04/2027\" could have the day or the "
                   "month first: set date_order",
                   "orders", alone);
    assert_contains(state_at(fixture("orders", "order,product,due\nO1,chair,03/04/2027\n"
                                               "O2,chair,03/14/2027\n")),
                    "O1|product|chair|due|1416\n");
    const char *settings = "key,value\nnow,04/01/2027\nepoch,04/01/2027\nunit,h\ndate order,DMY\n";
    assert_contains(state_at(fixture("orders", alone, "settings", settings)), "due|2136\n");
    assert_problem("date_order setting", "settings", settings, "orders",
                   "order,product,due\nO1,chair,03/14/2027\nO2,chair,\n");
    assert_problem(
        "row 2, column due", "orders",
        "order,product,due,deadline\nO1,chair,03/04/2027,\nO2,chair,14/3/27 6:00,3/15/27 6:00\n");
}

Test(csv, an_ambiguous_number_is_settled_by_the_file_or_the_setting)
{
    const char *alone = "order;product;quantity\nO1;chair;1.500\nO2;chair;2\n";
    assert_problem("row 2, column quantity: \"1.500\" could have a decimal mark", "orders", alone);
    assert_contains(
        state_at(fixture("orders", "order;product;quantity\nO1;chair;1.500\nO2;chair;2,5\n")),
        "quantity|1500\n");
    assert_contains(
        state_at(fixture("orders", alone, "settings", "key,value\ndecimal_mark,point\n")),
        "quantity|1.5\n");
    assert_contains(
        state_at(fixture("orders", "order,product,late_cost\nO1,chair,\"$1,200\"\nO2,chair,\n")),
        "late_cost|1200\n");
    assert_problem("another currency", "orders",
                   "order,product,late_cost\nO1,chair,$5\nO2,chair,5 EUR\n");
}

Test(csv, a_day_number_is_not_silently_taken_for_hours)
{
    assert_problem("warning: orders.csv, row 2, column due: 46400 is read as a number of ticks",
                   "orders", "order,product,due\nO1,chair,46400\nO2,chair,46401\n");
}

Test(csv, headers)
{
    assert_problem("error: orders.csv, row 1, column late_cots: there is no such column; did you "
                   "mean \"late_cost\"?",
                   "orders", "order,product,late_cots\nO1,chair,1\nO2,chair,1\n");
    assert_problem("did you mean \"due\"?", "orders",
                   "order,product,Due date\nO1,chair,1\nO2,chair,1\n");
    assert_problem("twice", "orders", "order,product,due,Due\nO1,chair,1,2\nO2,chair,1,2\n");
    assert_problem("the header has no column \"product\"", "orders", "order,due\nO1,1\nO2,1\n");
    assert_problem("has no header", "orders", "O1,chair\nO2,chair\n");
    const char *extra = "order,product,Sales rep\nO1,chair,north\nO2,chair,south\n";
    assert_problem("warning: orders.csv, row 1, column Sales rep", "orders", extra);
    assert_contains(state_at(fixture("orders", extra)), "O2|product|chair|Sales rep|south\n");
}

Test(csv, broken_rows_are_not_misread)
{
    assert_problem("row 4, column D: \"5\" lies past the header's last column", "orders",
                   "order,product,late_cost\nO1,chair,1\nO2,chair,1\nO3,chair,1,5\n");
    assert_problem("row 2: has a quotation mark", "orders",
                   "order,product,customer\nO1,chair,\"Big\nO2,chair,\"Small\" shop\n");
    assert_problem("row 3: has a quotation mark", "orders",
                   "order,product,customer\nO1,chair,\nO2,chair,\"Small");
    assert_problem("cut short", "orders", "order,product,due,late_cost\nO1,chair,8,1\nO2,chair");
    assert_contains(
        state_at(fixture("orders", "order,product,customer\nO1,chair,5\" Pipes\nO2,chair,\n")),
        "5\" Pipes");
}

Test(csv, files)
{
    assert_contains_once(problems_at(with_file("order.csv", CLEAN, -1, NULL)),
                         "did you mean \"orders.csv\"?");
    assert_problem("did you mean \"outages.csv\"?", "outage", "outage,resource,from,to\n");
    assert_problem("are the same table", "Plan", "order,step,resource,start\n");
    assert_problem("the file \"prices.csv\" is not a table", "prices", "a,b\n");
    assert_contains_once(problems_at(with_file("notes.md", "", 0, NULL)),
                         "there is no file orders.csv");
    assert_contains_once(problems_at(with_file("orders.csv", "PK\3\4", 4, NULL)), "not text");
    assert_contains_once(problems_at(scratch_path("absent")), "No such file");
}

Test(csv, limits)
{
    g_autofree char *letters = g_strnfill(LIMIT_CELL_BYTES + 1, 'a');
    g_autofree char *commas = g_strnfill(LIMIT_COLUMNS, ',');
    g_autofree char *long_cell =
        g_strconcat("order,product,customer\nO1,chair,\nO2,chair,", letters, NULL);
    g_autofree char *wide = g_strconcat("order,product\nO1,chair", commas, "x\n", NULL);
    assert_problem("row 3, column customer: the cell is longer than the limit", "orders",
                   long_cell);
    assert_problem("limit of 1,024 columns", "orders", wide);
    const char *folder = fixture("orders", CLEAN);
    g_autofree char *path = g_build_filename(folder, "orders.csv", NULL);
    cr_assert_eq(truncate(path, LIMIT_FILE_BYTES + 1), 0);
    assert_contains_once(problems_at(folder), "limit of 1 GiB");
}

Test(csv, an_owner_reads_its_own_rows_and_no_other_file)
{
    const char *folder = fixture("orders", "\"broken", "outages",
                                 "outage,resource,from,to\nA,BENCH,1,2\nB,saw,1,2\n");
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) shop =
        scenario_load(folder, tables_of_owner(OWNED_BY_FACTORY), "shop", problems);
    cr_assert_not_null(shop, "%s", problem_lines(problems));
    cr_expect_str_eq(state_of(shop), "key|unit|value|hour\nkey|epoch|value|2027-01-04 00:00\n"
                                     "resource|bench|factory|Shop\n"
                                     "outage|A|resource|bench|from|1|to|2\n"
                                     "order|O1|step|20|resource|bench|start|2\n"
                                     "order|O2|step|20|resource|bench|start|7\n");
}
