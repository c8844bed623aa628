/* Order acquisition's rules. */
#pragma once

#include "common/kinds/kind.h"

extern kind_list orders_kinds;
