/* One value, as people type it: for command-line options and forms. */
#pragma once

#include "common/tables/settings.h"

/* For the types that row_number reads, but for COLUMN_CHOICE. Errors are ENTENTE_BAD_INPUT. */
bool parse_value(const struct settings *settings, enum column_type type, const char *text,
                 int64_t *value, GError **error);

/* A due time or a deadline, in which a date alone means what the date_alone setting says. */
bool parse_due(const struct settings *settings, const char *text, int64_t *time, GError **error);
