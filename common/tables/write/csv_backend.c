#include <csv.h>
#include <errno.h>
#include <string.h>

#include "common/tables/format.h"
#include "common/tables/grid/csv_grid.h"
#include "common/tables/write/backend.h"

struct csv_writer {
    char *folder;
    FILE *file;
    bool in_row;
    int failure; /* an errno */
};

static void note_failure(struct csv_writer *writer, bool failed)
{
    if (failed && !writer->failure)
        writer->failure = errno ? errno : EIO;
}

static void close_file(struct csv_writer *writer)
{
    if (!writer->file)
        return;
    note_failure(writer, fflush(writer->file) != 0 || ferror(writer->file));
    note_failure(writer, fclose(writer->file) != 0);
    writer->file = NULL;
}

static void begin_sheet(void *self, const char *name)
{
    struct csv_writer *writer = self;
    g_autofree char *path = g_strdup_printf("%s/%s.csv", writer->folder, name);
    close_file(writer);
    writer->file = fopen(path, "we");
    note_failure(writer, !writer->file);
}

/* Semicolons and tabs are quoted too, for the spreadsheets that split on them. */
static void write_plain(void *self, const char *text)
{
    struct csv_writer *writer = self;
    if (!writer->file)
        return;
    if (writer->in_row)
        putc_unlocked(',', writer->file);
    writer->in_row = true;
    if (strpbrk(text, ",;\t\"\r\n"))
        csv_fwrite(writer->file, text, strlen(text));
    else
        fputs_unlocked(text, writer->file);
}

static void write_text(void *self, const char *text)
{
    g_autofree char *guarded = csv_needs_guard(text) ? g_strconcat("'", text, NULL) : NULL;
    write_plain(self, guarded ? guarded : text);
}

static void write_heading(void *self, const char *text, const char *note)
{
    (void)note;
    write_text(self, text);
}

static void write_date(void *self, int64_t seconds)
{
    write_plain(self, format_date(seconds).text);
}

static void end_row(void *self)
{
    struct csv_writer *writer = self;
    if (writer->file)
        putc_unlocked('\n', writer->file);
    writer->in_row = false;
}

static const char *close_writer(void *self)
{
    g_autofree struct csv_writer *writer = self;
    close_file(writer);
    g_free(writer->folder);
    return writer->failure ? g_strerror(writer->failure) : NULL;
}

const struct book_backend csv_backend = {begin_sheet, write_heading, write_text,  write_plain,
                                         write_date,  end_row,       close_writer};

void *csv_backend_new(const char *folder)
{
    struct csv_writer *writer = g_new0(struct csv_writer, 1);
    writer->folder = g_strdup(folder);
    return writer;
}
