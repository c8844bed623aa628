/* Carrying work from one factory to another takes time and money. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *lane)
{
    at_price(c,
             link_between(c, row_text(lane, LANES_FROM), row_text(lane, LANES_TO),
                          row_number(lane, LANES_TIME)),
             row_number(lane, LANES_COST));
}

static void touch(const struct scenario *scenario G_GNUC_UNUSED, const struct row *row,
                  struct touched *touched)
{
    if (row->table == TABLE_LANES)
        g_ptr_array_add(touched->lanes, row_copy(row));
}

const struct kind lane_kind = {
    .words = KIND(.name = "lane", .relaxation = "transport", .per_activity = true,
                  .side_effect = true, .relaxed = "{order} is carried from {other_site} to {site}",
                  .because = "{activity} is done on {placed}"),
    .of = PART_OF(PLANT),
    .table = TABLE_LANES,
    .row = compile_row,
    .touch = touch,
    .standing = true,
};
