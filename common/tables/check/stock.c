/* The checks of where material comes from: supplies, sources and the bill of material. */
#include "common/tables/check/bill.h"
#include "common/tables/check/checker.h"

void check_supply(struct checker *checker, const struct row *supply)
{
    bool rushed = row_has(supply, SUPPLIES_RUSH_ARRIVAL),
         priced = row_number(supply, SUPPLIES_RUSH_COST);
    if (!row_number(supply, SUPPLIES_COUNT)) {
        if (priced && !rushed)
            checker_warn(checker, supply, SUPPLIES_RUSH_COST,
                         "has no effect without a rush_arrival");
    } else if (rushed || priced) {
        checker_error(checker, supply, rushed ? SUPPLIES_RUSH_ARRIVAL : SUPPLIES_RUSH_COST,
                      "a stock count cannot be rushed");
    } else if (checker_is_blank(checker, supply, SUPPLIES_ARRIVAL)) {
        checker_error(checker, supply, SUPPLIES_ARRIVAL,
                      "a stock count needs this: it says when the stock was counted");
    }
}

void check_source(struct checker *checker, const struct row *source)
{
    bool made = row_has(source, SOURCES_PRODUCT);
    if (made && row_has(source, SOURCES_LEAD_TIME))
        checker_error(checker, source, SOURCES_LEAD_TIME,
                      "a source has a product to make or a lead_time to buy, not both; give each "
                      "its own row");
    else if (checker_is_blank(checker, source, SOURCES_PRODUCT) &&
             checker_is_blank(checker, source, SOURCES_LEAD_TIME))
        checker_error(checker, source, SOURCES_PRODUCT,
                      "a source needs a product to make, or a lead_time to buy");
    else if (made && row_number(source, SOURCES_COST))
        checker_warn(checker, source, SOURCES_COST,
                     "has no effect on what is made, whose costs are in routings");
}

/* Finished goods are made for stock, so a material that nothing draws is doubted only as a slip. */
void check_made(struct checker *checker, const struct row *row)
{
    int column = row->table == TABLE_ORDERS ? ORDERS_MAKES : SOURCES_MATERIAL;
    const char *name = row_text(row, column);
    if (!name || checker_where(checker, TABLE_MATERIALS, MATERIALS_MATERIAL, name)->len ||
        checker_where(checker, TABLE_SUPPLIES, SUPPLIES_MATERIAL, name)->len ||
        checker_defined(checker, REFERS_TO_PRODUCT, name))
        return;
    struct nearest nearest = checker_nearest(checker, TABLE_MATERIALS, MATERIALS_MATERIAL, name);
    if (checker_is_slip(&nearest))
        checker_warn(checker, row, column, "no step draws %s; did you mean %s?", quote(name).text,
                     quote(nearest.best).text);
}

void check_bill(struct checker *checker)
{
    g_autoptr(GPtrArray) cycle = checker->covered.bill ? NULL : bill_cycle(checker->scenario);
    checker->covered.bill = true;
    if (!cycle)
        return;
    const struct row *maker = cycle->pdata[0];
    g_autofree char *text = bill_cycle_text(cycle);
    checker_error(checker, maker, maker->table == TABLE_ORDERS ? ORDERS_MAKES : SOURCES_PRODUCT,
                  "the bill of material has a cycle: %s", text);
}
