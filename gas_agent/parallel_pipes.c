#include "gas_agent/parallel_pipes.h"

static void clear_parallel(void *parallel)
{
    g_array_unref(((ParallelPipes *)parallel)->pipes);
}

/* Under `relaxed` a pipe may carry less than its share, which matters once it has limits. */
static bool keeps_its_share(const Gas *gas, const Arc *arc)
{
    Range range = arc_flow_range(arc);
    return gas->flow == FLOW_WEYMOUTH ||
           (isinf(range.high) && (isinf(range.low) || range.low == 0));
}

static ParallelPipes *parallel_with_room(GArray *parallels, int *open, const Gas *gas,
                                         const Arc *arc)
{
    bool shares = keeps_its_share(gas, arc);
    if (shares && *open >= 0) {
        ParallelPipes *parallel = &g_array_index(parallels, ParallelPipes, *open);
        if (arc->asset.candidate == CANDIDATE_NO || parallel->build_count < PARALLEL_MOST_BUILDS)
            return parallel;
    }
    if (shares)
        *open = (int)parallels->len;
    ParallelPipes fresh = {g_array_new(FALSE, FALSE, sizeof(PipeCopy)), 1};
    g_array_append_val(parallels, fresh);
    return &g_array_index(parallels, ParallelPipes, parallels->len - 1);
}

GArray *parallel_pipes_of(const SteadyState *steady, const Corridor *corridor)
{
    GArray *parallels = g_array_new(FALSE, FALSE, sizeof(ParallelPipes));
    g_array_set_clear_func(parallels, clear_parallel);
    int open = -1;
    for (guint i = 0; i < corridor->arcs->len; i++) {
        const Arc *arc = corridor->arcs->pdata[i];
        if (!arc->obeys_law || operation_is_out(steady->operation, &arc->asset))
            continue;
        for (int copy = 0; copy < arc_copies(arc); copy++) {
            ParallelPipes *parallel = parallel_with_room(parallels, &open, steady->gas, arc);
            PipeCopy pipe = {arc, copy, arc->asset.from == corridor->from ? 1 : -1, 0};
            if (arc->asset.candidate != CANDIDATE_NO) {
                pipe.bit = parallel->build_count;
                parallel->build_count *= 2;
            }
            g_array_append_val(parallel->pipes, pipe);
        }
    }
    return parallels;
}

bool pipe_copy_is_in(const PipeCopy *pipe, int build)
{
    return (build & pipe->bit) == pipe->bit;
}

double parallel_constant(const ParallelPipes *parallel, int build)
{
    double constant = 0;
    for (guint i = 0; i < parallel->pipes->len; i++) {
        const PipeCopy *pipe = &g_array_index(parallel->pipes, PipeCopy, i);
        if (pipe_copy_is_in(pipe, build))
            constant += pipe->arc->weymouth;
    }
    return constant;
}

Range parallel_flow_range(const ParallelPipes *parallel, int build)
{
    double constant = parallel_constant(parallel, build);
    Range range = {-INFINITY, INFINITY};
    for (guint i = 0; i < parallel->pipes->len; i++) {
        const PipeCopy *pipe = &g_array_index(parallel->pipes, PipeCopy, i);
        if (!pipe_copy_is_in(pipe, build))
            continue;
        Range own = arc_flow_range(pipe->arc);
        double share = pipe->arc->weymouth / constant;
        own = (Range){own.low / share, own.high / share};
        range = range_meet(range, pipe->sign > 0 ? own : range_negate(own));
    }
    return range;
}

bool parallel_blocks(const ParallelPipes *parallel, int build, int sign)
{
    for (guint i = 0; i < parallel->pipes->len; i++) {
        const PipeCopy *pipe = &g_array_index(parallel->pipes, PipeCopy, i);
        if (pipe_copy_is_in(pipe, build) && pipe->sign != sign && pipe->arc->one_way)
            return true;
    }
    return false;
}
