#include "common/model/security/criterion.h"

bool criterion_is_set(const Operator *owner)
{
    if (!owner)
        return false;
    bool set = owner->criterion.outages > 0;
    for (int site = 0; !set && site < (int)owner->sites->len; site++)
        set = criterion_rise(owner, site) > 0 || criterion_fall(owner, site) > 0;
    return set;
}

bool criterion_may_fail(const Operator *owner, const Asset *asset)
{
    if (asset->may_fail != MAY_FAIL_BY_SCOPE)
        return asset->may_fail == MAY_FAIL_YES;
    if (owner->criterion.scope == SCOPE_NETWORK)
        return asset->to >= 0;
    return owner->criterion.scope == SCOPE_ALL || asset->outage_rate > 0;
}

double criterion_rise(const Operator *owner, int site)
{
    double own = g_array_index(owner->sites, Site, site).demand_rise;
    return isnan(own) ? owner->criterion.demand_rise : own;
}

double criterion_fall(const Operator *owner, int site)
{
    double own = g_array_index(owner->sites, Site, site).demand_fall;
    return isnan(own) ? owner->criterion.demand_fall : own;
}

double criterion_top_rise(const Operator *owner)
{
    double top = 0;
    for (int site = 0; site < (int)owner->sites->len; site++)
        top = fmax(top, criterion_rise(owner, site));
    return top;
}

void criterion_check(const Operator *owner, const char *file, Faults *faults)
{
    bool any_fails = false;
    for (guint i = 0; i < owner->assets->len; i++)
        any_fails |= criterion_may_fail(owner, owner->assets->pdata[i]);
    if (owner->criterion.outages > 0 && !any_fails)
        faults_warn(faults, file, 0,
                    "security_outages is %d, but security_scope and may_fail let no asset fail",
                    owner->criterion.outages);
    if (owner->criterion.shortfall > 0 && !criterion_is_set(owner))
        faults_warn(faults, file, 0,
                    "security_shortfall has no effect without security_outages, demand_rise or "
                    "demand_fall");
}
