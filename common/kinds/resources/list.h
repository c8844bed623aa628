/* The resource manager's rules. An order's Part needs its job, and a material's a `struct stock`.
 */
#pragma once

#include "common/kinds/kind.h"

extern kind_list resources_kinds;
