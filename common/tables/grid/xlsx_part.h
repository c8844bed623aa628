/* What the workbook reader and the sheet reader share: the archive and its XML parts. */
#pragma once

#include <zip.h>

#include "common/tables/grid/xlsx.h"

/* What a number format makes of a cell's number. */
enum number_style { STYLE_NUMBER, STYLE_DATE, STYLE_DATE_AND_CLOCK, STYLE_CLOCK, STYLE_ELAPSED };

struct workbook {
    char *name;
    GBytes *bytes;
    zip_t *zip;
    bool from_1904;
    GPtrArray *sheet_names, *sheet_parts;
    GStringChunk *string_store;
    GPtrArray *strings; /* the shared ones */
    GByteArray *styles; /* an enum number_style for each cell format */
};

/* One pass over a part. Elements and attributes are named without their namespace prefix. */
struct xml_pass {
    void (*start)(struct xml_pass *pass, const char *element, const char **attributes);
    void (*end)(struct xml_pass *pass, const char *element); /* may be NULL */
    void *context;
    GString *text; /* while `collecting`, character data is added to this */
    bool collecting;
    bool stopped;      /* set by a handler that has seen enough */
    const char *fault; /* set by a handler that has seen something wrong */
    int phonetic;      /* the depth in guides to pronunciation, which are not part of the text */
};

/* False after adding an error, at `place`. */
bool xml_read_part(const struct workbook *workbook, const char *part, struct xml_pass *pass,
                   const struct place *place, struct problems *problems);

const char *xml_attribute(const char **attributes, const char *name);

/* For the elements of a string, which may come in runs: collects the text of each. */
void xml_string_start(struct xml_pass *pass, const char *element);
void xml_string_end(struct xml_pass *pass, const char *element);

/* Turns _x000D_ and its like back into the characters that they stand for. */
void xml_unescape(GString *text);
