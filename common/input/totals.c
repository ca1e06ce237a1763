#include "common/input/totals.h"

#include "common/input/names.h"

#include <math.h>

/* In lower case. */
static const char TOTALS[] =
    "total totals subtotal sum totale totaal totalt totaux summe gesamt "
    "insgesamt zwischensumme gesamtergebnis somme somma soma suma summa razem "
    "celkem összesen yhteensä toplam jumlah tổng σύνολο итого всего сумма "
    "разом усього جمع مجموع المجموع الإجمالي कुल รวม 合计 总计 小计 合計 総計 總計 小計 합계 "
    "총계 ∑ σ";

typedef enum { LABEL_NONE, LABEL_PARTLY, LABEL_WHOLLY } Label;

/* "Total:" and "Grand total" are such a label wholly, and "Total north" partly. */
static Label label_in(const char *cell)
{
    enum { LONGEST_LABEL = 64 };
    if (g_ascii_isdigit(*cell) || strlen(cell) > LONGEST_LABEL)
        return LABEL_NONE;
    g_autofree char *lower = g_utf8_strdown(cell, -1);
    g_auto(GStrv) words = g_strsplit_set(lower, " :()", -1);
    bool total = false;
    bool other = false;
    for (char **word = words; *word; word++) {
        if (names_has_word(TOTALS, *word))
            total = true;
        else
            other |= **word && !names_has_word("grand کل", *word);
    }
    return !total ? LABEL_NONE : other ? LABEL_PARTLY : LABEL_WHOLLY;
}

static double number_at(const Body *body, int row, int column)
{
    g_autofree char *unit = NULL;
    g_autofree char *digits = number_split(grid_cell(body->grid, row, column), &unit);
    Number number =
        number_parse(digits, grid_is_number(body->grid, row, column) ? MARK_POINT : body->mark);
    return number.state == NUMBER_INVALID ? 0 : number.value;
}

/* What a last row holds besides a word such as "Total". */
typedef struct {
    int labels;
    int texts;
    int sums; /* numbers that sum their column, give or take rounding */
    int other_numbers;
    bool incomplete; /* it lacks a cell that a row of data must have */
} LastRow;

static void weigh_number(const Body *body, int last, int column, LastRow *found)
{
    double sum = 0;
    for (int row = body->first_row; row < last; row++)
        sum += number_at(body, row, column);
    if (fabs(number_at(body, last, column) - sum) > 0.01 * fabs(sum))
        found->other_numbers++;
    else
        found->sums += sum != 0;
}

static LastRow weigh_last_row(const Body *body, int last)
{
    LastRow found = {0};
    for (int column = 0; column < body->header->count; column++)
        found.labels += label_in(grid_cell(body->grid, last, column)) == LABEL_WHOLLY;
    for (int column = 0; found.labels > 0 && column < body->header->count; column++) {
        const Field *field = body_field(body, column);
        const char *cell = grid_cell(body->grid, last, column);
        if (!field || label_in(cell) == LABEL_WHOLLY)
            continue;
        if (field_is_blank(NULL, cell))
            found.incomplete |= field->required;
        else if (field_is_numeric(field))
            weigh_number(body, last, column, &found);
        else
            found.texts++;
    }
    return found;
}

/* A site may be called Total, so a row is left out only if nothing in it speaks of data. Returns
 * whether the last row has been judged. */
static bool drop_total(Body *body)
{
    int last = body->end_row - 1;
    LastRow found = last > body->first_row ? weigh_last_row(body, last) : (LastRow){0};
    if (found.sums == 0)
        return false;
    const char *file = body->grid->file;
    int line = grid_row(body->grid, last)->line;
    if (found.incomplete || found.texts + found.other_numbers == 0) {
        faults_warn(body->faults, file, line,
                    "this row is a total of those above it, so it is not read");
        body->end_row--;
    } else if (found.texts > 0) {
        faults_warn(body->faults, file, line,
                    "this row is read as data; if it is a total of those above it, delete it");
    } else {
        faults_add(body->faults, file, line,
                   "only some of this row's numbers are totals of those above it; if it is data, "
                   "move it up, and if it is a total, delete it");
    }
    return true;
}

/* A total that is out of date, or sums some rows only, is known by its label alone. In a table that
 * requires more than an id, its blanks give it away. */
static void doubt_labels(const Body *body, int end_row)
{
    int column = -1;
    for (int i = 0; i < body->header->count; i++) {
        const Field *field = body_field(body, i);
        if (!field || !field->required || field->type != FIELD_TEXT)
            continue;
        if (!g_str_equal(field->name, "id"))
            return;
        column = i;
    }
    for (int row = body->first_row; column >= 0 && row < end_row; row++) {
        const char *id = grid_cell(body->grid, row, column);
        if (label_in(id) != LABEL_NONE)
            faults_warn(body->faults, body->grid->file, grid_row(body->grid, row)->line,
                        "'%s' is read as data; if it is a total of other rows, delete it", id);
    }
}

void totals_find(Body *body)
{
    int end_row = body->end_row;
    doubt_labels(body, drop_total(body) ? end_row - 1 : end_row);
}
