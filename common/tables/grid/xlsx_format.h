/* What a workbook's number formats make of a cell's number. */
#pragma once

#include <stdint.h>

enum number_style {
    STYLE_NUMBER,
    STYLE_ROUNDED,    /* a bare 0 */
    STYLE_IN_SECONDS, /* these four show a unit after the number, as 0.0 "h" does */
    STYLE_IN_MINUTES,
    STYLE_IN_HOURS,
    STYLE_IN_DAYS,
    STYLE_DATE, /* this and the rest count in days */
    STYLE_DATE_AND_CLOCK,
    STYLE_CLOCK, /* perhaps with days, and with no month or year */
    STYLE_ELAPSED,
};

enum number_style style_of_code(const char *text);

/* Of the formats that ECMA-376 numbers, the East Asian and Thai ones included. */
enum number_style style_built_in(uint64_t id);
