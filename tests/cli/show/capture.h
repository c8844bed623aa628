/* A terminal that writes to memory. */
#pragma once

#include "cli/show/terminal.h"

struct terminal capture_start(int columns);

/* All that was printed. It lasts as long as the test. */
const char *capture_finish(const struct terminal *terminal);
