#include "common/model/operator.h"

#include "common/input/cell_changes.h"
#include "common/input/input_limits.h"
#include "common/input/mapping.h"
#include "common/input/text.h"
#include "common/model/behaviour.h"
#include "common/model/timing.h"
#include "common/study/register.h"

#include <math.h>

/* Above this a rate is more likely a percentage without its sign, or an availability. */
static const double SUSPECT_OUTAGE_RATE = 0.5;

const Field asset_fields[] = {
    {"id", FIELD_TEXT, offsetof(Asset, id), .required = true,
     .help = "The row's name, unique in its table."},
    {"candidate", FIELD_CHOICE, offsetof(Asset, candidate), .fallback = "no",
     .choices = (const char *const[]){"no", "yes", "sized", "retirable", NULL},
     .help = "`yes`: 0 to `max_units` whole copies can be built. `sized`: any amount up to "
             "`max_units`; for lines and pipes only under `flow: transport`. `retirable`: "
             "`max_units` copies exist, and can be closed at the cost `capex`."},
    {"max_units", FIELD_NUMBER, offsetof(Asset, max_units), .fallback = "1",
     .range = RANGE_NON_NEGATIVE, .unit = "units", .help = "The most that can be built."},
    {"max_units_a_year", FIELD_NUMBER, offsetof(Asset, max_units_a_year), .fallback = "inf",
     .range = RANGE_NON_NEGATIVE, .unit = "units",
     .help = "A period orders at most this many for each of its years."},
    {"capex", FIELD_NUMBER, offsetof(Asset, capex), .range = RANGE_NON_NEGATIVE,
     .unit = "money per unit",
     .help = "The cost of building. Blank: 0, with a warning if the candidate is then free."},
    {"life", FIELD_NUMBER, offsetof(Asset, life), .range = RANGE_POSITIVE, .unit = "years",
     .help = "`capex` counts as its annuity over this life, in every year of service. Blank: it "
             "counts once."},
    {"lead_periods", FIELD_INTEGER, offsetof(Asset, lead_periods), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "periods",
     .help = "Under staged investment, the time between order and service."},
    {"fixed_cost", FIELD_NUMBER, offsetof(Asset, fixed_cost), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "money per unit and year",
     .help = "Operation and maintenance, paid while in service."},
    {"service_years", FIELD_NUMBER, offsetof(Asset, service_years), .range = RANGE_POSITIVE,
     .unit = "years",
     .help = "How long a unit lasts; for one that exists, from the start of the study. It serves "
             "only the periods that it lasts through. Blank: for ever."},
    {"salvage", FIELD_NUMBER, offsetof(Asset, salvage), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "money per unit",
     .help = "What a candidate fetches when it is closed, wears out or the study ends."},
    {"depreciation_years", FIELD_NUMBER, offsetof(Asset, depreciation_years),
     .range = RANGE_POSITIVE, .unit = "years",
     .help = "What a new unit fetches falls in a straight line from `capex` to `salvage` over so "
             "many years of service. Blank: it fetches `salvage`."},
    {"exclusive", FIELD_TEXT, offsetof(Asset, exclusive),
     .help = "A label. Of an operator's candidates with one label, only one row can be built."},
    {"replaces", FIELD_TEXT, offsetof(Asset, replaces),
     .help = "For an upgrade: a retirable row of this table, of which one unit closes for each one "
             "built."},
    {"outage_rate", FIELD_NUMBER, offsetof(Asset, outage_rate), .fallback = "0",
     .range = RANGE_BELOW_ONE,
     .help = "The forced outage rate of the whole row. Under `outage_model: independent`, "
             "the chance that a unit is out at any hour."},
    {"repair_hours", FIELD_NUMBER, offsetof(Asset, repair_hours), .range = RANGE_NON_NEGATIVE,
     .unit = "hours a year",
     .help = "How long the outage lasts; under `independent`, the mean length of one. "
             "Blank: all of the outage days."},
    {"may_fail", FIELD_CHOICE, offsetof(Asset, may_fail), .fallback = "scope",
     .choices = (const char *const[]){"scope", "yes", "no", NULL},
     .help = "Whether `security_outages` counts the row. `scope`: as `security_scope` says."},
    {0},
};

