/* cg_net_audit, for a search that audits many schedules of one network. */
#pragma once

#include "net/calendars.h"

bool net_audit(const struct net_index *index, struct calendars *calendars,
               struct cg_net_schedule *schedule, cg_net_visitor *visit, void *context);
