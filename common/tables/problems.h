/* What is wrong with some input: everything at once, each with its place. */
#pragma once

#include <glib.h>
#include <stdbool.h>

struct row;

struct place {
    const char *file;   /* or NULL */
    unsigned row;       /* from 1, as a spreadsheet counts; or 0 */
    const char *column; /* or NULL */
};

struct problem {
    bool warning;
    struct place place;
    char *message;
};

/* Only the first so many errors, and as many warnings, are kept. The rest are counted. */
enum { PROBLEMS_KEPT = 200 };

struct problems;

struct problems *problems_new(void);
void problems_free(struct problems *problems);
typedef struct problems Problems;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Problems, problems_free)

/* `column` is -1 for the whole row. */
struct place place_of(const struct row *row, int column);

void problems_error(struct problems *problems, struct place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void problems_add(struct problems *problems, bool warning, struct place place, const char *format,
                  va_list arguments) G_GNUC_PRINTF(4, 0);
void problems_warn(struct problems *problems, struct place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* A warning that --strict lets pass. The same constant text is given only once. */
void problems_advise(struct problems *problems, struct place place, const char *advice);

unsigned problems_errors(const struct problems *problems);
unsigned problems_warnings(const struct problems *problems);
unsigned problems_advice(const struct problems *problems); /* those of the warnings */

/* Brings each file's problems together, by row. Files stay in the order of their first. */
void problems_sort(struct problems *problems);

/* Those kept, or NULL past the last. */
const struct problem *problems_get(const struct problems *problems, unsigned index);

/* "orders.csv, row 4, column due: ...", on one line and safe for a terminal. */
char *problem_text(const struct problem *problem);

/* True if there are no errors. Otherwise sets ENTENTE_BAD_INPUT, with a line for each. */
bool problems_pass(const struct problems *problems, GError **error);

/* On standard error. */
void problems_print_warnings(const struct problems *problems);
