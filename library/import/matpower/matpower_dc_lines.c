/* MATPOWER's `dcline` and `dclinecost` as DC lines. Its flow PF is measured at `from`, and
 * (1 − LOSS1) · PF − LOSS0 arrives at `to`, whichever sign PF has. */
#include "library/import/matpower/matpower_parts.h"

#include <math.h>

enum { DC_FROM, DC_TO, DC_STATUS, DC_PMIN = 9, DC_PMAX, DC_LOSS0 = 15, DC_LOSS1 };

typedef struct {
    MatpowerBus *from;
    MatpowerBus *to;
    bool in_service;
    double least; /* of PF */
    double most;
    double no_load_loss;
    double kept; /* 1 − LOSS1 */
} DcLink;

/* The cost for each MW of PF, if that is all that the row says; else NAN. */
static double linear_cost(const Matpower *import, const MRow *cost)
{
    double count = matpower_number(import, cost, COST_COUNT, "n");
    if (!(count >= 0 && count <= cost->count - COST_FIRST))
        return NAN;
    bool polynomial = cost->cells[COST_MODEL].number == POLYNOMIAL;
    int linear = polynomial ? COST_FIRST + (int)count - 2 : -1;
    for (int i = COST_FIRST; i < (polynomial ? COST_FIRST + (int)count : cost->count); i++)
        if (i != linear && cost->cells[i].number != 0)
            return NAN;
    return linear >= COST_FIRST ? cost->cells[linear].number : 0;
}

static void set_cost(const Matpower *import, const DcLink *link, const MRow *cost, DraftRow *row)
{
    double price = linear_cost(import, cost);
    if (price == 0 || (price > 0 && link->least >= 0))
        matpower_set(row, "variable_cost", price);
    else if (link->in_service)
        draft_lose(import->draft, cost->origin,
                   "a dclinecost other than a price for each MW of a flow that is one way");
}

/* What `to` sends when PF is negative arrives at `from` divided by 1 − LOSS1. A line that must
 * flow that way has its ends change places, which leaves LOSS0 as a draw at the file's `to`. */
static void set_flows(const Matpower *import, const DcLink *link, Origin origin, DraftRow *row)
{
    double back = fmax(-link->least - link->no_load_loss, 0);
    double gain = 1 - 1 / link->kept;
    bool turned = link->most < 0;
    draft_number(row, "from", (turned ? link->to : link->from)->number);
    draft_number(row, "to", (turned ? link->from : link->to)->number);
    if (turned) {
        draft_number(row, "capacity", -link->least);
        draft_number(row, "minimum", -link->most);
        if (link->in_service && (link->kept != 1 || link->no_load_loss != 0))
            draft_lose(import->draft, origin, "the losses of a dcline that must flow backwards");
        return;
    }
    draft_number(row, "capacity", link->most);
    draft_number(row, "reverse_capacity", back);
    matpower_set(row, "minimum", fmax(link->least, 0));
    matpower_set(row, "loss_share", 1 - link->kept);
    matpower_set(row, "no_load_loss", link->no_load_loss);
    if (back > 0 && gain != 0) {
        draft_number(row, "reverse_loss_share", gain);
        draft_assume(import->draft, origin,
                     "a dcline's reverse flow gains what its forward flow loses, as in MATPOWER; "
                     "clear reverse_loss_share to have it lose too");
    }
}

static double finite_limit(const Matpower *import, const MRow *row, int column, const char *name)
{
    double limit = mrow_number(row, column, name, import->faults);
    if (!isinf(limit))
        return limit;
    if (row->cells[DC_STATUS].number > 0)
        draft_lose(import->draft, row->origin,
                   "a dcline's infinite limit, which becomes all that the buses draw");
    return copysign(import->withdrawal, limit);
}

static void add_dc_line(Matpower *import, const MRow *row, int number, const MRow *cost)
{
    DcLink link = {matpower_bus(import, row, DC_FROM, "F_BUS"),
                   matpower_bus(import, row, DC_TO, "T_BUS"),
                   matpower_number(import, row, DC_STATUS, "BR_STATUS") > 0,
                   finite_limit(import, row, DC_PMIN, "PMIN"),
                   finite_limit(import, row, DC_PMAX, "PMAX"),
                   matpower_number(import, row, DC_LOSS0, "LOSS0"),
                   1 - matpower_number(import, row, DC_LOSS1, "LOSS1")};
    if (!link.from || !link.to)
        return;
    if (!link.from->row || !link.to->row) {
        draft_omit(import->draft, row->origin, "a dcline at an isolated bus");
        return;
    }
    if (link.least > link.most)
        faults_add(import->faults, row->origin.file, row->origin.line, "PMIN %g is above PMAX %g",
                   link.least, link.most);
    DraftRow *line = draft_row(import->draft, "electricity/dc_lines", row->origin);
    draft_text(line, "id", "dcline-%d", number);
    set_flows(import, &link, row->origin, line);
    if (cost)
        set_cost(import, &link, cost, line);
    if (!link.in_service)
        draft_text(line, "in_service", "no");
    double loss = link.no_load_loss + (1 - link.kept) * fmax(link.most, 0);
    import->withdrawal += loss;
    import->injection += (1 / link.kept - 1) * fmax(-link.least, 0);
}

void matpower_add_dc_lines(Matpower *import)
{
    const MTable *table = matpower_table(import, "dcline", DC_LOSS1 + 1);
    const MTable *costs = table ? matpower_table(import, "dclinecost", COST_FIRST) : NULL;
    if (costs && costs->count > 0 && costs->count != table->count)
        faults_add(import->faults, costs->origin.file, costs->origin.line,
                   "'dclinecost' has %d rows, and 'dcline' has %d", costs->count, table->count);
    bool priced = costs && costs->count == table->count && !import->options.expansion_only;
    for (int i = 0; table && i < table->count; i++)
        add_dc_line(import, &table->rows[i], i + 1, priced ? &costs->rows[i] : NULL);
}
