/* Staying within the process's limit of open files, at which libraries abort or spin. */
#pragma once

#include <stdbool.h>

/* Raises the limit as far as the host allows. */
void descriptors_raise_limit(void);

/* Whether so few are left that they are kept for the work in hand. */
bool descriptors_are_scarce(void);
