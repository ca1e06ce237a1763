#include "gas_agent/bundle.h"

static void clear_bundle(void *bundle)
{
    g_array_unref(((Bundle *)bundle)->strands);
}

/* Under `relaxed` a pipe may carry less than its share, which matters once it has limits. */
static bool keeps_its_share(const Gas *gas, const Arc *arc)
{
    Range range = arc_flow_range(arc);
    return gas->flow == FLOW_WEYMOUTH ||
           (isinf(range.high) && (isinf(range.low) || range.low == 0));
}

static Bundle *bundle_with_room(GArray *bundles, int *open, const Gas *gas, const Arc *arc)
{
    bool shares = keeps_its_share(gas, arc);
    if (shares && *open >= 0) {
        Bundle *bundle = &g_array_index(bundles, Bundle, *open);
        if (arc->asset.candidate == CANDIDATE_NO || bundle->build_count < BUNDLE_MOST_BUILDS)
            return bundle;
    }
    if (shares)
        *open = (int)bundles->len;
    Bundle fresh = {g_array_new(FALSE, FALSE, sizeof(Strand)), 1};
    g_array_append_val(bundles, fresh);
    return &g_array_index(bundles, Bundle, bundles->len - 1);
}

GArray *bundles_of(const SteadyState *steady, const Corridor *corridor)
{
    GArray *bundles = g_array_new(FALSE, FALSE, sizeof(Bundle));
    g_array_set_clear_func(bundles, clear_bundle);
    int open = -1;
    for (guint i = 0; i < corridor->arcs->len; i++) {
        const Arc *arc = corridor->arcs->pdata[i];
        if (!arc->obeys_law || operation_is_out(steady->operation, &arc->asset))
            continue;
        for (int copy = 0; copy < arc_copies(arc); copy++) {
            Bundle *bundle = bundle_with_room(bundles, &open, steady->gas, arc);
            Strand strand = {arc, copy, arc->asset.from == corridor->from ? 1 : -1, 0};
            if (arc->asset.candidate != CANDIDATE_NO) {
                strand.bit = bundle->build_count;
                bundle->build_count *= 2;
            }
            g_array_append_val(bundle->strands, strand);
        }
    }
    return bundles;
}

bool strand_is_in(const Strand *strand, int build)
{
    return (build & strand->bit) == strand->bit;
}

double bundle_constant(const Bundle *bundle, int build)
{
    double constant = 0;
    for (guint i = 0; i < bundle->strands->len; i++) {
        const Strand *strand = &g_array_index(bundle->strands, Strand, i);
        if (strand_is_in(strand, build))
            constant += strand->arc->weymouth;
    }
    return constant;
}

Range bundle_flow_range(const Bundle *bundle, int build)
{
    double constant = bundle_constant(bundle, build);
    Range range = {-INFINITY, INFINITY};
    for (guint i = 0; i < bundle->strands->len; i++) {
        const Strand *strand = &g_array_index(bundle->strands, Strand, i);
        if (!strand_is_in(strand, build))
            continue;
        Range own = arc_flow_range(strand->arc);
        double share = strand->arc->weymouth / constant;
        own = (Range){own.low / share, own.high / share};
        range = range_meet(range, strand->sign > 0 ? own : range_negate(own));
    }
    return range;
}

bool bundle_blocks(const Bundle *bundle, int build, int sign)
{
    for (guint i = 0; i < bundle->strands->len; i++) {
        const Strand *strand = &g_array_index(bundle->strands, Strand, i);
        if (strand_is_in(strand, build) && strand->sign != sign && strand->arc->one_way)
            return true;
    }
    return false;
}
