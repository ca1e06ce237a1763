/* Where the day repeats, its last block comes before its first. */
#include "common/model/limit_share.h"
#include "electricity_agent/generation/plant.h"
#include "electricity_agent/series.h"

static void add_output(const Plant *plant, Row row, const Run *run, double coefficient)
{
    for (int i = 0; i < run->output_count; i++)
        model_add_term(plant->model, row, run->outputs[i].var, coefficient);
}

/* Sets the upper limit of a row to `most` for each unit in service. */
static void cap(const Plant *plant, Row row, double most)
{
    if (plant->units == NO_VAR)
        model_row_at(plant->model, row)->upper = most;
    else
        model_add_term(plant->model, row, plant->units, -most);
}

/* Output changes by at most ramp_rate × the hours between two blocks' middles. A unit may always
 * step to and from its minimum output, or it could never start. */
static void limit_ramp(const Plant *plant, const Run *runs, int before, int now)
{
    const Generator *generator = plant->generator;
    const Block *blocks = plant->dispatch->blocks;
    double hours = (blocks[before].duration + blocks[now].duration) / 2;
    double step =
        fmax(generator->ramp_rate * hours, generator->must_run ? 0 : generator->min_output);
    if (step >= generator->asset.capacity - fmin(generator->min_output, 0))
        return;
    for (int sign = 1; sign >= -1; sign -= 2) {
        Row row = model_row(plant->model, -INFINITY, 0, NO_TERMS, "ramp_%s.%s.%s",
                            sign > 0 ? "up" : "down", plant->id, blocks[now].name);
        add_output(plant, row, &runs[now], sign);
        add_output(plant, row, &runs[before], -sign);
        if (blocks[now].room_up != NO_ROW) {
            model_add_term(plant->model, row, runs[sign > 0 ? now : before].room_up, 1);
            model_add_term(plant->model, row, runs[sign > 0 ? before : now].room_down, 1);
        }
        cap(plant, row, step);
    }
}

/* starts ≥ the units that run now − those that ran before. */
static void charge_starts(const Plant *plant, const Run *before, const Run *now, const Block *block)
{
    Model *model = plant->model;
    Var starts = model_var(model, 0, LOOSE_BOUND * plant->most_units, "starts.%s.%s", plant->id,
                           block->name);
    Row row =
        model_row(model, 0, INFINITY, TERMS({starts, 1}), "started.%s.%s", plant->id, block->name);
    for (int i = 0; i < now->running_count; i++)
        model_add_term(model, row, now->running[i], -1);
    for (int i = 0; i < before->running_count; i++)
        model_add_term(model, row, before->running[i], 1);
    operation_charge(plant->dispatch->operation, starts,
                     plant->generator->start_cost * block->share / block->duration);
    dispatch_record(plant->dispatch, block, "dispatch", plant->id, "starts", (Term){starts, 1});
}

/* The day's mean output, on all fuels or on the second alone, is at most `mean` for each unit. */
static void limit_mean(const Plant *plant, const Run *runs, bool second, double mean,
                       const char *name)
{
    const Dispatch *dispatch = plant->dispatch;
    if (mean >= plant->generator->asset.capacity || (second && !plant->generator->has_second_fuel))
        return;
    Row row = model_row(plant->model, -INFINITY, 0, NO_TERMS, "%s.%s", name, plant->id);
    for (int i = 0; i < dispatch->block_count; i++)
        for (int fuel = second; fuel < (second ? FIRST_OTHER_FUEL : runs[i].output_count); fuel++)
            model_add_term(plant->model, row, runs[i].outputs[fuel].var, dispatch->blocks[i].share);
    cap(plant, row, mean);
}

static void limit_year(const Plant *plant, const Run *runs)
{
    const Generator *generator = plant->generator;
    const Dispatch *dispatch = plant->dispatch;
    const Study *study = dispatch->system->base.study;
    double hours = 0;
    for (int day = 0; day < study->day_count; day++)
        hours += HOURS_A_DAY * study->days[day].count;
    double most = generator->yearly_capacity_factor * generator->asset.capacity * hours;
    if (isfinite(generator->yearly_energy))
        most = fmin(most, generator->yearly_energy *
                              series_yearly_mean(dispatch->system, generator->energy_series,
                                                 dispatch->operation->slot->period));
    Row row = limit_share_row(dispatch->operation, generator->limit_share, most);
    for (int i = 0; i < dispatch->block_count; i++)
        add_output(plant, row, &runs[i], dispatch->blocks[i].share);
}

void plant_limit_day(const Plant *plant, const Run *runs)
{
    const Generator *generator = plant->generator;
    const Dispatch *dispatch = plant->dispatch;
    int count = dispatch->block_count;
    for (int now = dispatch->system->days_repeat ? 0 : 1; count > 1 && now < count; now++) {
        int before = (now + count - 1) % count;
        limit_ramp(plant, runs, before, now);
        if (generator->start_cost > 0 && runs[now].running_count > 0)
            charge_starts(plant, &runs[before], &runs[now], &dispatch->blocks[now]);
    }
    double mean = generator->capacity_factor * generator->asset.capacity;
    if (isfinite(generator->daily_energy))
        mean = fmin(mean, generator->daily_energy / HOURS_A_DAY *
                              dispatch_mean_factor(dispatch, generator->energy_series));
    limit_mean(plant, runs, false, mean, "daily_energy");
    limit_mean(plant, runs, true, generator->second_fuel_tank / HOURS_A_DAY, "tank");
    if (generator->limit_share)
        limit_year(plant, runs);
}
