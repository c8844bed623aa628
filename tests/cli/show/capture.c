#include "tests/cli/show/capture.h"

#include <stdlib.h>

static char *text;
static size_t length;

struct terminal capture_start(int columns)
{
    return (struct terminal){.out = open_memstream(&text, &length), .columns = columns};
}

const char *capture_finish(const struct terminal *terminal)
{
    fclose(terminal->out);
    const char *kept = g_intern_string(text);
    free(text);
    return kept;
}
