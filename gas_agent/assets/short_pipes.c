/* Short pipes: connections that lose no pressure. */
#include "gas_agent/setting.h"

static const Field short_pipe_fields[] = {ARC_FIELDS, ONE_WAY_FIELD, {0}};

static void add_short_pipe(SteadyState *steady, const Asset *asset)
{
    Settings settings = settings_of_passage(steady->gas, (const Arc *)asset);
    settings_add(steady, (const Arc *)asset, &settings);
}

const AssetKind short_pipe_kind = {
    .spec = {"short_pipes", "Connections with the same pressure at both ends.", sizeof(Arc),
             short_pipe_fields, asset_fields, .optional = true},
    .prepare = arc_prepare,
    .add = add_short_pipe,
};
