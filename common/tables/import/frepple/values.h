/* The values of frePPLe's cells. Each function gives `blank` for a blank cell, for a NULL entry,
 * and after adding an error. */
#pragma once

#include "common/tables/import/frepple/data.h"

double entry_number(struct data *data, struct entry *entry, const char *field, double blank);
double entry_amount(struct data *data, struct entry *entry, const char *field,
                    double blank); /* not negative */
bool entry_flag(struct data *data, struct entry *entry, const char *field, bool blank);

/* In seconds. Only an offset may be negative. */
double entry_duration(struct data *data, struct entry *entry, const char *field, double blank);
int64_t entry_clock(struct data *data, struct entry *entry, const char *field, int64_t blank);

/* In wall-clock seconds since 1970. The last of 2030 is frePPLe's "for ever", and gives INT64_MAX
 * from entry_end, as a blank does. */
int64_t entry_date(struct data *data, struct entry *entry, const char *field, int64_t blank);
int64_t entry_end(struct data *data, struct entry *entry, const char *field);

/* The name that a material or a load shares with its alternatives, or NULL. */
const char *entry_group(struct data *data, struct entry *entry);

/* The row of a parameter, whose field is "value"; or NULL. */
struct entry *data_parameter(struct data *data, const char *name);
