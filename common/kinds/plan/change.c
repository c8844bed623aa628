/* Each activity whose resource or start changes has a price, and more within the firm period. */
#include "common/kinds/say.h"

static void charge(struct compiler *c, cg_time booked_until, int64_t price)
{
    if (!price || booked_until < 0)
        return;
    Entente__Window *same =
        at_price(c, window(c, point_at(c, POINT_AT(EACH_START), 0), 0, booked_until), price)
            ->window;
    same->as_booked = same->stays = true;
}

static void compile_plant(struct compiler *c)
{
    charge(c, CG_NEVER, c->settings->change_cost);
    charge(c, c->settings->now + c->settings->firm - 1, c->settings->firm_cost);
}

const struct kind change_kind = {
    .words = KIND(.name = "change", .per_activity = true, .side_effect = true,
                  .relaxed = "{activity} changes, to {placed} at {start}"),
    .of = PART_OF(PLANT),
    .part = compile_plant,
};
