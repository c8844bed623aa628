/* Dispatch lists: for each resource, the work that is left, in the order in which to start it. */
#pragma once

#include "common/model/message.h"
#include "common/tables/scenario.h"

/* `path` is a folder for a CSV file each, or a workbook for a sheet each. */
bool dispatch_write(const char *path, const struct scenario *scenario, const Entente__Plan *plan,
                    GError **error);
