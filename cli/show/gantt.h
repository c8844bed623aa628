/* A Gantt chart in characters, which reads with colour or without. */
#pragma once

#include "cli/show/terminal.h"
#include "common/tables/settings.h"

enum gantt_kind { GANTT_SHORT, GANTT_CLOSED, GANTT_OUTAGE, GANTT_WORK, GANTT_CHANGED, GANTT_KINDS };

struct gantt;

/* A chart of the ticks [from, to), whose row names take `name_width` columns. The settings, and
 * all names and labels given later, must outlive it. */
struct gantt *gantt_new(const struct settings *settings, int64_t from, int64_t to, int name_width);
void gantt_free(struct gantt *gantt);
typedef struct gantt Gantt;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Gantt, gantt_free)

/* Shrinks these stretches, in which every row is closed. They too must outlive it. */
void gantt_fold(struct gantt *gantt, const GArray *folds);

/* Begins a row. The bars that follow belong to it, in any order; work that overlaps is stacked. */
void gantt_row(struct gantt *gantt, const char *name);
void gantt_bar(struct gantt *gantt, enum gantt_kind kind, int64_t from, int64_t to,
               const char *label);

/* Returns a bit for each kind that was drawn, for the legend. */
unsigned gantt_print(struct gantt *gantt, const struct terminal *terminal, const char *title);
void gantt_print_legend(const struct terminal *terminal, unsigned drawn, int name_width);
