/* The rows are A·x − s = 0, so that rows and columns alike are variables with bounds. Each step
 * solves the regularised augmented system
 *
 *     [ −H   Aᵀ ] [dx]
 *     [  A   G  ] [dy].
 */
#include "common/solver/interior/interior.h"

#include "common/solver/interior/kkt.h"

#include <float.h>
#include <stdlib.h>

enum { MOST_STEPS = 300, SCALING_PASSES = 6 };
/* It ends after so many steps without progress, before and after it has a point of use. */
enum { MOST_VAIN_STEPS = 40, LAST_VAIN_STEPS = 8 };
/* It aims for the first relative error, and is of use up to the second. */
static const double AIMED_ERROR = 1e-9;
static const double USEFUL_ERROR = 1e-5;
/* Of the way to the nearest bound. */
static const double STEP_SHARE = 0.995;
/* What is added to H and G. It grows tenfold whenever it is too little to keep the factors sound.
 */
static const double FIRST_REGULARISATION = 1e-9;

typedef struct {
    double lower;
    double upper;
    double cost;
    double scale; /* Clp's value over this one */
    double value;
    double step;
    double residual;  /* of its dual equation */
    double curvature; /* its entry of H */
    double force;     /* its right-hand side */
} Variable;

/* A finite bound: sign · (value − bound) = slack ≥ 0. */
typedef struct {
    int variable;
    double sign;
    double bound;
    double slack;
    double dual;
    double target; /* for the change in slack · dual */
    double slack_step;
    double dual_step;
} Side;

typedef struct {
    int columns;
    int size;            /* columns and rows */
    Variable *variables; /* the columns, then the rows */
    KktEntry *entries;   /* of A */
    int entry_count;
    Side *sides;
    int side_count;
    double *prices; /* this and the next are for each variable, and only the rows' are used */
    double *misses; /* s − A·x */
    double regularisation;
    Kkt *kkt;
    double *vector; /* for it */
} Interior;

static void interior_clear(Interior *self)
{
    void *owned[] = {self->variables, self->entries, self->sides,
                     self->prices,    self->misses,  self->vector};
    for (size_t i = 0; i < G_N_ELEMENTS(owned); i++)
        g_free(owned[i]);
    kkt_destroy(self->kkt);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Interior, interior_clear)

static bool is_fixed(const Variable *variable)
{
    return variable->lower == variable->upper;
}

static Variable variable_of(double lower, double upper, double cost)
{
    return (Variable){lower <= -DBL_MAX ? -INFINITY : lower, upper >= DBL_MAX ? INFINITY : upper,
                      cost, .scale = 1};
}

/* Fixed columns move to the rows' bounds. */
static void read_program(Interior *self, Clp_Simplex *clp)
{
    self->columns = Clp_numberColumns(clp);
    self->size = self->columns + Clp_numberRows(clp);
    self->variables = g_new0(Variable, (gsize)self->size + 1);
    self->entries = g_new0(KktEntry, (gsize)Clp_getNumElements(clp) + 1);
    for (int row = 0; row < Clp_numberRows(clp); row++)
        self->variables[self->columns + row] =
            variable_of(Clp_rowLower(clp)[row], Clp_rowUpper(clp)[row], 0);
    for (int column = 0; column < self->columns; column++) {
        Variable *variable = &self->variables[column];
        *variable = variable_of(Clp_columnLower(clp)[column], Clp_columnUpper(clp)[column],
                                Clp_objective(clp)[column]);
        CoinBigIndex first = Clp_getVectorStarts(clp)[column];
        for (CoinBigIndex i = first; i < first + Clp_getVectorLengths(clp)[column]; i++) {
            KktEntry entry = {self->columns + Clp_getIndices(clp)[i], column,
                              Clp_getElements(clp)[i]};
            if (is_fixed(variable)) {
                self->variables[entry.row].lower -= entry.element * variable->lower;
                self->variables[entry.row].upper -= entry.element * variable->lower;
            } else {
                self->entries[self->entry_count++] = entry;
            }
        }
    }
}