const Field operator_fields[] = {
    {"risk_weight", FIELD_NUMBER, offsetof(Operator, risk_weight), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .help = "The weight of CVaR beside the expected cost."},
    {"confidence", FIELD_NUMBER, offsetof(Operator, confidence), .fallback = "0.95",
     .range = RANGE_BELOW_ONE, .help = "CVaR is the mean cost beyond this share of outcomes."},
    {"curtailment_cost", FIELD_NUMBER, offsetof(Operator, curtailment_cost),
     .range = RANGE_NON_NEGATIVE, .unit = "money per MWh or gas unit",
     .help = "The cost of demand that is not served. Absent: demand must be served."},
    {"unserved_limit", FIELD_NUMBER, offsetof(Operator, unserved_limit), .fallback = "inf",
     .range = RANGE_NON_NEGATIVE, .unit = "MWh or gas units a year",
     .help =
         "The most demand that may go unserved in each year, on average over the outage states."},
    {"loss_of_load_hours", FIELD_NUMBER, offsetof(Operator, loss_of_load_hours), .fallback = "inf",
     .range = RANGE_NON_NEGATIVE, .unit = "hours a year",
     .help = "A reliability standard: in each period, the most hours in which demand is expected "
             "to go unserved. It needs a `curtailment_cost`."},
    {"security_outages", FIELD_INTEGER, offsetof(Operator, criterion.outages), .fallback = "0",
     .range = RANGE_NON_NEGATIVE,
     .help = "The k of N-k: the plan must withstand any so many rows being out at once."},
    {"security_scope", FIELD_CHOICE, offsetof(Operator, criterion.scope), .fallback = "all",
     .choices = (const char *const[]){"all", "network", "rated", NULL},
     .help = "The rows that `security_outages` counts. `network`: those that join two buses or "
             "nodes. `rated`: those with an `outage_rate`."},
    {"security_shortfall", FIELD_NUMBER, offsetof(Operator, criterion.shortfall), .fallback = "0",
     .range = RANGE_FRACTION,
     .help = "The share of a day's forecast demand that may go unserved in a security case."},
    {"demand_rise", FIELD_NUMBER, offsetof(Operator, criterion.demand_rise), .fallback = "0",
     .range = RANGE_NON_NEGATIVE,
     .help = "The plan must withstand a bus's or node's demand being this fraction higher."},
    {"demand_fall", FIELD_NUMBER, offsetof(Operator, criterion.demand_fall), .fallback = "0",
     .range = RANGE_FRACTION, .help = "The same for a lower demand."},
    {"demand_budget", FIELD_INTEGER, offsetof(Operator, criterion.demand_budget), .fallback = "1",
     .range = RANGE_NON_NEGATIVE,
     .help = "How many buses or nodes may have their demand rise or fall at once."},
    {"markup", FIELD_NUMBER, offsetof(Operator, behaviour.markup), .fallback = "0",
     .range = RANGE_NON_NEGATIVE,
     .help = "In a negotiation, the operator acts as if its costs were higher by this fraction."},
    {"withhold", FIELD_TEXT, offsetof(Operator, behaviour.withhold),
     .help = "Assets whose capacity the operator keeps back: ids between spaces."},
    {"withhold_share", FIELD_NUMBER, offsetof(Operator, behaviour.withhold_share), .fallback = "1",
     .range = RANGE_FRACTION, .help = "How much of their capacity it keeps back."},
    {"veto", FIELD_TEXT, offsetof(Operator, behaviour.veto),
     .help = "Candidates that the operator refuses to build: ids between spaces."},
    {"walk_away_round", FIELD_INTEGER, offsetof(Operator, behaviour.walk_away_round),
     .fallback = "0", .range = RANGE_NON_NEGATIVE,
     .help = "Under `simulate`, the operator leaves if there is no agreement by this round, and "
             "each goes alone. 0: never."},
    {"encoding", FIELD_TEXT, offsetof(Operator, notation.encoding),
     .help = "The code page of tables that are not Unicode, such as `windows-1251` or `shift_jis`. "
             "Absent: Windows-1252."},
    {0},
};

void operator_init(Operator *self, Role role, const Study *study)
{
    self->role = role;
    self->study = study;
    self->price_ceiling = self->loss_of_load_hours = INFINITY;
    self->notation = study->notation;
    self->notation.demand_is_gas = role == ROLE_GAS;
    self->assets = g_ptr_array_new();
    self->couplings = g_array_new(FALSE, TRUE, sizeof(CouplingVar));
    self->limit_shares = g_ptr_array_new_with_free_func(g_free);
    self->sites = g_array_new(FALSE, TRUE, sizeof(Site));
}

void operator_read_settings(Operator *self, const char *file, const Field *fields,
                            Overrides overrides, Faults *faults)
{
    MappingSpec spec = {fields,    operator_fields, NULL, role_name(self->role),
                        overrides, &self->notation};
    mapping_read_file(&spec, file, self, faults);
    if (isfinite(self->loss_of_load_hours) && isnan(self->curtailment_cost))
        faults_add(
            faults, file, 0,
            "loss_of_load_hours needs a curtailment_cost; without one, no demand may go unserved");
    if (self->notation.encoding && !text_knows_encoding(self->notation.encoding)) {
        faults_add(faults, file, 0, "encoding: '%s' is no known code page; 'iconv -l' lists them",
                   self->notation.encoding);
        g_clear_pointer(&self->notation.encoding, g_free);
    }
}

