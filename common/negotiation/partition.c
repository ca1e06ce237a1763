#include "common/negotiation/partition.h"

#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

struct Partition {
    const Investment *investment;
    GPtrArray *parts; /* lower bounds, then upper ones; the last is the current part */
    bool divided;
};

Partition *partition_new(const Investment *investment)
{
    Partition *partition = g_new(Partition, 1);
    *partition = (Partition){investment, g_ptr_array_new_with_free_func(g_free), false};
    double *all = numbers_new(2 * investment->count);
    for (int i = 0; i < investment->count; i++)
        all[investment->count + i] = investment->decisions[i].coupling->upper;
    g_ptr_array_add(partition->parts, all);
    return partition;
}

void partition_destroy(Partition *partition)
{
    g_ptr_array_unref(partition->parts);
    g_free(partition);
}

static double *current_part(const Partition *partition)
{
    return partition->parts->pdata[partition->parts->len - 1];
}

void partition_restrict(const Partition *partition, Goal *goal)
{
    goal->lower = current_part(partition);
    goal->upper = current_part(partition) + partition->investment->count;
}

bool partition_is_divided(const Partition *partition)
{
    return partition->divided;
}

static int dearest_fraction(const Investment *investment, const double *relaxed)
{
    int dearest = -1;
    double most = -1;
    for (int i = 0; i < investment->count; i++) {
        const Decision *decision = &investment->decisions[i];
        double fraction = fabs(relaxed[i] - round(relaxed[i]));
        double worth = fraction * decision->coupling->asset->capex *
                       investment->study->periods[decision->period].reach;
        if (decision->integer && fraction > INTEGRALITY_TOLERANCE && worth > most) {
            most = worth;
            dearest = i;
        }
    }
    return dearest;
}

bool partition_split(Partition *partition, const double *relaxed, const double *favoured)
{
    int count = partition->investment->count;
    int decision = dearest_fraction(partition->investment, relaxed);
    double *waiting = current_part(partition);
    if (decision < 0 || relaxed[decision] <= waiting[decision] ||
        relaxed[decision] >= waiting[count + decision])
        return false;
    double *kept = numbers_copy(waiting, 2 * count);
    double units = floor(relaxed[decision]);
    bool up = favoured[decision] > units + 0.5;
    (up ? kept : waiting)[decision] = units + 1;
    (up ? waiting : kept)[count + decision] = units;
    g_ptr_array_add(partition->parts, kept);
    partition->divided = true;
    return true;
}

bool partition_next(Partition *partition)
{
    if (partition->parts->len == 1)
        return false;
    g_ptr_array_set_size(partition->parts, (gint)partition->parts->len - 1);
    return true;
}

void partition_snapshot(Partition *partition, Snapshot *snapshot)
{
    snapshot_vectors(snapshot, "parts", partition->parts, 2 * partition->investment->count);
    SNAPSHOT_MEMBER(snapshot, partition, divided);
}
