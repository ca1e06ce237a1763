/* The rows below a table's header, each read into a struct. */
#pragma once

#include "common/input/header.h"

typedef struct {
    const Grid *grid;
    const Header *header;
    const GPtrArray *fields; /* const Field * */
    Faults *faults;
    int first_row;
    int end_row;
    DecimalMark mark;
    int usual_width; /* the fewest cells of a row that is not shorter than the header */
} Body;

Body body_of(const Grid *grid, const Header *header, const GPtrArray *fields, Faults *faults);

/* Fills every field of `target`, whose origin is set. A required text is never left NULL. */
void body_read_row(const Body *body, int row, Origin *target);
