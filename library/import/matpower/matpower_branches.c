/* MATPOWER's `branch` and PowerModels' `ne_branch` as lines. */
#include "library/import/matpower/matpower_parts.h"

#include <math.h>

typedef enum {
    FROM,
    TO,
    RESISTANCE,
    REACTANCE,
    CHARGING,
    RATE_A,
    RATE_B,
    RATE_C,
    TAP,
    SHIFT,
    STATUS,
    ANGLE_MIN,
    ANGLE_MAX,
    CONSTRUCTION_COST,
    COLUMN_COUNT,
} Column;

static const char *const names[COLUMN_COUNT] = {
    "f_bus",  "t_bus", "br_r",  "br_x",      "br_b",   "rate_a", "rate_b",
    "rate_c", "tap",   "shift", "br_status", "angmin", "angmax", "construction_cost",
};

enum { FULL_TURN = 360 };

typedef struct {
    const Matpower *import;
    bool candidate;
    int places[COLUMN_COUNT]; /* -1 for a column that the table does not have */
    const MRow *row;
} Branch;

static double value_or(const Branch *branch, Column column, double fallback)
{
    return mrow_number_or(branch->row, branch->places[column], names[column], fallback,
                          branch->import->faults);
}

static double finite_or(const Branch *branch, Column column, double fallback)
{
    int place = branch->places[column];
    return place < 0 ? fallback
                     : matpower_number(branch->import, branch->row, place, names[column]);
}

static void omit(const Branch *branch, const char *what)
{
    draft_omit(branch->import->draft, branch->row->origin, "%s", what);
}

static void set_law(const Branch *branch, DraftRow *line, double reactance)
{
    double tap = finite_or(branch, TAP, 0);
    double shift = finite_or(branch, SHIFT, 0);
    bool tapped = tap != 0 && tap != 1;
    if (branch->import->options.susceptance == SUSCEPTANCE_MATPOWER) {
        draft_number(line, "reactance", reactance);
        matpower_set(line, "tap", tapped ? tap : 0);
        matpower_set(line, "phase_shift", shift);
        return;
    }
    double resistance = finite_or(branch, RESISTANCE, 0);
    draft_number(line, "reactance", reactance + resistance * resistance / reactance);
    if (tapped)
        omit(branch, "a tap ratio, which the series susceptance ignores");
    if (shift != 0)
        omit(branch, "a phase shift, which the series susceptance ignores");
}

/* A rating of 0 is no limit, and neither are two angle limits of 0. */
static void set_limits(const Branch *branch, DraftRow *line)
{
    double rating = value_or(branch, RATE_A, 0);
    double least = value_or(branch, ANGLE_MIN, 0);
    double most = value_or(branch, ANGLE_MAX, 0);
    matpower_set(line, "capacity", rating);
    bool limited = least != 0 || most != 0;
    if (limited && least > -FULL_TURN)
        draft_number(line, "angle_min", least);
    if (limited && most < FULL_TURN)
        draft_number(line, "angle_max", most);
    for (Column other = RATE_B; other <= RATE_C; other++)
        if (value_or(branch, other, 0) != 0 && value_or(branch, other, 0) != rating) {
            omit(branch, "short-term and emergency ratings");
            break;
        }
}

