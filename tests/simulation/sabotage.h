/* Bugs put in on purpose, to show that the simulation catches them. The linker routes the real
 * code's calls through sabotage.c, so the product has no such switch. */
#pragma once

#include <stdbool.h>

/* False if there is no bug of that name. */
bool sabotage_plant(const char *name);

/* Declares real_NAME, which is the product's function, and faulty_NAME, which gets its calls. */
#define WRAP(name)                                                                                 \
    __typeof__(name) real_##name __asm__("__real_" #name), faulty_##name __asm__("__wrap_" #name)
