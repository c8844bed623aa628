/* An outage closes a resource, or takes some of its units. */
#include "common/kinds/say.h"

static void compile_row(struct compiler *c, const struct row *outage)
{
    struct cg_span span = span_of_row(outage, OUTAGES_FROM, OUTAGES_TO);
    about(row_has(outage, OUTAGES_AMOUNT) ? loss(c, row_number(outage, OUTAGES_AMOUNT), span, 0)
                                          : hours(c, EFFECT(CLOSES), span, 0),
          row_text(outage, OUTAGES_OUTAGE));
}

const struct kind outage_kind = {
    .words =
        KIND(.name = "outage", .clash = "open",
             .broken =
                 "{activity}, on {placed} at {start}, meets closed time[ of its {role} {resource}]",
             .binds = "{resource} is {units} short until {to} ({subject})|"
                      "{activity} waits for its {role}: {resource} is off until {to} ({subject})|"
                      "{resource} is down until {to} ({subject})"),
    .of = PART_OF(RESOURCE),
    .table = TABLE_OUTAGES,
    .column = OUTAGES_RESOURCE,
    .row = compile_row,
};
