/* Numbers and names as a reader would say them. */
#pragma once

#include "common/study/study.h"

/* Returned by value, so that `words_amount(x).text` can be an argument of printf. */
typedef struct {
    char text[64];
} Words;

/* "8.448 billion", "12,500", "0.25"; a dash for NAN. */
Words words_amount(double value);

/* A fraction as "95%" or "0.0042%". */
Words words_percent(double fraction);

/* Where a solve stands: "relaxation, gap 0.25%", or the stage alone if the gap is unknown. */
Words words_stage(const char *stage, double gap);

/* "Electricity" or "Gas". */
const char *words_role(Role role);

/* What a row of a table is: "supply" for "supplies". The caller frees it. */
char *words_kind(const char *table);

/* What goes between a number and its unit: " ", or " x " before a unit such as "1000 m3". */
const char *words_before_unit(const char *unit);

/* Makes a user's text safe for its medium. The caller frees the result. */
typedef char *Quoter(const char *text);

/* For a terminal: control characters become "?". */
Quoter words_printable;

/* The same for a part of a table's cell, whose right-to-left letters must not reorder the rest. */
Quoter words_isolated;
