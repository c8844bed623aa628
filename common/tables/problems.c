#include "common/tables/problems.h"

#include <errno.h>
#include <stdio.h>

#include "common/base/error.h"
#include "common/base/text.h"
#include "common/tables/row.h"

struct problems {
    GPtrArray *kept, *advice;
    unsigned errors, warnings;
};

static void problem_free(void *data)
{
    struct problem *problem = data;
    g_free((char *)problem->place.file);
    g_free((char *)problem->place.column);
    g_free(problem->message);
    g_free(problem);
}

struct problems *problems_new(void)
{
    struct problems *problems = g_new0(struct problems, 1);
    problems->kept = g_ptr_array_new_with_free_func(problem_free);
    problems->advice = g_ptr_array_new();
    return problems;
}

void problems_free(struct problems *problems)
{
    if (!problems)
        return;
    g_ptr_array_unref(problems->kept);
    g_ptr_array_unref(problems->advice);
    g_free(problems);
}

struct place place_of(const struct row *row, int column)
{
    return (struct place){row->source, row->line,
                          column < 0 ? NULL : table_spec(row->table)->columns[column].name};
}

static char *valid_copy(const char *text)
{
    return text ? g_utf8_make_valid(text, -1) : NULL;
}

void problems_add(struct problems *problems, bool warning, struct place place, const char *format,
                  va_list arguments)
{
    unsigned *count = warning ? &problems->warnings : &problems->errors;
    if (++*count > PROBLEMS_KEPT)
        return;
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    struct problem *problem = g_new(struct problem, 1);
    *problem = (struct problem){warning,
                                {valid_copy(place.file), place.row, valid_copy(place.column)},
                                valid_copy(message)};
    g_ptr_array_add(problems->kept, problem);
}

void problems_error(struct problems *problems, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    problems_add(problems, false, place, format, arguments);
    va_end(arguments);
}

void problems_warn(struct problems *problems, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    problems_add(problems, true, place, format, arguments);
    va_end(arguments);
}

void problems_advise(struct problems *problems, struct place place, const char *advice)
{
    if (g_ptr_array_find(problems->advice, advice, NULL))
        return;
    g_ptr_array_add(problems->advice, (char *)advice);
    problems_warn(problems, place, "%s", advice);
}

unsigned problems_advice(const struct problems *problems)
{
    return problems->advice->len;
}

unsigned problems_errors(const struct problems *problems)
{
    return problems->errors;
}

unsigned problems_warnings(const struct problems *problems)
{
    return problems->warnings;
}

static int by_place(gconstpointer a, gconstpointer b, gpointer ranks)
{
    const struct place *x = &(*(struct problem *const *)a)->place,
                       *y = &(*(struct problem *const *)b)->place;
    int files = GPOINTER_TO_INT(g_hash_table_lookup(ranks, x->file ? x->file : "")) -
                GPOINTER_TO_INT(g_hash_table_lookup(ranks, y->file ? y->file : ""));
    return files ? files : (x->row > y->row) - (x->row < y->row);
}

void problems_sort(struct problems *problems)
{
    g_autoptr(GHashTable) ranks = g_hash_table_new(g_str_hash, g_str_equal);
    for (unsigned i = problems->kept->len; i-- > 0;) {
        const char *file = problems_get(problems, i)->place.file;
        g_hash_table_insert(ranks, (char *)(file ? file : ""), GUINT_TO_POINTER(i));
    }
    g_ptr_array_sort_with_data(problems->kept, by_place, ranks);
}

const struct problem *problems_get(const struct problems *problems, unsigned index)
{
    return index < problems->kept->len ? problems->kept->pdata[index] : NULL;
}

char *problem_text(const struct problem *problem)
{
    const struct place *place = &problem->place;
    g_autoptr(GString) text = g_string_new(place->file);
    if (place->row)
        g_string_append_printf(text, "%srow %u", text->len ? ", " : "", place->row);
    if (place->column)
        g_string_append_printf(text, "%scolumn %s", text->len ? ", " : "", place->column);
    g_string_append_printf(text, "%s%s", text->len ? ": " : "", problem->message);
    return text_for_terminal(text->str);
}

bool problems_pass(const struct problems *problems, GError **error)
{
    if (!problems->errors)
        return true;
    g_autoptr(GString) lines = g_string_new(NULL);
    const struct problem *problem;
    for (unsigned i = 0; (problem = problems_get(problems, i)); i++) {
        if (problem->warning)
            continue;
        g_autofree char *text = problem_text(problem);
        g_string_append_printf(lines, "%s%s", lines->len ? "\n" : "", text);
    }
    if (problems->errors > PROBLEMS_KEPT)
        g_string_append_printf(lines, "\nand %u more errors", problems->errors - PROBLEMS_KEPT);
    g_set_error_literal(error, ENTENTE_ERROR, ENTENTE_BAD_INPUT, lines->str);
    return false;
}

void problems_print_warnings(const struct problems *problems)
{
    const struct problem *problem;
    for (unsigned i = 0; (problem = problems_get(problems, i)); i++) {
        if (!problem->warning)
            continue;
        g_autofree char *text = problem_text(problem);
        fprintf(stderr, "%s: warning: %s\n", program_invocation_short_name, text);
    }
    if (problems->warnings > PROBLEMS_KEPT)
        fprintf(stderr, "%s: and %u more warnings\n", program_invocation_short_name,
                problems->warnings - PROBLEMS_KEPT);
}
