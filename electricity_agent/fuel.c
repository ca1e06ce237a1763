#include "electricity_agent/fuel.h"

#include "electricity_agent/dispatch.h"
#include "electricity_agent/series.h"

const TableSpec fuel_table = {
    .name = "fuels",
    .help = "Fuels other than pipeline gas, each in a unit of its own.",
    .row_size = sizeof(Stock),
    .optional = true,
    .fields =
        (const Field[]){
            {"id", FIELD_TEXT, offsetof(Stock, id), .required = true, .help = "The fuel's name."},
            {"price", FIELD_NUMBER, offsetof(Stock, price), .fallback = "0",
             .range = RANGE_NON_NEGATIVE, .unit = "money per fuel unit", .help = "What it costs."},
            {"price_series", FIELD_TEXT, offsetof(Stock, price_series_id),
             .help = "A series that multiplies the price."},
            {"daily_limit", FIELD_NUMBER, offsetof(Stock, daily_limit), .fallback = "inf",
             .range = RANGE_NON_NEGATIVE, .unit = "fuel units",
             .help = "The most that all generators together burn in a day."},
            {"limit_series", FIELD_TEXT, offsetof(Stock, limit_series_id),
             .help = "A series whose mean over the day multiplies the limit."},
            {0},
        },
};

void fuels_read(PowerSystem *system, const char *folder, Faults *faults)
{
    system->fuels = table_read(&fuel_table, folder, faults);
    Stock *stocks = table_rows(system->fuels);
    for (int i = 0; i < table_count(system->fuels); i++) {
        Stock *stock = &stocks[i];
        stock->price_series =
            series_resolve(system, stock->price_series_id, stock->origin, "price_series", faults);
        stock->limit_series =
            series_resolve(system, stock->limit_series_id, stock->origin, "limit_series", faults);
    }
}

void fuel_draw(Dispatch *dispatch, int fuel, Term hourly)
{
    const Stock *stock = (const Stock *)table_rows(dispatch->system->fuels) + fuel;
    if (isinf(stock->daily_limit))
        return;
    double limit = stock->daily_limit * dispatch_mean_factor(dispatch, stock->limit_series);
    if (dispatch->fuel_limit[fuel] == NO_ROW)
        dispatch->fuel_limit[fuel] = model_row(dispatch->model, -INFINITY, limit / HOURS_A_DAY,
                                               NO_TERMS, "fuel_limit.%s", stock->id);
    model_add_term(dispatch->model, dispatch->fuel_limit[fuel], hourly.var, hourly.coefficient);
}
