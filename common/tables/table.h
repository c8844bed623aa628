/* The rows of one table, in the order in which they came, and found by key in any spelling. */
#pragma once

#include "common/tables/row.h"

struct table;

struct table *table_new(enum table_id id);
void table_free(struct table *table);

unsigned table_size(const struct table *table);
struct row *table_row(const struct table *table, unsigned index);

/* Rows may not be added or removed inside the loop. */
#define TABLE_FOREACH(item, table)                                                                 \
    for (struct row *const *item##_at = table_rows(table), *(item); ((item) = *item##_at);         \
         item##_at++)

/* Ended by NULL; good until a row is added or removed. */
struct row *const *table_rows(const struct table *table);

/* The row with the same key as `key`, or NULL. The names given to the other two need not be
 * interned: table_get is for a key of one name, table_get_step for the plan (order, step, NULL),
 * routings (product, step, resource), materials (product, step, material) and assignments (order,
 * step, role). */
struct row *table_find(const struct table *table, const struct row *key);
struct row *table_get(const struct table *table, const char *name);
struct row *table_get_step(const struct table *table, const char *name, int64_t step,
                           const char *third);

/* The rows that have `name` in a column of names, in the table's order: a resource's outages, a
 * material's supplies. Never NULL; good until a row is put or removed. The first call for a column
 * builds an index, which is then kept up to date; so it counts as a change to the table where
 * threads are concerned. */
const GPtrArray *table_where(const struct table *table, int column, const char *name);

/* Likewise for the first column: a product's routings, an order's plan, a calendar's shifts. */
const GPtrArray *table_group(const struct table *table, const char *name);

/* Takes the row. If one with its key is there, that one gets its cells and keeps its address and
 * place. Returns the row that is now in the table. */
struct row *table_put(struct table *table, struct row *row);

/* These free the rows. Each takes time in proportion to the table's size. */
void table_remove(struct table *table, struct row *row);
void table_remove_if(struct table *table, bool (*unwanted)(const struct row *row, void *context),
                     void *context);

/* Takes a row out, unfreed; and puts it back where it was. */
void table_steal(struct table *table, struct row *row);
void table_restore(struct table *table, struct row *row);
