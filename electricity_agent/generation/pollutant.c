#include "electricity_agent/generation/pollutant.h"

#include "common/model/limit_share.h"
#include "electricity_agent/series.h"

const TableSpec pollutant_table = {
    .name = "pollutants",
    .help =
        "What generators emit beside the one pollutant of `emission_rate`, such as NOx and SO2.",
    .row_size = sizeof(Pollutant),
    .optional = true,
    .fields =
        (const Field[]){
            {"id", FIELD_TEXT, offsetof(Pollutant, id), .required = true,
             .help = "The pollutant's name."},
            {"price", FIELD_NUMBER, offsetof(Pollutant, price), .fallback = "0",
             .range = RANGE_NON_NEGATIVE, .unit = "money per t",
             .help = "What generators pay for it."},
            {"price_series", FIELD_TEXT, offsetof(Pollutant, price_series_id),
             .help = "A series that multiplies the price."},
            {"cap", FIELD_NUMBER, offsetof(Pollutant, cap), .fallback = "inf",
             .range = RANGE_NON_NEGATIVE, .unit = "t a year",
             .help = "The most that all generators together emit."},
            {"cap_series", FIELD_TEXT, offsetof(Pollutant, cap_series_id),
             .help = "A series whose mean over the year multiplies the cap."},
            {0},
        },
};

void pollutants_read(PowerSystem *system, const char *folder, Faults *faults)
{
    system->pollutants = table_read(&pollutant_table, folder, &system->base.notation, faults);
    Pollutant *rows = table_rows(system->pollutants);
    for (Pollutant *row = rows; row < rows + table_count(system->pollutants); row++) {
        row->price_series =
            series_resolve(system, row->price_series_id, row->origin, "price_series", faults);
        row->cap_series =
            series_resolve(system, row->cap_series_id, row->origin, "cap_series", faults);
        if (isfinite(row->cap))
            row->limit_share =
                limit_share_new(&system->base, SHARE_BY_DAY, NULL, "cap.%s", row->id);
        else if (row->cap_series_id)
            faults_add(faults, row->origin.file, row->origin.line, "cap: needed with cap_series");
    }
}

void pollutants_open(Dispatch *dispatch)
{
    const PowerSystem *system = dispatch->system;
    const Pollutant *rows = table_rows(system->pollutants);
    int period = dispatch->operation->slot->period;
    dispatch->polluted = g_new(Row, (size_t)table_count(system->pollutants));
    for (int i = 0; i < table_count(system->pollutants); i++)
        dispatch->polluted[i] =
            rows[i].limit_share
                ? limit_share_row(dispatch->operation, rows[i].limit_share,
                                  rows[i].cap *
                                      series_yearly_mean(system, rows[i].cap_series, period))
                : NO_ROW;
}

void pollutants_emit(const Dispatch *dispatch, const Block *block, Var output, const double *rates)
{
    const Pollutant *rows = table_rows(dispatch->system->pollutants);
    for (int i = 0; i < table_count(dispatch->system->pollutants); i++) {
        if (rates[i] == 0)
            continue;
        double mean = block->share * rates[i];
        operation_charge(dispatch->operation, output,
                         mean * rows[i].price *
                             dispatch_factor(dispatch, block, rows[i].price_series));
        dispatch_count(dispatch, dispatch->polluted[i], output, mean);
        dispatch_record(dispatch, block, pollutant_table.name, rows[i].id, "emissions",
                        (Term){output, rates[i]});
    }
}
