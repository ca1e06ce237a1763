/* Valves: open, with the same pressure at both ends, or shut, with no flow. */
#include "gas_agent/setting.h"

static const Field valve_fields[] = {ARC_FIELDS, ONE_WAY_FIELD, {0}};

static void add_valve(SteadyState *steady, const Asset *asset)
{
    Settings settings = settings_of_passage(steady->gas, (const Arc *)asset);
    settings.closes = true;
    settings_add(steady, (const Arc *)asset, &settings);
}

const AssetKind valve_kind = {
    .spec = {"valves", "Connections that the operator opens or shuts in each slot.", sizeof(Arc),
             valve_fields, asset_fields, .optional = true},
    .prepare = arc_prepare,
    .add = add_valve,
};
