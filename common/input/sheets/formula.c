#include "common/input/sheets/formula.h"

#include "common/input/arithmetic.h"
#include "common/input/input_limits.h"
#include "common/input/number.h"

#include <math.h>

typedef struct {
    const Grid *grid;
    double largest;  /* of the formula's operands */
    long cells_left; /* that all sums together may still visit */
} Sheet;

static bool take_reference(Arithmetic *reader, GridPlace *place)
{
    const char *end = grid_place_parse(reader->next, place);
    reader->next = end ? end : reader->next;
    return end && *end != '(' && *end != '!';
}

static double value_at(Sheet *sheet, int row, int column)
{
    const char *cell = grid_cell(sheet->grid, row, column);
    g_autofree char *unit = NULL;
    g_autofree char *digits = number_split(*cell ? cell : "0", &unit);
    Number number = number_parse(digits, MARK_POINT);
    sheet->largest = fmax(sheet->largest, fabs(number.value));
    return number.state == NUMBER_VALID ? number.value : NAN;
}

static double sum_of(Sheet *sheet, GridPlace first, GridPlace last)
{
    const Grid *grid = sheet->grid;
    double sum = 0;
    for (int row = grid_row_from(grid, first.line);
         row < (int)grid->rows->len && grid_row(grid, row)->line <= last.line; row++) {
        sheet->cells_left -= 1 + MAX(last.column - first.column, 0);
        if (sheet->cells_left < 0)
            return NAN;
        for (int column = first.column; column <= last.column; column++)
            sum += value_at(sheet, row, column);
    }
    return sum;
}

static Operand take_operand(Arithmetic *reader)
{
    GridPlace first = {0};
    bool sums = arithmetic_skip(reader, "SUM(");
    bool known = take_reference(reader, &first);
    GridPlace last = first;
    if (sums)
        known = known && arithmetic_skip(reader, ":") && take_reference(reader, &last) &&
                arithmetic_skip(reader, ")");
    reader->failed |= !known;
    return (Operand){known ? sum_of(reader->data, first, last) : NAN, false};
}

bool formulas_are_stale(const GArray *formulas, const Grid *grid, bool vouched)
{
    Sheet sheet = {grid, 0, MOST_CELLS};
    for (guint i = 0; i < formulas->len; i++) {
        sheet.largest = 0;
        Arithmetic reader = {g_array_index(formulas, Formula, i).text, take_operand, &sheet, 0,
                             false};
        double value = arithmetic_evaluate(&reader).value;
        bool known = !reader.failed && !*reader.next && isfinite(value);
        /* A spreadsheet rounds what is left of a cancellation to 0. */
        if (known ? fabs(value) > 1e-12 * sheet.largest : !vouched)
            return true;
    }
    return false;
}
