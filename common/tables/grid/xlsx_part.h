/* What the workbook reader and the sheet reader share: the archive and its XML parts. */
#pragma once

#include <zip.h>

#include "common/tables/grid/xlsx.h"
#include "common/tables/grid/xlsx_format.h"

struct workbook {
    char *name;
    GBytes *bytes;
    zip_t *zip;
    GHashTable *parts; /* the index of each, plus one, by part_key */
    bool from_1904;
    bool uncalculated; /* it asks to be calculated when it is opened */
    bool by_hand;      /* it is calculated only on request */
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

/* Some programs name parts with backslashes, a leading slash or escapes, and in any letter case. */
char *part_key(const char *name);

/* What a part's relationships lead to: `found` gets each one's id, the end of its type such as
 * "/styles", and its part. For "" they are the archive's own. False after adding an error. */
typedef void link_finder(void *context, const char *id, const char *type, const char *part);
bool xml_read_links(const struct workbook *workbook, const char *part, bool required,
                    link_finder *found, void *context, const struct place *place,
                    struct problems *problems);

const char *xml_attribute(const char **attributes, const char *name);

/* For the elements of a string, which may come in runs: collects the text of each. */
void xml_string_start(struct xml_pass *pass, const char *element);
void xml_string_end(struct xml_pass *pass, const char *element);

/* Turns _x000D_ and its like back into the characters that they stand for. */
void xml_unescape(GString *text);
