/* Bugs that the linker plants in the product, to show that the checks would see them. */
#pragma once

#include <stdbool.h>

/* False if there is no such bug. */
bool bug_plant(const char *name);
