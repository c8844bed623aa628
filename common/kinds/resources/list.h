/* The resource manager's rules. An order's Part needs its job, and one that is on offer is given
 * its `struct sourcing`. A material's is given a `struct stock`. */
#pragma once

#include "common/kinds/kind.h"

extern kind_list resources_kinds;
