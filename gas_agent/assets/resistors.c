/* Resistors: filters, meters and bends, which lose pressure as a pipe does but have no length. */
#include "gas_agent/assets/kinds.h"
#include "gas_agent/pipe_law.h"

static const Field resistor_fields[] = {
    ARC_FIELDS,
    {"drag", FIELD_NUMBER, offsetof(Resistor, drag), .required = true, .range = RANGE_POSITIVE,
     .help = "The loss coefficient: what friction × length / diameter is to a pipe."},
    {"diameter", FIELD_NUMBER, offsetof(Resistor, diameter), .required = true,
     .range = RANGE_POSITIVE, .unit = "m", .help = "The inner diameter."},
    ONE_WAY_FIELD,
    {0},
};

static void prepare_resistor(Gas *gas, Asset *asset, Faults *faults)
{
    Resistor *resistor = (Resistor *)asset;
    arc_prepare(gas, asset, faults);
    resistor->arc.obeys_law = true;
    if (gas->flow != FLOW_TRANSPORT)
        resistor->arc.weymouth =
            pipe_law_constant(gas, resistor->diameter, resistor->drag, asset->origin, faults);
}

const AssetKind resistor_kind = {
    .spec = {"resistors", "Fittings that lose pressure with the square of their flow.",
             sizeof(Resistor), resistor_fields, asset_fields, .optional = true},
    .prepare = prepare_resistor,
    .add = pipe_law_add_alone,
};
