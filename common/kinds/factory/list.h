/* A factory's rules. */
#pragma once

#include "common/kinds/kind.h"

extern kind_list factory_kinds;
