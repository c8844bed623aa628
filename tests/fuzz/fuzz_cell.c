/* One typed value, in every type. Whatever is read must be read the same from its canonical form.
 */
#include "common/tables/cells/parse.h"
#include "common/tables/format.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct settings settings = {.unit = 60, .has_epoch = true, .epoch = 1799020800};
    g_autofree char *text = g_strndup(size ? (const char *)data : "", size);
    for (enum column_type type = COLUMN_WHOLE; type <= COLUMN_DATE; type++) {
        int64_t value, again;
        if (type == COLUMN_CHOICE || !parse_value(&settings, type, text, &value, NULL))
            continue;
        struct formatted canonical = type == COLUMN_TIME
                                         ? format_time_iso(&settings, value)
                                         : format_number(&(struct column){.type = type}, value);
        if (!parse_value(&settings, type, canonical.text, &again, NULL) || again != value)
            g_error("%s does not read back as a %s", canonical.text, column_type_name(type));
    }
    return 0;
}
