/* A scenario folder. Form feeds divide the input into its tables, each with its name on its
 * first line. Whatever loads must also be written, and load again. */
#include <string.h>

#include "common/tables/read/load.h"
#include "common/tables/read/source.h"
#include "common/tables/read/titles.h"
#include "common/tables/write/book.h"
#include "tests/fuzz/fuzz.h"

static const char *write_table(int table, const uint8_t *data, size_t size)
{
    g_autofree char *name = g_strconcat(source_table_name(table), ".csv", NULL);
    return fuzz_file(name, data, size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *file = NULL;
    for (int table = 0; table <= ANY_TABLE; table++)
        file = write_table(table, data, 0);
    while (size) {
        const uint8_t *feed = memchr(data, '\f', size);
        size_t length = feed ? (size_t)(feed - data) : size;
        const uint8_t *end = memchr(data, '\n', length);
        g_autofree char *title = g_strndup((const char *)data, end ? (size_t)(end - data) : 0);
        if (end && table_titled(title) >= 0)
            write_table(table_titled(title), end + 1, length - (size_t)(end + 1 - data));
        data += length + (feed != NULL);
        size -= length + (feed != NULL);
    }
    g_autofree char *folder = g_path_get_dirname(file);
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Scenario) scenario = scenario_load(folder, TABLES_ALL, NULL, problems);
    if (!scenario || !scenario_write(scenario, folder, WRITE_FOR_PEOPLE, NULL))
        return 0;
    scenario_free(scenario_load(folder, TABLES_ALL, NULL, problems));
    g_autoptr(GError) error = NULL;
    if (!problems_pass(problems, &error))
        g_error("what was written does not load: %s", error->message);
    return 0;
}
