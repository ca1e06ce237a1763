/* Dates and times as programs export them. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Of a date such as 3/4/2024. */
typedef enum { ORDER_UNKNOWN, ORDER_DAY_FIRST, ORDER_MONTH_FIRST } DateOrder;

/* What the clock on the wall shows. */
typedef struct {
    int day;    /* see g_date_get_julian */
    int minute; /* up to 24 hours; 0 without a time */
} Timestamp;

/* The order that a text proves its file to have. */
DateOrder timestamp_order(const char *text);

/* Reads 2024-03-31, 2024/03/31, 31.03.2024 or, in a known order, 31/03/2024. A time such as 14:00,
 * 14:00:00 or 2:00 PM may follow a space or a T. What follows the time, such as a zone or the end
 * of an interval, is left aside. */
bool timestamp_parse(const char *text, DateOrder order, Timestamp *stamp);

/* "2024-03-31". The caller frees it. */
char *timestamp_date(int day);
