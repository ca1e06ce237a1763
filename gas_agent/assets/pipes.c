/* Pipes, given by their Weymouth constant or by length, diameter and friction. */
#include "gas_agent/assets/kinds.h"
#include "gas_agent/pipe_law.h"

static const Field pipe_fields[] = {
    ARC_FIELDS,
    {"weymouth", FIELD_NUMBER, offsetof(Arc, weymouth), .range = RANGE_POSITIVE,
     .unit = "gas units/h per pressure unit", .help = "K in f·|f| = K²·Δ(p²)."},
    {"length", FIELD_NUMBER, offsetof(Pipe, length), .range = RANGE_POSITIVE, .unit = "km",
     .help = "With diameter and friction, stands in for weymouth."},
    {"diameter", FIELD_NUMBER, offsetof(Pipe, diameter), .range = RANGE_POSITIVE, .unit = "m",
     .help = "The inner diameter."},
    {"friction", FIELD_NUMBER, offsetof(Pipe, friction), .range = RANGE_POSITIVE,
     .help = "Darcy's friction factor."},
    ONE_WAY_FIELD,
    {0},
};

static void prepare_pipe(Gas *gas, Asset *asset, Faults *faults)
{
    Pipe *pipe = (Pipe *)asset;
    Origin at = asset->origin;
    double resistance = pipe->friction * 1000 * pipe->length / pipe->diameter;
    arc_prepare(gas, asset, faults);
    pipe->arc.obeys_law = true;
    asset->fails_by_bounds = gas->flow == FLOW_TRANSPORT && pipe->arc.minimum == 0;
    if (gas->flow == FLOW_TRANSPORT)
        return;
    if (isnan(pipe->arc.weymouth) && isnan(resistance))
        faults_add(faults, at.file, at.line,
                   "under a pressure law a pipe needs weymouth, or length, diameter and friction");
    else if (isnan(pipe->arc.weymouth))
        pipe->arc.weymouth = pipe_law_constant(gas, pipe->diameter, resistance, at, faults);
    else if (!isnan(resistance))
        faults_add(faults, at.file, at.line,
                   "give either weymouth or length, diameter and friction, not both");
}

const AssetKind pipe_kind = {
    .spec = {"pipes", "Pipelines. Optional with only one node.", sizeof(Pipe), pipe_fields,
             asset_fields},
    .prepare = prepare_pipe,
    .add = pipe_law_add_alone,
};
