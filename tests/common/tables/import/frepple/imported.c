#include "tests/common/tables/import/frepple/imported.h"

#include "common/tables/import/frepple/frepple.h"
#include "common/tables/write/book.h"
#include "tests/support/frepple_lines.h"

struct imported import_bytes(GBytes *bytes)
{
    static struct scenario *last;
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GArray) omissions = g_array_new(FALSE, FALSE, sizeof(struct omission));
    g_autoptr(GString) lines = g_string_new("\n");
    scenario_free(last);
    last = import_frepple("plant", bytes, 1799020800, omissions, problems);
    for (unsigned i = 0; i < omissions->len; i++) {
        struct omission omission = g_array_index(omissions, struct omission, i);
        g_string_append_printf(lines, "%u %s: %s\n", omission.count, omission.what,
                               omission.effect);
    }
    struct imported imported = {last, last ? state_of(last) : "", name_intern(lines->str),
                                name_intern(problem_lines(problems))};
    if (last) {
        cr_assert(scenario_write(last, scratch_path("again"), WRITE_TICKS, NULL));
        cr_assert_str_eq(state_at(scratch_path("again")), imported.state);
    }
    return imported;
}

struct imported import_lines(const char *lines)
{
    g_autoptr(GBytes) bytes = frepple_from_lines(lines);
    return import_bytes(bytes);
}

struct imported import_sound(const char *lines)
{
    struct imported imported = import_lines(lines);
    cr_assert_str_empty(imported.problems);
    return imported;
}
