/* The rules of the plan itself, which the mediator holds. The plant's Part is given the latest end
 * of the orders outside the region, a cg_time. */
#pragma once

#include "common/kinds/kind.h"

extern kind_list plan_kinds;
