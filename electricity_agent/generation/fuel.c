#include "electricity_agent/generation/fuel.h"

#include "common/model/limit_share.h"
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
             .range = RANGE_NON_NEGATIVE, .unit = "money per fuel unit", .rarely_blank = true,
             .help = "What it costs."},
            {"price_series", FIELD_TEXT, offsetof(Stock, price_series_id),
             .help = "A series that multiplies the price."},
            {"daily_limit", FIELD_NUMBER, offsetof(Stock, daily_limit), .fallback = "inf",
             .range = RANGE_NON_NEGATIVE, .unit = "fuel units a day",
             .help = "The most that all generators together burn in a day."},
            {"yearly_limit", FIELD_NUMBER, offsetof(Stock, yearly_limit), .fallback = "inf",
             .range = RANGE_NON_NEGATIVE, .unit = "fuel units a year",
             .help = "The same in a year."},
            {"limit_series", FIELD_TEXT, offsetof(Stock, limit_series_id),
             .help = "A series whose mean over the day, or the year, multiplies each limit."},
            {0},
        },
};

void fuels_read(PowerSystem *system, const char *folder, Faults *faults)
{
    system->fuels = table_read(&fuel_table, folder, &system->base.notation, faults);
    Stock *stocks = table_rows(system->fuels);
    for (int i = 0; i < table_count(system->fuels); i++) {
        Stock *stock = &stocks[i];
        stock->price_series =
            series_resolve(system, stock->price_series_id, stock->origin, "price_series", faults);
        stock->limit_series =
            series_resolve(system, stock->limit_series_id, stock->origin, "limit_series", faults);
        if (isfinite(stock->yearly_limit))
            stock->limit_share =
                limit_share_new(&system->base, SHARE_BY_DAY, NULL, "yearly_limit.%s", stock->id);
    }
}

void fuels_open(Dispatch *dispatch)
{
    const PowerSystem *system = dispatch->system;
    const Stock *stocks = table_rows(system->fuels);
    int count = table_count(system->fuels);
    dispatch->daily_fuel = g_new(Row, (size_t)count);
    dispatch->yearly_fuel = g_new(Row, (size_t)count);
    for (int i = 0; i < count; i++) {
        const Stock *stock = &stocks[i];
        double daily = stock->daily_limit * dispatch_mean_factor(dispatch, stock->limit_series);
        double yearly = stock->yearly_limit * series_yearly_mean(system, stock->limit_series,
                                                                 dispatch->operation->slot->period);
        dispatch->daily_fuel[i] = isfinite(daily)
                                      ? model_row(dispatch->model, -INFINITY, daily / HOURS_A_DAY,
                                                  NO_TERMS, "daily_limit.%s", stock->id)
                                      : NO_ROW;
        dispatch->yearly_fuel[i] =
            stock->limit_share ? limit_share_row(dispatch->operation, stock->limit_share, yearly)
                               : NO_ROW;
    }
}