/* Ruiz's scaling brings the largest element of each row and column near 1. */
static void equilibrate(Interior *self)
{
    g_autofree double *largest = g_new(double, (gsize)self->size + 1);
    for (int pass = 0; pass < SCALING_PASSES; pass++) {
        memset(largest, 0, sizeof(double) * (size_t)self->size);
        for (const KktEntry *at = self->entries; at < self->entries + self->entry_count; at++) {
            largest[at->row] = fmax(largest[at->row], fabs(at->element));
            largest[at->column] = fmax(largest[at->column], fabs(at->element));
        }
        for (int i = 0; i < self->size; i++) {
            largest[i] = largest[i] > 0 ? sqrt(largest[i]) : 1;
            self->variables[i].scale *= i < self->columns ? 1 / largest[i] : largest[i];
        }
        for (KktEntry *at = self->entries; at < self->entries + self->entry_count; at++)
            at->element /= largest[at->row] * largest[at->column];
    }
}

/* Then the largest amount that the bounds force on a variable, such as a demand, becomes 1. The
 * largest cost becomes the number of variables, which leaves a typical price near 1 too. */
static void normalise(Interior *self)
{
    double need = 0;
    double dearest = 0;
    for (const Variable *at = self->variables; at < self->variables + self->size; at++) {
        if (is_fixed(at) && at < self->variables + self->columns)
            continue;
        need = fmax(need, fmax(at->lower, -at->upper) / at->scale);
        dearest = fmax(dearest, fabs(at->cost) * at->scale);
    }
    for (Variable *at = self->variables; at < self->variables + self->size; at++) {
        at->cost *= at->scale / (dearest > 0 ? dearest : 1) * self->size;
        at->scale *= need > 0 ? need : 1;
        at->lower /= at->scale;
        at->upper /= at->scale;
    }
}

static void add_side(Interior *self, int index, double sign, double bound)
{
    double slack = fmax(sign * (self->variables[index].value - bound), 1);
    if (isfinite(bound))
        self->sides[self->side_count++] = (Side){index, sign, bound, slack, .dual = 1 / slack};
}

/* All products of slack and dual start equal, so a bound that stands for no limit does no harm. */
static void first_point(Interior *self)
{
    self->sides = g_new0(Side, 2 * (gsize)self->size + 1);
    self->vector = g_new0(double, (gsize)self->size + 1);
    self->prices = g_new0(double, (gsize)self->size + 1);
    self->misses = g_new0(double, (gsize)self->size + 1);
    for (int i = 0; i < self->size; i++) {
        Variable *variable = &self->variables[i];
        variable->value = CLAMP(0, variable->lower, variable->upper);
        if (is_fixed(variable))
            continue;
        add_side(self, i, 1, variable->lower);
        add_side(self, i, -1, variable->upper);
    }
}

/* A row's activity is eliminated at once, and leaves this in G. */
static double compliance(const Variable *row)
{
    return is_fixed(row) ? 0 : 1 / row->curvature;
}

static bool factorise(Interior *self)
{
    for (int i = 0; i < self->size; i++)
        self->variables[i].curvature = self->regularisation;
    for (const Side *side = self->sides; side < self->sides + self->side_count; side++)
        self->variables[side->variable].curvature += side->dual / side->slack;
    for (int i = 0; i < self->size; i++)
        self->vector[i] = i < self->columns
                              ? -self->variables[i].curvature
                              : compliance(&self->variables[i]) + self->regularisation;
    return kkt_factorise(self->kkt, self->vector);
}

static double side_miss(const Interior *self, const Side *side)
{
    return side->sign * (self->variables[side->variable].value - side->bound) - side->slack;
}

