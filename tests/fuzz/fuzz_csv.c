/* A scenario folder. Form feeds divide the input into its tables, in the order of their ids and
 * with the events last. Whatever loads must also be written, and load again. */
#include <string.h>

#include "common/tables/read/load.h"
#include "common/tables/read/source.h"
#include "common/tables/write/book.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *file = NULL;
    for (int table = 0; table <= ANY_TABLE; table++) {
        const uint8_t *feed = size ? memchr(data, '\f', size) : NULL;
        size_t length = feed ? (size_t)(feed - data) : size;
        g_autofree char *name = g_strconcat(source_table_name(table), ".csv", NULL);
        file = fuzz_file(name, data, length);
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
