/* A job shop or a project, in every format. What is imported must be a sound scenario. */
#include "common/tables/check/check.h"
#include "common/tables/import/import.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    for (enum instance_format format = 0; format < INSTANCE_FORMATS; format++) {
        g_autoptr(Problems) problems = problems_new();
        g_autoptr(Scenario) scenario =
            import_instance("fuzz", bytes, format, size % 2 ? NULL : "1", 4, problems);
        if (scenario)
            check_scenario(scenario, problems);
        if (!scenario != (problems_errors(problems) > 0))
            g_error("a refusal has no error, or an import is unsound");
    }
    return 0;
}
