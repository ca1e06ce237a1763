#include "library/studies/days/timestamp.h"

enum { MONTHS = 12, MINUTES_A_DAY = 24 * 60, CENTURY_PIVOT = 69 };

typedef struct {
    int value;
    int digits;
} Digits;

static Digits read_digits(const char **text)
{
    Digits read = {0};
    for (; g_ascii_isdigit(**text) && read.digits < 4; (*text)++, read.digits++)
        read.value = 10 * read.value + g_ascii_digit_value(**text);
    return read;
}

/* Returns the mark between the three numbers, or 0 if the text starts with no date. */
static char read_date(const char **text, Digits parts[3])
{
    char mark = 0;
    for (int i = 0; i < 3; i++) {
        parts[i] = read_digits(text);
        if (i == 0)
            mark = **text;
        if (parts[i].digits == 0 || !mark || !strchr("-/.", mark) || (i < 2 && *(*text)++ != mark))
            return 0;
    }
    /* Spreadsheets shorten the year, and put it last. */
    if (parts[0].digits <= 2 && parts[2].digits == 2 && mark != '-')
        parts[2] = (Digits){parts[2].value + (parts[2].value < CENTURY_PIVOT ? 2000 : 1900), 4};
    if (parts[0].digits != 4 && parts[2].digits != 4)
        return 0;
    return mark;
}

DateOrder timestamp_order(const char *text)
{
    Digits parts[3];
    char mark = read_date(&text, parts);
    if (!mark || parts[0].digits == 4)
        return ORDER_UNKNOWN;
    if (mark == '.' || parts[0].value > MONTHS)
        return ORDER_DAY_FIRST;
    return parts[1].value > MONTHS ? ORDER_MONTH_FIRST : ORDER_UNKNOWN;
}

/* -1 if it is no time. */
static int read_time(const char *text)
{
    Digits hour = read_digits(&text);
    if (hour.digits == 0 || *text++ != ':')
        return -1;
    Digits minute = read_digits(&text);
    text += strspn(text, ":.0123456789");
    text += strspn(text, " ");
    bool after_noon = g_ascii_strncasecmp(text, "PM", 2) == 0;
    if (after_noon || g_ascii_strncasecmp(text, "AM", 2) == 0)
        hour.value = hour.value % 12 + (after_noon ? 12 : 0);
    int minutes = 60 * hour.value + minute.value;
    return minute.digits == 2 && minute.value < 60 && minutes <= MINUTES_A_DAY ? minutes : -1;
}

bool timestamp_parse(const char *text, DateOrder order, Timestamp *stamp)
{
    Digits parts[3];
    if (!read_date(&text, parts) || (parts[0].digits < 4 && order == ORDER_UNKNOWN))
        return false;
    bool year_first = parts[0].digits == 4;
    int year = parts[year_first ? 0 : 2].value;
    int month = parts[year_first || order == ORDER_DAY_FIRST].value;
    int day = parts[year_first ? 2 : order == ORDER_MONTH_FIRST].value;
    if (day > 31 || month > MONTHS ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
        return false;
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
    stamp->day = (int)g_date_get_julian(&date);
    stamp->minute = *text ? read_time(text + strspn(text, "T ")) : 0;
    return stamp->minute >= 0;
}

char *timestamp_date(int day)
{
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_julian(&date, (guint32)day);
    return g_strdup_printf("%04d-%02d-%02d", g_date_get_year(&date), g_date_get_month(&date),
                           g_date_get_day(&date));
}