void operator_destroy(Operator *self)
{
    if (!self)
        return;
    g_ptr_array_unref(self->assets);
    g_array_unref(self->couplings);
    g_ptr_array_unref(self->limit_shares);
    g_array_unref(self->sites);
    g_strfreev(self->warnings);
    g_free(self->behaviour.withhold);
    g_free(self->behaviour.veto);
    g_free(self->notation.encoding);
    cell_changes_destroy(self->notation.changes);
    timing_destroy(self->timing);
    g_clear_pointer(&self->sequence, g_array_unref);
    g_clear_pointer(&self->outage_tables, g_ptr_array_unref);
    g_free(self->event_effects);
    g_free(self->event_demand);
    if (self->destroy)
        self->destroy(self);
}

static bool fails_by_unit(const Study *study, const Asset *asset)
{
    return study->independent && study->contingencies && asset->outage_rate > 0 &&
           asset->candidate != CANDIDATE_SIZED;
}

static bool can_be_built(const Study *study, const Asset *asset, Faults *faults)
{
    const char *file = asset->origin.file;
    int line = asset->origin.line;
    int before = faults_count(faults);
    if (asset->candidate != CANDIDATE_SIZED && asset->max_units != floor(asset->max_units))
        faults_add(faults, file, line, "max_units must be whole for candidate '%s', not %g",
                   asset->candidate == CANDIDATE_YES ? "yes" : "retirable", asset->max_units);
    if (asset->switched && asset->candidate == CANDIDATE_SIZED)
        faults_add(faults, file, line,
                   "candidate cannot be 'sized' here, as each copy obeys its own flow law; use "
                   "'yes'");
    else if (asset->switched && asset->max_units > MOST_COPIES)
        faults_add(faults, file, line, "max_units is over the limit of %d copies", MOST_COPIES);
    else if (fails_by_unit(study, asset) && asset->max_units > MOST_COPIES)
        faults_add(faults, file, line,
                   "max_units is over the limit of %d units that fail on their own", MOST_COPIES);
    return faults_count(faults) == before;
}

void operator_add_asset(Operator *self, Asset *asset, Faults *faults)
{
    asset->first_coupling = -1;
    asset->entry = -1;
    asset->failing_units = 1;
    g_ptr_array_add(self->assets, asset);
    behaviour_restrict(self, asset);
    if (asset->outage_rate >= SUSPECT_OUTAGE_RATE)
        faults_warn(faults, asset->origin.file, asset->origin.line,
                    "outage_rate %g means out of service %g%% of the time", asset->outage_rate,
                    100 * asset->outage_rate);
    if (asset_is_new(asset) && isnan(asset->capex) && asset->fixed_cost == 0)
        faults_warn(
            faults, asset->origin.file, asset->origin.line,
            "candidate '%s' has no capex, so it is built for nothing; write 0 if that is meant",
            asset->id);
    asset->capex = isnan(asset->capex) ? 0 : asset->capex;
    if (asset->candidate == CANDIDATE_NO && asset->capex > 0)
        faults_warn(faults, asset->origin.file, asset->origin.line,
                    "'%s' has a capex but is no candidate, so it counts as built and free",
                    asset->id);
    if (asset->candidate == CANDIDATE_NO || !can_be_built(self->study, asset, faults))
        return;
    asset->first_coupling = (int)self->couplings->len;
    /* A candidate always has a coupling variable, even one that is held at 0. */
    bool by_copy = asset->switched || fails_by_unit(self->study, asset);
    asset->copies = by_copy ? MAX(1, (int)asset->max_units) : 1;
    if (fails_by_unit(self->study, asset))
        asset->failing_units = asset->copies;
    for (int copy = 0; copy < asset->copies; copy++) {
        CouplingVar coupling = {asset, copy, by_copy ? fmin(1, asset->max_units) : asset->max_units,
                                NULL};
        g_array_append_val(self->couplings, coupling);
    }
}

const Asset *operator_asset_out(const Operator *self, int state)
{
    const State *outage = &self->study->states[state];
    for (guint i = 0; outage->owner == self->role && outage->entry >= 0 && i < self->assets->len;
         i++) {
        const Asset *asset = self->assets->pdata[i];
        if (asset->entry == outage->entry)
            return asset;
    }
    return NULL;
}