/* Sets the residuals, and returns the largest of them and the duality gap, as relative errors. */
static double measure(Interior *self, double *gap)
{
    double objective = 0;
    for (int i = 0; i < self->size; i++) {
        Variable *variable = &self->variables[i];
        variable->residual = variable->cost + self->prices[i];
        self->misses[i] = i < self->columns ? 0 : variable->value;
        objective += is_fixed(variable) ? 0 : fabs(variable->cost * variable->value);
    }
    for (const KktEntry *at = self->entries; at < self->entries + self->entry_count; at++) {
        self->variables[at->column].residual -= at->element * self->prices[at->row];
        self->misses[at->row] -= at->element * self->variables[at->column].value;
    }
    double primal = 0;
    double dual = 0;
    *gap = 0;
    for (const Side *side = self->sides; side < self->sides + self->side_count; side++) {
        self->variables[side->variable].residual -= side->sign * side->dual;
        *gap += side->slack * side->dual;
        primal = MAX(primal, fabs(side_miss(self, side)) / (1 + side->slack));
    }
    for (int i = 0; i < self->size; i++) {
        const Variable *variable = &self->variables[i];
        primal = MAX(primal, fabs(self->misses[i]));
        dual = MAX(dual, is_fixed(variable) ? 0 : fabs(variable->residual));
    }
    return isfinite(*gap + objective) ? fmax(*gap / (objective + USEFUL_ERROR), fmax(primal, dual))
                                      : INFINITY;
}

typedef struct {
    double primal;
    double dual;
} Lengths;

/* Finds Newton's step towards the sides' targets, and how far it can go. The prices' step stays in
 * `vector`. */
static Lengths find_step(Interior *self)
{
    for (int i = 0; i < self->size; i++)
        self->variables[i].force = self->variables[i].residual;
    for (const Side *side = self->sides; side < self->sides + self->side_count; side++)
        self->variables[side->variable].force -=
            side->sign * (side->target - side->dual * side_miss(self, side)) / side->slack;
    for (int i = 0; i < self->size; i++) {
        const Variable *at = &self->variables[i];
        self->vector[i] =
            i < self->columns ? at->force : self->misses[i] - compliance(at) * at->force;
    }
    kkt_solve(self->kkt, self->vector);
    for (int i = 0; i < self->size; i++) {
        Variable *at = &self->variables[i];
        double solved = self->vector[i];
        at->step = is_fixed(at)        ? 0
                   : i < self->columns ? solved
                                       : -(at->force + solved) / at->curvature;
    }
    Lengths most = {1, 1};
    for (Side *side = self->sides; side < self->sides + self->side_count; side++) {
        side->slack_step =
            side->sign * self->variables[side->variable].step + side_miss(self, side);
        side->dual_step = (side->target - side->dual * side->slack_step) / side->slack;
        if (side->slack + most.primal * side->slack_step < 0)
            most.primal = -side->slack / side->slack_step;
        if (side->dual + most.dual * side->dual_step < 0)
            most.dual = -side->dual / side->dual_step;
    }
    return most;
}

static double product_after(const Side *side, Lengths lengths)
{
    return (side->slack + lengths.primal * side->slack_step) *
           (side->dual + lengths.dual * side->dual_step);
}

/* The predictor aims at products of 0, and shows how far they can fall. */
static Lengths predict_and_correct(Interior *self, double gap)
{
    Side *end = self->sides + self->side_count;
    for (Side *side = self->sides; side < end; side++)
        side->target = -side->slack * side->dual;
    Lengths lengths = find_step(self);
    double predicted = 0;
    for (const Side *side = self->sides; side < end; side++)
        predicted += product_after(side, lengths);
    double centre = pow(fmin(predicted / gap, 1), 3) * gap / self->side_count;
    for (Side *side = self->sides; side < end; side++)
        side->target += centre - side->slack_step * side->dual_step;
    return find_step(self);
}

static void advance(Interior *self, Lengths lengths)
{
    double primal = STEP_SHARE * lengths.primal;
    double dual = STEP_SHARE * lengths.dual;
    for (int i = 0; i < self->size; i++)
        self->variables[i].value += primal * self->variables[i].step;
    for (int i = self->columns; i < self->size; i++)
        self->prices[i] += dual * self->vector[i];
    for (Side *side = self->sides; side < self->sides + self->side_count; side++) {
        side->slack += primal * side->slack_step;
        side->dual += dual * side->dual_step;
    }
}

