#include "gas_agent/setting.h"

const char *const reverse_choices[] = {"blocked", "bypass", "alike", NULL};

void station_prepare(Gas *gas, Asset *asset, Faults *faults)
{
    Station *station = (Station *)asset;
    station->arc.one_way = station->reverse == REVERSE_BLOCKED;
    arc_prepare(gas, asset, faults);
    if (station->lift_cost > 0 && gas->flow == FLOW_TRANSPORT)
        faults_warn(faults, asset->origin.file, asset->origin.line,
                    "flow 'transport' has no pressures, so lift_cost is ignored");
    if (station->ratio_min > station->ratio_max || isinf(station->ratio_max))
        faults_add(faults, asset->origin.file, asset->origin.line,
                   "ratio_max %g must be finite and no less than ratio_min %g", station->ratio_max,
                   station->ratio_min);
}

Settings settings_of_station(const Gas *gas, const Station *station)
{
    Range flow = arc_finite_range(gas, &station->arc);
    Range ratio = {station->ratio_min, station->ratio_max};
    Settings settings = {{{"forwards", false, {fmax(flow.low, 0), flow.high}, ratio, true}},
                         1,
                         false,
                         NULL,
                         station->lift_cost};
    if (flow.low >= 0)
        return settings;
    Range back = {0, -flow.low};
    settings.items[settings.count++] = station->reverse == REVERSE_ALIKE
                                           ? (Setting){"backwards", true, back, ratio, true}
                                           : (Setting){"bypass", true, back, {1, 1}, false};
    return settings;
}

Settings settings_of_passage(const Gas *gas, const Arc *arc)
{
    return (Settings){
        {{"open", false, arc_finite_range(gas, arc), {1, 1}, true}}, 1, false, NULL, 0};
}

/* factor × the squared pressure at `low` is at most that at `high`, while `active` is 1. */
static void order_pressures(SteadyState *steady, int low, double factor, int high, Var active,
                            const char *what, const char *name)
{
    double excess = factor * steady_state_pressure_range(steady, low).high -
                    steady_state_pressure_range(steady, high).low;
    if (excess <= 0)
        return;
    Row row = model_row(steady->model, -INFINITY, active == NO_VAR ? 0 : excess,
                        TERMS({steady->pressure[low], factor}, {steady->pressure[high], -1}),
                        "%s[%s]", what, name);
    if (active != NO_VAR)
        model_add_term(steady->model, row, active, excess);
}

/* lift ≥ |the difference of the squared pressures|, while `active` is 1. */
static void charge_lift(SteadyState *steady, const Arc *arc, double price, Var active,
                        const char *name)
{
    Model *model = steady->model;
    Var on = active == NO_VAR ? model_one(model) : active;
    Var lift = model_var(model, 0, INFINITY, "paid_lift[%s]", name);
    int ends[2] = {arc->asset.from, arc->asset.to};
    for (int low = 0; low < 2; low++) {
        double most = steady_state_pressure_range(steady, ends[1 - low]).high -
                      steady_state_pressure_range(steady, ends[low]).low;
        if (most > 0)
            model_row(model, -INFINITY, most,
                      TERMS({steady->pressure[ends[1 - low]], 1}, {steady->pressure[ends[low]], -1},
                            {lift, -1}, {on, most}),
                      "paid_%s[%s]", low == 0 ? "rise" : "fall", name);
    }
    operation_charge(steady->operation, lift,
                     price * steady->gas->top_pressure * steady->gas->top_pressure);
    steady_state_record(steady, "flows", arc->asset.id, "working", on, 1);
}

static void add_setting(SteadyState *steady, const Arc *arc, const Settings *settings,
                        const Setting *setting, Var active, const char *name)
{
    int inlet = setting->reversed ? arc->asset.to : arc->asset.from;
    int outlet = setting->reversed ? arc->asset.from : arc->asset.to;
    Var flow = steady_state_amount(steady, setting->flow, active, "flow", name);
    steady_state_transfer(steady, inlet, outlet, flow, 1);
    arc_carry(steady, arc, flow, setting->reversed ? -1 : 1, most_units(&arc->asset));
    if (setting->works && settings->add_work)
        settings->add_work(steady, arc, setting, flow, active, name);
    if (!steady->pressure)
        return;
    if (setting->works && settings->lift_cost > 0)
        charge_lift(steady, arc, settings->lift_cost, active, name);
    Range ratio = setting->ratio;
    order_pressures(steady, inlet, ratio.low * ratio.low, outlet, active, "least_ratio", name);
    order_pressures(steady, outlet, 1 / (ratio.high * ratio.high), inlet, active, "most_ratio",
                    name);
    steady_state_opening(steady, inlet, outlet, active);
    if (setting->flow.low < 0)
        steady_state_opening(steady, outlet, inlet, active);
}

/* A copy in service is in exactly one setting, or in none if it closes. Without pressures, only a
 * minimum flow makes that a choice. */
static void add_copy(SteadyState *steady, const Arc *arc, const Settings *settings, int copy)
{
    Model *model = steady->model;
    Var units = steady_state_units(steady, &arc->asset, copy);
    bool chooses = steady->pressure ? settings->count > 1 || settings->closes
                                    : settings->closes && arc->minimum > 0;
    double most = arc->asset.switched ? 1 : most_units(&arc->asset);
    Row choice = -1;
    if (chooses)
        choice = model_row(model, settings->closes ? -INFINITY : 0, 0,
                           TERMS({units == NO_VAR ? model_one(model) : units, -1}),
                           "one_setting[%s,%d]", arc->asset.id, copy + 1);
    for (int i = 0; i < settings->count; i++) {
        const Setting *setting = &settings->items[i];
        g_autofree char *name =
            model->prefix ? g_strdup_printf("%s,%d,%s", arc->asset.id, copy + 1, setting->name)
                          : NULL;
        Var active = units;
        if (chooses) {
            active = model_var(model, 0, most, "setting[%s]", name);
            model_var_at(model, active)->integer = arc->asset.candidate != CANDIDATE_SIZED &&
                                                   (settings->closes || i < settings->count - 1);
            model_add_term(model, choice, active, 1);
        }
        add_setting(steady, arc, settings, setting, active, name);
    }
}

void settings_add(SteadyState *steady, const Arc *arc, const Settings *settings)
{
    int copies = arc->asset.switched ? arc_copies(arc) : 1;
    for (int copy = 0; copy < copies; copy++)
        add_copy(steady, arc, settings, copy);
}
