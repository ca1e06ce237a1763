/* An optimisation model as plain data: variables, rows and squares. It names no solver. */
#pragma once

#include <glib.h>
#include <math.h>
#include <stdbool.h>

typedef int Var;
typedef int Row;
enum { NO_VAR = -1 };

typedef struct {
    Var var;
    double coefficient;
} Term;

typedef struct {
    const Term *items;
    int count;
} Terms;

#define TERMS(...)                                                                                 \
    ((Terms){(const Term[]){__VA_ARGS__},                                                          \
             (int)(sizeof((const Term[]){__VA_ARGS__}) / sizeof(Term))})
#define NO_TERMS ((Terms){NULL, 0})

/* result ≥ coefficient · argument² / units, where the argument lies between low · units and
 * high · units. The curve is drawn by tangents, which a solver adds where its solution lies; see
 * square_touch. */
typedef struct {
    Var result;
    Var argument;
    Var units; /* copies that share the argument equally, or an on/off switch; NO_VAR for one */
    double coefficient;
    double low;
    double high;
    bool exact;  /* the result may not lie above the curve either */
    double size; /* the usual reach of an argument whose range says nothing of that; else 0 */
} Square;
enum { SQUARE_PIECES = 64 };

/* Two squares that are one curve, for the two signs of one quantity: their arguments and results
 * are in the same units. It adds nothing to the model, but lets a solver turn the sign cheaply. */
typedef struct {
    int forwards; /* places in the model's squares */
    int backwards;
    Var way; /* the binary that is 1 where only `forwards` has units, and 0 for `backwards` */
} TwoWay;

/* Kinds say how a model is best solved, and never change its meaning; see lp_new_reduced. */
typedef enum {
    VAR_PLAIN,
    VAR_PARAMETER, /* fixed in most solves */
    VAR_DEPENDENT, /* the defining rows determine it from the others */
    VAR_LINKING,   /* it ties hours together, which can usually do without it */
} VarKind;

typedef enum {
    ROW_PLAIN,
    ROW_LAZY,     /* it seldom binds, and the program is bounded without it */
    ROW_DEFINING, /* an equation whose bounds never change; there is one for each dependent variable
                   */
    ROW_BOUNDING, /* one variable and one parameter; the solver finds these itself */
} RowKind;

typedef struct {
    double lower;
    double upper;
    bool integer;
    char *name; /* NULL unless the model keeps names */
    VarKind kind;
} ModelVar;

typedef struct {
    double lower;
    double upper;
    char *name;
    RowKind kind;
} ModelRow;

typedef struct {
    Row row;
    Term term;
} ModelEntry;

typedef struct {
    GArray *vars;     /* ModelVar */
    GArray *rows;     /* ModelRow */
    GArray *entries;  /* ModelEntry; entries for one row and variable add up */
    GArray *squares;  /* Square */
    GArray *two_ways; /* TwoWay */
    char *prefix;     /* put before every new name; NULL if the model keeps no names */
    Var one;
} Model;

/* A model formats names only if it is `named`, so they cost nothing in a solve. */
Model *model_new(bool named);
void model_destroy(Model *model);

/* Sets the text that goes before every later name. */
void model_prefix(Model *model, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Bounds may be ±INFINITY. */
Var model_var(Model *model, double lower, double upper, const char *name, ...) G_GNUC_PRINTF(4, 5);
Var model_integer(Model *model, double lower, double upper, const char *name, ...)
    G_GNUC_PRINTF(4, 5);

/* A variable fixed at 1, for constant terms. */
Var model_one(Model *model);

/* lower ≤ Σ terms ≤ upper. */
Row model_row(Model *model, double lower, double upper, Terms terms, const char *name, ...)
    G_GNUC_PRINTF(5, 6);

/* Adds a term to an existing row. */
void model_add_term(Model *model, Row row, Var var, double coefficient);

void model_add_square(Model *model, Square square);

ModelVar *model_var_at(const Model *model, Var var);
ModelRow *model_row_at(const Model *model, Row row);

/* The nearest argument, for one unit, at which a square has a tangent. Without a size they lie at
 * SQUARE_PIECES + 1 even points. With one they lie as close as the argument is small, so that they
 * miss the curve by 2e-8 of its height, however wide its range. */
double square_touch(const Square *square, double point);

/* The height that a square's tolerances go by. */
double square_height(const Square *square);

/* The arguments (double) of the tangents that stand for a square in a file. With a size they miss
 * it by at most SQUARE_FILE_ERROR of its height, from an eighth of that size up to it. */
GArray *square_file_points(const Square *square);
static const double SQUARE_FILE_ERROR = 1.0 / (16 * SQUARE_PIECES * SQUARE_PIECES);

/* Fills `terms` with the tangent at an argument and returns the row's lower bound. */
double square_tangent(const Square *square, double point, Term terms[3], int *count);

bool squares_any_exact(const GArray *squares);

/* Views a GArray of Term. */
Terms terms_of(const GArray *terms);
void terms_append(GArray *terms, Var var, double coefficient);
double terms_value(Terms terms, const double *values);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Model, model_destroy)
