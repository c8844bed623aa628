#include "cli/show/gantt.h"
#include "cli/show/spans.h"
#include "tests/cli/show/capture.h"
#include "tests/support/program.h"

enum { THURSDAY_7_JANUARY_2027 = 1799280000, HOUR = 3600 };

static const char *drawn(struct gantt *gantt, int columns)
{
    struct terminal terminal = capture_start(columns);
    gantt_print(gantt, &terminal, "Plan");
    return capture_finish(&terminal);
}

Test(gantt, draws_work_changes_and_closed_time_and_stacks_what_overlaps)
{
    struct settings settings = {.now = 1};
    g_autoptr(Gantt) gantt = gantt_new(&settings, 0, 6, 4);
    gantt_row(gantt, "旋盤");
    gantt_bar(gantt, GANTT_CHANGED, 1, 3, "O2");
    gantt_bar(gantt, GANTT_WORK, -5, 2, "O1");
    gantt_bar(gantt, GANTT_CLOSED, 4, 99, "");
    gantt_bar(gantt, GANTT_OUTAGE, 4, 5, "");
    cr_assert_str_eq(drawn(gantt, 39), "  Plan  0                        5\n"
                                       "        ┬────▼───────────────────┬─────\n"
                                       "  旋盤  [O1──────]          ×××××░░░░░\n"
                                       "             [O2######]     ×××××░░░░░\n");
}

Test(gantt, shows_a_name_whole_or_not_at_all)
{
    struct settings settings = {0};
    g_autoptr(Gantt) gantt = gantt_new(&settings, 0, 1000, 4);
    gantt_row(gantt, "Saw");
    gantt_bar(gantt, GANTT_WORK, 0, 40, "O170");
    gantt_bar(gantt, GANTT_CHANGED, 500, 501, "O2");
    const char *chart = drawn(gantt, 109);
    assert_contains(chart, "[──]");
    assert_contains(chart, " #\n");
}

Test(gantt, marks_round_hours_and_midnights_whatever_the_tick)
{
    for (int unit = 1; unit <= HOUR; unit *= 60) {
        struct settings settings = {
            .unit = unit, .has_epoch = true, .epoch = THURSDAY_7_JANUARY_2027 + 10 * HOUR};
        g_autoptr(Gantt) gantt = gantt_new(&settings, 0, 24 * HOUR / unit, 4);
        assert_contains(drawn(gantt, 57), "Thu 12:00   18:00       Fri 8 Jan   06:00\n");
    }
}

Test(gantt, folds_a_night_and_pauses_work_in_it)
{
    struct settings settings = {.unit = HOUR, .has_epoch = true, .epoch = THURSDAY_7_JANUARY_2027};
    g_autoptr(Arena) arena = arena_new();
    GArray *night = spans_new(arena, 12, 35);
    spans_remove(night, 0, 16);
    spans_remove(night, 31, 35);
    g_autoptr(Gantt) gantt = gantt_new(&settings, 12, 35, 4);
    gantt_fold(gantt, night);
    gantt_row(gantt, "Saw");
    gantt_bar(gantt, GANTT_CLOSED, 16, 31, "");
    gantt_bar(gantt, GANTT_WORK, 14, 33, "O1");
    cr_assert_str_eq(drawn(gantt, 43), "  Plan  Thu 12:00   15:00 Fri 8 Jan\n"
                                       "        ┬───────────┬───┄┄┬────────────────\n"
                                       "  Saw           [O1────]░░[O1────]\n");
}