typedef struct {
    double freedom; /* slack over dual at its nearer bound: large where it is basic */
    int variable;
    unsigned char status; /* if it is not basic */
} Rank;

static int freest_first(const void *left, const void *right)
{
    const Rank *a = left;
    const Rank *b = right;
    return a->freedom != b->freedom ? (a->freedom < b->freedom) - (a->freedom > b->freedom)
                                    : b->variable - a->variable;
}

static void guess_basis(const Interior *self, Clp_Simplex *clp)
{
    g_autofree Rank *ranks = g_new0(Rank, (gsize)self->size + 1);
    for (int i = 0; i < self->size; i++)
        ranks[i] = is_fixed(&self->variables[i]) ? (Rank){i < self->columns ? -1 : 0, i, FIXED}
                                                 : (Rank){INFINITY, i, SUPERBASIC};
    for (const Side *side = self->sides; side < self->sides + self->side_count; side++) {
        Rank *rank = &ranks[side->variable];
        rank->freedom = fmin(rank->freedom, side->slack / side->dual);
        if (side->slack < side->dual && rank->freedom == side->slack / side->dual)
            rank->status = side->sign > 0 ? AT_LOWER : AT_UPPER;
    }
    for (int i = 0; i < self->columns; i++) {
        const Variable *at = &self->variables[i];
        double value = ranks[i].status == AT_LOWER   ? at->lower
                       : ranks[i].status == AT_UPPER ? at->upper
                                                     : CLAMP(at->value, at->lower, at->upper);
        Clp_primalColumnSolution(clp)[i] = value * at->scale;
    }
    double *activities = Clp_primalRowSolution(clp);
    memset(activities, 0, sizeof(double) * (size_t)Clp_numberRows(clp));
    for (int i = 0; i < self->columns; i++) {
        CoinBigIndex first = Clp_getVectorStarts(clp)[i];
        for (CoinBigIndex k = first; k < first + Clp_getVectorLengths(clp)[i]; k++)
            activities[Clp_getIndices(clp)[k]] +=
                Clp_getElements(clp)[k] * Clp_primalColumnSolution(clp)[i];
    }
    qsort(ranks, (size_t)self->size, sizeof *ranks, freest_first);
    g_autofree unsigned char *basis = g_malloc((gsize)self->size + 1);
    for (int i = 0; i < self->size; i++)
        basis[ranks[i].variable] = i < Clp_numberRows(clp) ? BASIC : ranks[i].status;
    Clp_copyinStatus(clp, basis);
}

bool interior_start(Clp_Simplex *clp, bool (*should_stop)(void *context), void *context)
{
    g_auto(Interior) self = {.regularisation = FIRST_REGULARISATION};
    read_program(&self, clp);
    equilibrate(&self);
    normalise(&self);
    first_point(&self);
    self.kkt = self.side_count > 0 ? kkt_new(self.size, self.entries, self.entry_count) : NULL;
    if (!self.kkt)
        return false;
    double gap = 0;
    double error = measure(&self, &gap);
    double least_gap = gap;
    double given = INFINITY; /* the error of the point that Clp has */
    for (int step = 0, vain = 0; step < MOST_STEPS && isfinite(error); step++) {
        if (should_stop && should_stop(context))
            return false;
        if (!factorise(&self)) {
            self.regularisation *= 10;
            continue;
        }
        advance(&self, predict_and_correct(&self, gap));
        error = measure(&self, &gap);
        /* Rounding can spoil the last steps, so each better point is handed over. */
        bool better = error <= fmin(given / 2, USEFUL_ERROR);
        if (better) {
            guess_basis(&self, clp);
            given = error;
        }
        vain = better || (isinf(given) && gap < least_gap / 2) ? 0 : vain + 1;
        least_gap = vain == 0 ? gap : least_gap;
        if (given <= AIMED_ERROR || vain == (isinf(given) ? MOST_VAIN_STEPS : LAST_VAIN_STEPS))
            break;
    }
    return isfinite(given);
}
