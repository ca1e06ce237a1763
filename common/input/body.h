/* The rows below a table's header, each read into a struct. */
#pragma once

#include "common/input/header.h"

typedef struct {
    const Grid *grid;
    const Header *header;
    const GPtrArray *fields; /* const Field * */
    Notation *notation;
    Faults *faults;
    int first_row;
    int end_row;
    DecimalMark mark;
    int usual_width; /* the fewest cells of a row that is not shorter than the header */
} Body;

Body body_of(const Grid *grid, const Header *header, const GPtrArray *fields, Notation *notation,
             Faults *faults);

/* The field that a column holds, or NULL. */
const Field *body_field(const Body *body, int column);

/* Fills every field of `target`, whose origin is set. A required text is never left NULL. */
void body_read_row(const Body *body, int row, Origin *target);

/* Reads a row's other numbers again after its capacity has changed, as they may be in terms of it.
 */
void body_follow_capacity(const Body *body, int row, Origin *target);
