/* What the plan alone shows of other owners' rules. With these an agent knows the work that it has
 * promised, and the mediator holds the commitments of an owner that does not answer. */
#pragma once

#include "common/kinds/kind.h"

/* An order's activities; a resource's Part is given its Entente__Downtime. */
extern kind_list booked_work_kinds;
/* In place of the resource manager. */
extern kind_list booked_routing_kinds;
/* For a factory's own repair. */
extern kind_list booked_window_kinds;
/* In place of order acquisition. */
extern kind_list booked_terms_kinds;
