/* The scenarios that come with Entente show what their notes say. */
#include "tests/system/shop.h"

/* Enough work for a plant of thirty orders. */
#define AMPLE "--proposals", "1", "--iterations", "100000", "--threads", "1"

Test(example, the_thesis_table_8_comes_first_if_lateness_is_dear)
{
    const char *dear = scratch_path("dear");
    outcome_free(outcome_expect(program_run("cp", "-r", EXAMPLE("thesis"), dear), 0));
    g_autofree char *text = read_text(scratch_path("dear/orders.csv"));
    g_autoptr(GString) orders = g_string_new(text);
    cr_assert_eq(g_string_replace(orders, "O3,P3,3,6,2,", "O3,P3,3,6,5,", 0), 1);
    scratch_write("dear/orders.csv", orders->str);

    g_autoptr(json_t) mediation = entente_json("run", dear, ENOUGH);
    assert_number(mediation, "proposals.0.cost", 3);
    cr_assert_str_eq(json_text_at(best_placement(mediation, "O1", 3), "resource"), "F4");
    assert_number(mediation, "proposals.1.cost", 5);
}

static bool best_gives_up(const json_t *mediation, const char *kind)
{
    const json_t *relaxations = json_at(mediation, "proposals.0.relaxations");
    for (size_t i = 0; i < json_array_size(relaxations); i++)
        if (strcmp(json_text_at(json_array_get(relaxations, i), "kind"), kind) == 0)
            return true;
    return false;
}

Test(example, each_relaxation_wins_in_the_furniture_makers_week)
{
    static const struct {
        size_t mediation;
        const char *kind;
    } wins[] = {{0, "move"},     {1, "late"},  {1, "quality"}, {2, "rush"},
                {3, "overtime"}, {4, "waive"}, {5, "decline"}, {6, "option"}};
    g_autoptr(Outcome) done =
        outcome_expect(entente("run", EXAMPLE("furniture-week"), "--json", "--brief", AMPLE), 0);
    g_autoptr(json_t) week = outcome_json_lines(done);
    cr_assert_eq(json_array_size(week), 7);
    for (size_t i = 0; i < G_N_ELEMENTS(wins); i++)
        cr_expect(best_gives_up(json_array_get(week, wins[i].mediation), wins[i].kind),
                  "mediation %zu has no %s", wins[i].mediation + 1, wins[i].kind);
}

Test(example, the_furniture_maker_works_overtime_for_the_larger_order)
{
    g_autoptr(json_t) mediation = entente_json("run", EXAMPLE("furniture"), AMPLE);
    cr_assert(best_gives_up(mediation, "overtime"));
    cr_assert(best_gives_up(mediation, "late"));
}

Test(example, a_late_order_s_reason_names_the_breakdown)
{
    static const char *const resources[] = {"panel saw",   "router 1",   "edge bander",
                                            "spray booth", "upholstery", "assembly benches",
                                            "packing"};
    set_up(EXAMPLE("furniture-week"), ENOUGH);
    int lines = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(resources); i++) {
        g_autofree char *resource = g_strconcat("resource=", resources[i], NULL);
        g_autoptr(json_t) outcome =
            entente_json("inject", "outages", "outage=B1", resource, "from=2027-03-01 08:00",
                         "to=2027-03-02 12:00", "--what-if", "--brief", "--proposals", "1");
        const json_t *given = json_at(outcome, "proposals.0.relaxations");
        for (size_t k = 0; k < json_array_size(given); k++) {
            const json_t *one = json_array_get(given, k);
            if (!g_str_equal(json_text_at(one, "kind"), "late"))
                continue;
            lines++;
            cr_expect(strstr(json_text_at(one, "text"), "(B1)"), "%s", json_text_at(one, "text"));
        }
    }
    cr_assert_gt(lines, 7);
}
