#include "tests/support/fixture.h"

Test(settings, keep_their_values_to_the_last_place)
{
    g_autoptr(Scenario) scenario = load_sound(
        fixture("settings", "key,value\nunit,second\nepoch,2 Jan 1970 01:02:03\nnow,9999999999\n"
                            "rate_per,1h\nmakespan_cost,999999999.9999\ndate_order,MDY\n"));
    const struct settings *settings = &scenario->settings;
    cr_expect_eq(settings->unit, 1);
    cr_expect_eq(settings->epoch, 86400 + 3723);
    cr_expect_eq(settings->now, LIMIT_TICKS - 1);
    cr_expect_eq(settings->rate_per, 3600);
    cr_expect_eq(settings->makespan_cost, LIMIT_DECIMAL - 1);
    cr_expect_eq(settings->date_order, DATE_ORDER_MDY);
}
