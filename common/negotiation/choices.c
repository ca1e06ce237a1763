#include "common/negotiation/choices.h"

#include "common/study/numbers.h"

static const double LEAST_FRACTION = 1e-4;

struct Choices {
    const Investment *investment;
    GPtrArray *parts; /* lower bounds, then upper ones; the last is the current part */
    bool divided;
};

Choices *choices_new(const Investment *investment)
{
    Choices *choices = g_new(Choices, 1);
    *choices = (Choices){investment, g_ptr_array_new_with_free_func(g_free), false};
    double *all = numbers_new(2 * investment->count);
    for (int i = 0; i < investment->count; i++)
        all[investment->count + i] = investment->decisions[i].lever->upper;
    g_ptr_array_add(choices->parts, all);
    return choices;
}

void choices_destroy(Choices *choices)
{
    g_ptr_array_unref(choices->parts);
    g_free(choices);
}

static double *current_part(const Choices *choices)
{
    return choices->parts->pdata[choices->parts->len - 1];
}

void choices_restrict(const Choices *choices, Goal *goal)
{
    goal->lower = current_part(choices);
    goal->upper = current_part(choices) + choices->investment->count;
}

bool choices_are_divided(const Choices *choices)
{
    return choices->divided;
}

static int dearest_fraction(const Investment *investment, const double *relaxed)
{
    int dearest = -1;
    double most = -1;
    for (int i = 0; i < investment->count; i++) {
        const Decision *decision = &investment->decisions[i];
        double fraction = fabs(relaxed[i] - round(relaxed[i]));
        double worth = fraction * decision->lever->asset->capex *
                       investment->study->periods[decision->period].reach;
        if (decision->whole && fraction > LEAST_FRACTION && worth > most) {
            most = worth;
            dearest = i;
        }
    }
    return dearest;
}

bool choices_split(Choices *choices, const double *relaxed, const double *favoured)
{
    int count = choices->investment->count;
    int decision = dearest_fraction(choices->investment, relaxed);
    double *waiting = current_part(choices);
    if (decision < 0 || relaxed[decision] <= waiting[decision] ||
        relaxed[decision] >= waiting[count + decision])
        return false;
    double *kept = numbers_copy(waiting, 2 * count);
    double units = floor(relaxed[decision]);
    bool up = favoured[decision] > units + 0.5;
    (up ? kept : waiting)[decision] = units + 1;
    (up ? waiting : kept)[count + decision] = units;
    g_ptr_array_add(choices->parts, kept);
    choices->divided = true;
    return true;
}

bool choices_next(Choices *choices)
{
    if (choices->parts->len == 1)
        return false;
    g_ptr_array_set_size(choices->parts, (gint)choices->parts->len - 1);
    return true;
}
