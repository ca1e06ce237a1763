/* Pipes, stations and the other matgas tables whose rows join two junctions. */
#include "library/import/matgas/matgas_network.h"

#include <math.h>

/* Files write "no limit" as a number at least this large. */
static const double NO_FLOW_LIMIT = 1e9;
static const double NO_POWER_LIMIT = 1e20;

enum { COMPRESSES_BOTH_WAYS, BLOCKS_REVERSE, BYPASSES_REVERSE };

/* One row, while it is being converted. */
typedef struct {
    MatgasNetwork *network;
    const MatgasRow *source;
    DraftRow *row;
    Junction *ends[2]; /* as the file has them */
    bool candidate;
    bool turned; /* gas may only flow against it, so its ends change places */
    bool two_way;
} Connection;

static double flow_limit(const Connection *connection, const char *column, double none)
{
    double limit = matgas_number_or(connection->source, column, none);
    return fabs(limit) >= NO_FLOW_LIMIT ? copysign(INFINITY, limit)
                                        : limit * connection->network->units.flow;
}

static void write_ends_and_flows(Connection *connection, bool reversible)
{
    const MatgasRow *source = connection->source;
    int direction = matgas_code(source, "flow_direction", -1, 1, 0);
    double low = flow_limit(connection, "flow_min", -INFINITY);
    double high = flow_limit(connection, "flow_max", INFINITY);
    if (!reversible || direction > 0)
        low = fmax(low, 0);
    if (direction < 0)
        high = fmin(high, 0);
    if (low > high)
        faults_add(connection->network->faults, source->origin.file, source->origin.line,
                   "no flow fits its flow_min, flow_max and direction");
    connection->turned = low < 0 && high <= 0;
    connection->two_way = low < 0 && high > 0;
    draft_text(connection->row, "from", "%s", connection->ends[connection->turned]->id);
    draft_text(connection->row, "to", "%s", connection->ends[!connection->turned]->id);
    draft_number(connection->row, "capacity", connection->turned ? -low : high);
    if (low > 0 || high < 0)
        draft_number(connection->row, "minimum", connection->turned ? -high : low);
    if (connection->two_way && -low != high)
        draft_number(connection->row, "reverse_capacity", fmin(-low, NO_FLOW_LIMIT));
}

/* An asset's pressure limits become its junction's. Those of a candidate would hold only if it were
 * built, which a case cannot say. */
static void limit_pressure(const Connection *connection, Junction *junction, const char *least,
                           const char *most)
{
    MatgasNetwork *network = connection->network;
    double low = matgas_number(connection->source, least) * network->units.pressure;
    double high = matgas_number(connection->source, most) * network->units.pressure;
    if (!connection->candidate) {
        junction->pressure_min = fmax(junction->pressure_min, low);
        junction->pressure_max = fmin(junction->pressure_max, high);
    } else if (low > junction->pressure_min || high < junction->pressure_max) {
        draft_lose(network->draft, connection->source->origin,
                   "a candidate's pressure limit that is tighter than its junction's");
    }
}

static void write_size(const Connection *connection, const char *from, const char *to, double unit)
{
    const MatgasRow *source = connection->source;
    double value = matgas_number(source, from);
    if (value <= 0 || isinf(value))
        faults_add(connection->network->faults, source->origin.file, source->origin.line,
                   "%s is %g: it must be above 0; a connection that loses no pressure is a "
                   "short_pipe",
                   from, value);
    draft_number(connection->row, to, value * unit);
}

static void convert_passage(Connection *connection)
{
    write_ends_and_flows(connection, matgas_code(connection->source, "is_bidirectional", 0, 1, 1));
    if (!connection->two_way)
        draft_text(connection->row, "one_way", "yes");
}

static void convert_loss_resistor(Connection *connection)
{
    convert_passage(connection);
    if (matgas_number(connection->source, "p_loss") != 0)
        draft_lose(connection->network->draft, connection->source->origin,
                   "the p_loss of a loss_resistor, which becomes a short pipe");
}

