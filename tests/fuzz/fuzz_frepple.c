/* frePPLe's data: a fixture or a workbook as it is, and also as the lines of frepple_lines.h, in
 * which a fuzzer's edits stay whole. What is imported must be written, and load again. */
#include "common/tables/import/frepple/frepple.h"
#include "common/tables/read/load.h"
#include "common/tables/write/book.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/frepple_lines.h"

static void import(GBytes *bytes)
{
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GArray) omissions = g_array_new(FALSE, FALSE, sizeof(struct omission));
    g_autoptr(Scenario) scenario = import_frepple("fuzz", bytes, 1799020800, omissions, problems);
    if (!scenario != (problems_errors(problems) > 0))
        g_error("a refusal has no error, or an import has one");
    if (!scenario)
        return;
    g_autofree char *folder = g_path_get_dirname(fuzz_file("orders.csv", (const uint8_t *)"", 0));
    g_autoptr(GError) error = NULL;
    if (scenario_write(scenario, folder, WRITE_TICKS, NULL))
        scenario_free(scenario_load(folder, TABLES_ALL, NULL, problems));
    if (!problems_pass(problems, &error))
        g_error("what was imported does not load: %s", error->message);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *lines = g_strndup((const char *)data, size);
    g_autoptr(GBytes) plain = g_bytes_new(data, size),
                      spelled = frepple_from_lines(size ? lines : "");
    import(plain);
    import(spelled);
    return 0;
}
