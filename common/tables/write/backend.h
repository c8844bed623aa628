/* The two forms that a book can take. Each writes into a scratch folder beside its target. */
#pragma once

#include "common/tables/write/book.h"

struct book_backend {
    void (*sheet)(void *self, const char *name);
    void (*heading)(void *self, const char *text, const char *note); /* the note may be NULL */
    void (*text)(void *self, const char *text);                      /* may be empty */
    void (*number)(void *self, const char *digits);
    void (*date)(void *self, int64_t seconds);
    void (*end_row)(void *self);
    /* Frees itself. Returns NULL, or the reason for its first failure. */
    const char *(*close)(void *self);
};

extern const struct book_backend csv_backend, xlsx_backend;

/* The first writes NAME.csv for each sheet; the second one file, of the given name. */
void *csv_backend_new(const char *folder);
void *xlsx_backend_new(const char *folder, const char *name);

/* book_sheet, with a note on each column where a workbook can show one. `notes` may be NULL. */
void book_sheet_with_notes(struct book *book, const char *name, const char *const *header,
                           const char *const *notes);

/* From then on, closing the book removes the folder's files of tables that it did not write. */
void book_replaces_scenario(struct book *book);
