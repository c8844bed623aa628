/* What frePPLe calls its tables and columns, in its database, its workbooks and its old versions.
 */
#pragma once

#include "common/tables/row.h"

enum model {
    MODEL_PARAMETER,
    MODEL_CALENDAR,
    MODEL_BUCKET,
    MODEL_LOCATION,
    MODEL_CUSTOMER,
    MODEL_SUPPLIER,
    MODEL_ITEM,
    MODEL_BUFFER,
    MODEL_RESOURCE,
    MODEL_SKILL,
    MODEL_RESOURCE_SKILL,
    MODEL_SETUP_MATRIX,
    MODEL_SETUP_RULE,
    MODEL_OPERATION,
    MODEL_SUBOPERATION,
    MODEL_DEPENDENCY,
    MODEL_FLOW, /* an operation material */
    MODEL_LOAD, /* an operation resource */
    MODEL_ITEM_SUPPLIER,
    MODEL_DISTRIBUTION,
    MODEL_DEMAND,
    MODEL_PLAN, /* manufacturing, purchase and distribution orders */
    MODEL_COUNT
};

struct model_spec {
    const char *name, *other_names[3];
    const char *key[7]; /* ended by NULL; a sheet's header must have the first */
    bool may_repeat;    /* only a row with the same reference replaces another */
    bool names_only;    /* nothing is lost with a row that nothing names */
};

const struct model_spec *model_spec(enum model model);

/* The model of a sheet or a table, or -1. */
int model_named(const char *title);

/* The database's name for a column, folded and interned. */
const char *field_named(enum model model, const char *title);

/* Whether a cell is a zero, frePPLe's default, or the database's own bookkeeping. */
bool field_says_nothing(const char *field, const char *text);
