#include "electricity_agent/policy.h"

#include "common/model/limit_share.h"
#include "electricity_agent/demand.h"
#include "electricity_agent/dispatch.h"
#include "electricity_agent/series.h"

static void prepare(PowerSystem *system, Target *target, const char *key, Origin at, Faults *faults)
{
    g_autofree char *series_key = g_strconcat(key, "_series", NULL);
    target->series = series_resolve(system, target->series_id, at, series_key, faults);
    if (isfinite(target->value))
        target->limit_share = limit_share_new(&system->base, SHARE_BY_DAY, NULL, "%s", key);
    else if (target->series_id)
        faults_add(faults, at.file, at.line, "%s: needed with %s", key, series_key);
}

void policy_prepare(PowerSystem *system, const char *settings, Faults *faults)
{
    Origin at = {settings, 0};
    prepare(system, &system->emission_cap, "emission_cap", at, faults);
    prepare(system, &system->renewable_share, "renewable_share", at, faults);
    if (system->base.study->caps_emissions)
        system->joint_cap =
            limit_share_new(&system->base, SHARE_BY_DAY, NULL, "joint_emission_cap");
}

/* Its own emissions, and what gas may emit, keep within the day's share of the study's cap. */
static Row open_joint_cap(const Dispatch *dispatch)
{
    Operation *operation = dispatch->operation;
    const Study *study = operation->owner->study;
    if (!study->caps_emissions)
        return NO_ROW;
    Row row = limit_share_row(operation, dispatch->system->joint_cap,
                              study->periods[operation->slot->period].emission_cap);
    model_add_term(dispatch->model, row, operation->offtake[study_gas_links(study)], 1);
    return row;
}

static double yearly_demand(const PowerSystem *system, int period)
{
    double energy = 0;
    for (int row = 0; row < table_count(system->profile); row++)
        for (int bus = 0; bus < table_count(system->buses); bus++)
            energy += demand_yearly_hours(system, row) * demand_at(system, bus, period, row);
    return fmax(energy, 0);
}

void policy_open(Dispatch *dispatch)
{
    const PowerSystem *system = dispatch->system;
    int period = dispatch->operation->slot->period;
    const Target *cap = &system->emission_cap;
    const Target *share = &system->renewable_share;
    dispatch->emitted = dispatch->not_renewable = NO_ROW;
    dispatch->jointly_emitted = open_joint_cap(dispatch);
    if (cap->limit_share)
        dispatch->emitted =
            limit_share_row(dispatch->operation, cap->limit_share,
                            cap->value * series_yearly_mean(system, cap->series, period));
    if (!share->limit_share)
        return;
    double rest = fmax(1 - share->value * series_yearly_mean(system, share->series, period), 0);
    dispatch->not_renewable = limit_share_row(dispatch->operation, share->limit_share,
                                              rest * yearly_demand(system, period));
}
