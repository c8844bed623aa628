#include "tests/cli/show/capture.h"
#include "tests/support/program.h"

Test(terminal, widths_count_columns_in_any_script)
{
    cr_assert_eq(terminal_width("Säge"), 4);
    cr_assert_eq(terminal_width("Sa\u0308ge"), 4);
    cr_assert_eq(terminal_width("旋盤1"), 5);
}

Test(terminal, a_cell_is_padded_or_cut_between_characters)
{
    struct terminal terminal = capture_start(80);
    terminal_cell(&terminal, STYLE_PLAIN, "旋盤", 5);
    terminal_cell(&terminal, STYLE_PLAIN, "旋盤機", 4);
    terminal_cell(&terminal, STYLE_PLAIN, "7", -3);
    cr_assert_str_eq(capture_finish(&terminal), "旋盤 旋…   7");
}

Test(terminal, a_name_cannot_forge_a_line_or_a_colour)
{
    struct terminal terminal = capture_start(80);
    terminal_print(&terminal, STYLE_BAD, "\n%s\n", "O1\033[2J\n");
    cr_assert_str_eq(capture_finish(&terminal), "\nO1\\u001b[2J\\u000a\n");
}

Test(terminal, colour_is_only_for_terminals)
{
    struct terminal terminal = capture_start(80);
    cr_assert_not(terminal_of(terminal.out).colour);
    terminal.colour = true;
    terminal_print(&terminal, STYLE_GOOD, "yes\n");
    cr_assert_str_eq(capture_finish(&terminal), "\033[32myes\033[0m\n");
}

Test(terminal, a_paragraph_breaks_between_words)
{
    struct terminal terminal = capture_start(12);
    terminal.interactive = true;
    terminal_paragraph(&terminal, STYLE_PLAIN, "one two three four", 2);
    cr_assert_str_eq(capture_finish(&terminal), "one two\n  three four\n");
}

Test(main, an_unknown_command_is_bad_usage)
{
    g_autoptr(Outcome) done = outcome_expect(entente("mend"), 2);
    assert_contains(done->err, "no command \"mend\"");
}
