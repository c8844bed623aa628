#include "common/tables/grid/decode.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/tables/limits.h"
#include "common/tables/near.h"

/* Returns 0 or an errno. A pipe does not tell its size, so this does not rely on it. */
static int read_all(int file, GString *data)
{
    struct stat status;
    if (fstat(file, &status) != 0)
        return errno;
    if (status.st_size > LIMIT_FILE_BYTES)
        return EFBIG;
    for (size_t room = (size_t)status.st_size + 1; data->len <= LIMIT_FILE_BYTES; room = 1 << 16) {
        size_t before = data->len;
        g_string_set_size(data, before + room);
        ssize_t count = read(file, data->str + before, room);
        g_string_truncate(data, before + (size_t)MAX(count, 0));
        if (count == 0 || (count < 0 && errno != EINTR))
            return count ? errno : 0;
    }
    return EFBIG;
}

GBytes *file_bytes(const char *path, struct problems *problems)
{
    g_autoptr(GString) data = g_string_new(NULL);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    int failure = file < 0 ? errno : read_all(file, data);
    if (file >= 0)
        close(file);
    if (!failure)
        return g_string_free_to_bytes(g_steal_pointer(&data));
    problems_error(problems, (struct place){.file = path}, "%s",
                   failure == EFBIG ? "is larger than the limit of 1 GiB" : g_strerror(failure));
    return NULL;
}

struct text {
    const char *data;
    size_t size;
};

static bool skip_prefix(struct text *text, const char *prefix, size_t size)
{
    if (text->size < size || memcmp(text->data, prefix, size) != 0)
        return false;
    *text = (struct text){text->data + size, text->size - size};
    return true;
}

/* By the byte-order mark, which is skipped, or by the zero halves of UTF-16's first letters. */
static const char *marked_encoding(struct text *text)
{
    static const struct {
        const char *mark, *encoding;
        size_t size;
    } marks[] = {{"\xEF\xBB\xBF", "UTF-8", 3},
                 {"\xFF\xFE\0\0", "UTF-32LE", 4},
                 {"\0\0\xFE\xFF", "UTF-32BE", 4},
                 {"\xFF\xFE", "UTF-16LE", 2},
                 {"\xFE\xFF", "UTF-16BE", 2}};
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
        if (skip_prefix(text, marks[i].mark, marks[i].size))
            return marks[i].encoding;
    size_t zeros[2] = {0}, sample = MIN(text->size, 200);
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += !text->data[i];
    if (zeros[0] > sample / 4 && zeros[1] < sample / 8)
        return "UTF-16BE";
    return zeros[1] > sample / 4 && zeros[0] < sample / 8 ? "UTF-16LE" : NULL;
}

/* The offset of the first byte that is not UTF-8, or the size. NUL is left to the cells. */
static size_t utf8_length(struct text text)
{
    const char *at = text.data, *end = at + text.size;
    while (at < end && !g_utf8_validate_len(at, (size_t)(end - at), &at) && !*at)
        at++;
    return (size_t)(at - text.data);
}

/* Western languages scatter their accents among plain letters. Long runs of other bytes are another
 * script, and a whole UTF-8 character shows a file of mixed encodings. */
static bool looks_western(struct text text)
{
    int run = 0;
    for (size_t i = 0; i < text.size; i++) {
        unsigned char byte = (unsigned char)text.data[i];
        run = byte < 0x80 || byte == 0xA0 ? 0 : run + 1;
        bool lead = byte == 0xC2 || byte == 0xC3 || byte >= 0xE0;
        gssize left = (gssize)(text.size - i);
        if (run > 3 || (lead && g_unichar_validate(g_utf8_get_char_validated(text.data + i, left))))
            return false;
    }
    return true;
}

static unsigned line_at(struct text text, size_t offset)
{
    unsigned line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text.data[i] == '\n';
    return line;
}

static bool is_not_text(struct text text)
{
    return skip_prefix(&text, "PK\3\4", 4) || skip_prefix(&text, "\xD0\xCF\x11\xE0", 4) ||
           skip_prefix(&text, "\x1F\x8B", 2) || skip_prefix(&text, "%PDF-", 5);
}

GBytes *decode_text(const char *name, GBytes *bytes, const char *encoding,
                    struct problems *problems)
{
    struct place place = {.file = name};
    struct text text;
    text.data = g_bytes_get_data(bytes, &text.size);
    size_t whole = text.size;
    if (!whole)
        return g_bytes_ref(bytes);
    if (is_not_text(text)) {
        problems_error(problems, place, "is a workbook, an archive or a PDF file, not text");
        return NULL;
    }
    const char *marked = marked_encoding(&text);
    if (!marked || strcmp(marked, "UTF-8") == 0) {
        size_t valid = utf8_length(text);
        if (valid == text.size)
            return g_bytes_new_from_bytes(bytes, whole - text.size, text.size);
        place.row = line_at(text, valid);
    }
    const char *from = marked ? marked : encoding;
    gsize size;
    char *converted = from || looks_western(text)
                          ? g_convert(text.data, (gssize)text.size, "UTF-8",
                                      from ? from : "WINDOWS-1252", NULL, &size, NULL)
                          : NULL;
    if (converted && utf8_length((struct text){converted, size}) < size)
        g_clear_pointer(&converted, g_free);
    if (converted && !from)
        problems_warn(problems, place,
                      "is not UTF-8 and was read as Windows-1252; the encoding setting names "
                      "another");
    else if (!converted && from)
        problems_error(problems, place, "is not valid text in the encoding %s", quote(from).text);
    else if (!converted)
        problems_error(problems, place,
                       "is neither UTF-8 nor Windows-1252: save it as UTF-8, or set encoding in "
                       "settings, for instance to windows-1251 or shift_jis");
    return converted ? g_bytes_new_take(converted, size) : NULL;
}