static void add_branch(const Branch *branch, int number)
{
    const Matpower *import = branch->import;
    const MRow *row = branch->row;
    MatpowerBus *from = matpower_bus(import, row, branch->places[FROM], names[FROM]);
    MatpowerBus *to = matpower_bus(import, row, branch->places[TO], names[TO]);
    double reactance = finite_or(branch, REACTANCE, NAN);
    bool in_service = value_or(branch, STATUS, 1) != 0;
    if (!from || !to)
        return;
    if (!from->row || !to->row) {
        omit(branch, "a branch at an isolated bus");
        return;
    }
    if (!in_service && (reactance == 0 || from == to)) {
        omit(branch, "a branch that is out of service and could not be put in service");
        return;
    }
    if (reactance == 0 && import->options.susceptance == SUSCEPTANCE_SERIES &&
        finite_or(branch, RESISTANCE, 0) != 0) {
        omit(branch, "a branch with no reactance, whose series susceptance is 0");
        return;
    }
    if (reactance == 0)
        faults_add(import->faults, row->origin.file, row->origin.line,
                   "br_x: a DC power flow needs a reactance other than 0");

    DraftRow *line = draft_row(import->draft, "electricity/lines", row->origin);
    draft_text(line, "id", "%sbranch-%d", branch->candidate ? "new-" : "", number);
    draft_number(line, "from", from->number);
    draft_number(line, "to", to->number);
    set_law(branch, line, reactance);
    set_limits(branch, line);
    if (!in_service)
        draft_text(line, "in_service", "no");
    else if (matpower_island(from) != matpower_island(to))
        matpower_island(from)->joined = matpower_island(to);
    if (branch->candidate) {
        draft_text(line, "candidate", "yes");
        draft_number(line, "capex", finite_or(branch, CONSTRUCTION_COST, NAN));
    }
}

/* False if a column that cannot be done without is not named. */
static bool place_by_name(Branch *branch, const MTable *table)
{
    const Matpower *import = branch->import;
    bool whole = true;
    for (Column column = 0; column < COLUMN_COUNT; column++) {
        branch->places[column] = mtable_column(table, names[column]);
        if (branch->places[column] >= 0 ||
            (column != FROM && column != TO && column != REACTANCE && column != CONSTRUCTION_COST))
            continue;
        faults_add(import->faults, table->origin.file, table->origin.line,
                   "the %%column_names%% of '%s' lack '%s'", table->name, names[column]);
        whole = false;
    }
    for (int place = 0; table->columns[place]; place++) {
        bool known = false;
        for (Column column = 0; column < COLUMN_COUNT; column++)
            known = known || branch->places[column] == place;
        if (!known)
            draft_omit(import->draft, table->origin, "the column '%s' of '%s'",
                       table->columns[place], table->name);
    }
    return whole;
}

/* In format 1, four or six results follow the status, where format 2 has two angle limits. Without
 * a version, a file is of format 1 if it sets plain variables or its `gen` is short. */
static bool is_format_1(const Matpower *import, const MTable *branches)
{
    enum { GEN_COLUMNS_OF_FORMAT_2 = 21 };
    const char *version = mfile_text(import->file, "version", import->faults);
    if (version)
        return g_str_equal(version, "1");
    const MTable *generators = mfile_take(import->file, "gen");
    bool short_gen =
        !generators || generators->count == 0 || generators->rows->count < GEN_COLUMNS_OF_FORMAT_2;
    return branches->rows->count > ANGLE_MAX + 1 && (branches->is_variable || short_gen);
}

static void add_table(const Matpower *import, const char *name, bool candidate)
{
    const MTable *table = mfile_take(import->file, name);
    bool named = candidate && table && table->columns;
    int least = candidate ? COLUMN_COUNT : STATUS + 1;
    table = matpower_table(import, name, named ? (int)g_strv_length(table->columns) : least);
    if (!table || table->count == 0)
        return;
    Branch branch = {.import = import, .candidate = candidate};
    bool has_angles = candidate || !is_format_1(import, table);
    for (int column = 0; column < COLUMN_COUNT; column++)
        branch.places[column] = column <= STATUS || has_angles ? column : -1;
    if (named && !place_by_name(&branch, table))
        return;
    for (int i = 0; i < table->count; i++) {
        branch.row = &table->rows[i];
        add_branch(&branch, i + 1);
    }
}

void matpower_add_branches(const Matpower *import)
{
    draft_table(import->draft, "electricity/lines", "id,from,to,reactance,capacity");
    add_table(import, "branch", false);
    add_table(import, "ne_branch", true);
}