static void convert_pipe(Connection *connection)
{
    const MatgasUnits *units = &connection->network->units;
    convert_passage(connection);
    write_size(connection, "length", "length", units->length);
    write_size(connection, "diameter", "diameter", units->diameter);
    write_size(connection, "friction_factor", "friction", 1);
    for (int end = 0; end < 2; end++)
        limit_pressure(connection, connection->ends[end], "p_min", "p_max");
}

static void convert_resistor(Connection *connection)
{
    convert_passage(connection);
    write_size(connection, "drag", "drag", 1);
    write_size(connection, "diameter", "diameter", connection->network->units.diameter);
}

static void write_ratios(const Connection *connection, const char *least, const char *most,
                         bool bypassed)
{
    double low = matgas_number(connection->source, least);
    double high = matgas_number(connection->source, most);
    draft_number(connection->row, "ratio_min", bypassed && connection->turned ? 1 : low);
    draft_number(connection->row, "ratio_max", bypassed && connection->turned ? 1 : high);
    if (connection->two_way)
        draft_text(connection->row, "reverse", bypassed ? "bypass" : "alike");
}

static void convert_compressor(Connection *connection)
{
    int directionality = matgas_code(connection->source, "directionality", 0, 2, 0);
    write_ends_and_flows(connection, directionality != BLOCKS_REVERSE);
    write_ratios(connection, "c_ratio_min", "c_ratio_max", directionality == BYPASSES_REVERSE);
    double power = matgas_number(connection->source, "power_max");
    if (power < NO_POWER_LIMIT)
        draft_number(connection->row, "power_max", power * connection->network->units.power);
    limit_pressure(connection, connection->ends[0], "inlet_p_min", "inlet_p_max");
    limit_pressure(connection, connection->ends[1], "outlet_p_min", "outlet_p_max");
}

static void convert_regulator(Connection *connection)
{
    write_ends_and_flows(connection, matgas_code(connection->source, "is_bidirectional", 0, 1, 1));
    write_ratios(connection, "reduction_factor_min", "reduction_factor_max", true);
}

typedef struct {
    const char *name;
    const char *target;
    void (*convert)(Connection *connection);
} ArcTable;

/* Candidates come last, when the junctions' pressure limits are final. */
static const ArcTable arc_tables[] = {
    {"pipe", "gas/pipes", convert_pipe},
    {"compressor", "gas/compressors", convert_compressor},
    {"short_pipe", "gas/short_pipes", convert_passage},
    {"loss_resistor", "gas/short_pipes", convert_loss_resistor},
    {"resistor", "gas/resistors", convert_resistor},
    {"regulator", "gas/regulators", convert_regulator},
    {"valve", "gas/valves", convert_passage},
    {"ne_pipe", "gas/pipes", convert_pipe},
    {"ne_compressor", "gas/compressors", convert_compressor},
};

static void convert_arc(MatgasNetwork *network, const ArcTable *kind, const MatgasRow *source)
{
    Connection connection = {
        .network = network,
        .source = source,
        .ends = {matgas_junction(network, source, "fr_junction"),
                 matgas_junction(network, source, "to_junction")},
        .candidate = g_str_has_prefix(kind->name, "ne_"),
    };
    if (!connection.ends[0] || !connection.ends[1])
        return;
    connection.row = draft_row(network->draft, kind->target, source->origin);
    draft_text(connection.row, "id", "%s-%s", kind->name, source->id);
    kind->convert(&connection);
    if (connection.candidate) {
        network->expands = true;
        draft_text(connection.row, "candidate", "yes");
        draft_number(connection.row, "capex", matgas_number(source, "construction_cost"));
    }
}

void matgas_convert_arcs(MatgasNetwork *network)
{
    draft_table(network->draft, "gas/pipes", "id,from,to");
    for (const ArcTable *kind = arc_tables; kind < arc_tables + G_N_ELEMENTS(arc_tables); kind++) {
        g_autoptr(MatgasTable) table =
            matgas_table_open(network->file, kind->name, network->draft, network->faults);
        for (MatgasRow row = {.table = table, .index = -1}; matgas_next(&row);)
            convert_arc(network, kind, &row);
    }
}
