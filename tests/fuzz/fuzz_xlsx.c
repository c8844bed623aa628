/* A workbook. An input that is not a zip archive is made into one, since a fuzzer cannot guess
 * checksums: form feeds divide it into a sheet, shared strings, styles and the workbook's index. */
#include <string.h>
#include <zip.h>

#include "common/tables/import/frepple/frepple.h"
#include "common/tables/read/source.h"
#include "tests/fuzz/fuzz.h"

static void add(zip_t *zip, const char *name, const void *data, size_t size)
{
    zip_int64_t index = zip_file_add(zip, name, zip_source_buffer(zip, data, size, 0), 0);
    zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
}

static GBytes *pack(const uint8_t *data, size_t size)
{
    static const char *const parts[] = {"xl/sheet.xml", "xl/strings.xml", "xl/styles.xml",
                                        "xl/workbook.xml"};
    static const char links[] = "<r><Relationship Id='1' Type='/worksheet' Target='sheet.xml'/>"
                                "<Relationship Id='2' Type='/sharedStrings' Target='strings.xml'/>"
                                "<Relationship Id='3' Type='/styles' Target='styles.xml'/></r>";
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    zip_source_keep(memory);
    add(zip, "_rels/.rels", "<r/>", 4);
    add(zip, "xl/_rels/workbook.xml.rels", links, strlen(links));
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        const uint8_t *feed = size ? memchr(data, '\f', size) : NULL;
        size_t length = feed ? (size_t)(feed - data) : size;
        add(zip, parts[i], data, length);
        data += length + (feed != NULL);
        size -= length + (feed != NULL);
    }
    zip_close(zip);
    zip_stat_t status;
    zip_source_stat(memory, &status);
    void *packed = g_malloc(status.size);
    zip_source_open(memory);
    zip_source_read(memory, packed, status.size);
    zip_source_close(memory);
    zip_source_free(memory);
    return g_bytes_new_take(packed, status.size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = size && *data == 'P' ? g_bytes_new(data, size) : pack(data, size);
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Source) source = source_of_workbook("fuzz.xlsx", bytes, problems);
    if (source)
        scenario_free(source_load(source, TABLES_ALL, NULL, problems));
    g_autoptr(GArray) omissions = g_array_new(FALSE, FALSE, sizeof(struct omission));
    scenario_free(import_frepple("fuzz.xlsx", bytes, 0, omissions, problems));
    return 0;
}
