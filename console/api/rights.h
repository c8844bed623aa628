/* What an account may see and change within the routes that its role may call. A false result has
 * replied with the error. */
#pragma once

#include "common/tables/columns.h"
#include "console/http/call.h"

/* Sales may change orders. The floor may report outages and progress in its own factory. */
bool rights_check_submit(struct call *call, const Entente__Submit *submit);

/* Whether the account may report on a resource, or on the work that is planned for a step. Only a
 * floor account may not, when that is another factory's. */
bool rights_check_resource(struct call *call, const char *resource);
bool rights_check_step(struct call *call, const char *order, int64_t step);

/* These leave a floor account its own factory's part. */
void rights_trim_plan(const struct call *call, Entente__Plan *plan);
void rights_trim_plant(const struct call *call, Entente__Plant *plant);
void rights_trim_list(const struct call *call, json_t *list); /* of objects with a "factory" */

/* The same for one table's rows. Only a planner keeps the prices, and sales those of orders. */
bool rights_trim_rows(struct call *call, enum table_id table, Entente__Tables *tables);
