/* Dispatch lists: for each machine, person and tool, the work that is left, in order of start. */
#pragma once

#include "common/model/message.h"
#include "common/tables/scenario.h"

/* `path` is a folder for a CSV file each, or a workbook for a sheet each. */
bool dispatch_write(const char *path, const struct scenario *scenario, const Entente__Plan *plan,
                    GError **error);
