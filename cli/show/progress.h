/* One line on standard error that is drawn again and again, if a person is watching it. */
#pragma once

#include "cli/show/terminal.h"

struct progress {
    struct terminal terminal;
    bool shown;
};

struct progress progress_new(void);

/* `fraction` is from 0 to 1, or negative if it is not known. */
void progress_show(struct progress *progress, double fraction, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Must come before any other output. */
void progress_clear(struct progress *progress);
