/* From a file to UTF-8 text. */
#pragma once

#include "common/tables/problems.h"

/* A file's bytes, up to LIMIT_FILE_BYTES. NULL after adding an error. */
GBytes *file_bytes(const char *path, struct problems *problems);

/* Without a byte-order mark. `encoding` is for text that is not Unicode; if it is NULL, such text
 * is taken as Windows-1252 where that is believable. NULL after adding an error. */
GBytes *decode_text(const char *name, GBytes *bytes, const char *encoding,
                    struct problems *problems);
