/* A quick lower bound for a network of any size. */
#pragma once

#include "flat/flat.h"

/* No lawful schedule costs less. CG_INFINITE if some job cannot be lawful even alone. */
cg_cost bound_flat(const struct flat *flat);
