#include "library/studies/days/day_choice.h"

#include "common/study/numbers.h"

enum { MOST_ROUNDS = 100, FITTING_SWEEPS = 20000 };

/* A total that is off by 1% of demand weighs as much as counts that are all off by half. */
static const double TOTALS_WEIGHT = 2500;

/* No count falls below this share of its class's size. */
static const double LEAST_COUNT = 0.25;

void day_classes_from_labels(const int *labels, int days, int *classes)
{
    for (int day = 0; day < days; day++) {
        classes[day] = 0;
        while (labels[classes[day]] != labels[day])
            classes[day]++;
    }
}

int day_class_count(const int *classes, int days)
{
    int count = 0;
    for (int day = 0; day < days; day++)
        count += classes[day] == day;
    return count;
}

void day_class_isolate(int *classes, int days, int day)
{
    g_autofree int *labels = g_memdup2(classes, sizeof(int) * (gsize)days);
    labels[day] = -1;
    day_classes_from_labels(labels, days, classes);
}

void day_classes_isolate_extremes(const DayFeatures *features, int most, int count, int *classes)
{
    g_autofree bool *taken = g_new0(bool, (gsize)features->days);
    for (guint i = 0; (int)i < most && day_class_count(classes, features->days) < count; i++) {
        const double *stress = features->stresses->pdata[i % features->stresses->len];
        int worst = -1;
        double least = INFINITY;
        for (int day = 0; day < features->days; day++) {
            least = fmin(least, stress[day]);
            if (!taken[day] && (worst < 0 || stress[day] > stress[worst]))
                worst = day;
        }
        if (worst >= 0 && stress[worst] > least) {
            taken[worst] = true;
            day_class_isolate(classes, features->days, worst);
        }
    }
}

/* Squared, and infinite between classes. */
static double *distances_of(const DayFeatures *features, const int *classes)
{
    int days = features->days;
    double *distances = numbers_new(days * days);
    for (guint i = 0; i < features->shape->len; i++) {
        const double *values = features->shape->pdata[i];
        for (int a = 0; a < days; a++)
            for (int b = 0; b < days; b++)
                ROW(distances, a, days)[b] += (values[a] - values[b]) * (values[a] - values[b]);
    }
    for (int a = 0; a < days; a++)
        for (int b = 0; b < days; b++)
            if (classes[a] != classes[b])
                ROW(distances, a, days)[b] = INFINITY;
    return distances;
}

/* Names each class by the day that lies nearest to all of its days. */
static void move_medoids(const Study *study, const double *distances, int *classes)
{
    int days = study->day_count;
    g_autofree double *spread = numbers_new(days);
    g_autofree int *best = g_memdup2(classes, sizeof(int) * (gsize)days);
    for (int day = 0; day < days; day++)
        for (int other = 0; other < days; other++)
            if (classes[other] == classes[day])
                spread[day] += study->days[other].count * ROW(distances, day, days)[other];
    for (int day = 0; day < days; day++)
        if (spread[day] < spread[best[classes[day]]])
            best[classes[day]] = day;
    for (int day = 0; day < days; day++)
        classes[day] = best[classes[day]];
}

/* Whether any day has moved to a nearer medoid. */
static bool assign_days(int days, const double *distances, int *classes)
{
    bool moved = false;
    for (int day = 0; day < days; day++) {
        const double *to = ROW(distances, day, days);
        for (int medoid = 0; medoid < days; medoid++) {
            if (classes[medoid] == medoid && to[medoid] < to[classes[day]]) {
                classes[day] = medoid;
                moved = true;
            }
        }
    }
    return moved;
}

/* The day that would shorten the distances most as a further medoid; -1 if none would. */
static int best_new_medoid(const Study *study, const double *distances, const int *classes)
{
    int days = study->day_count;
    int best = -1;
    double most = 0;
    for (int medoid = 0; medoid < days; medoid++) {
        double gain = 0;
        for (int day = 0; day < days; day++) {
            const double *to = ROW(distances, day, days);
            gain += study->days[day].count * fmax(to[classes[day]] - to[medoid], 0);
        }
        best = gain > most ? medoid : best;
        most = fmax(gain, most);
    }
    return best;
}

void day_classes_refine(const Study *study, const DayFeatures *features, int count, int *classes)
{
    int days = study->day_count;
    g_autofree double *distances = distances_of(features, classes);
    move_medoids(study, distances, classes);
    for (int have = day_class_count(classes, days); have < count; have++) {
        int medoid = best_new_medoid(study, distances, classes);
        if (medoid < 0)
            break;
        classes[medoid] = medoid;
        for (int round = 0;
             round < MOST_ROUNDS && (assign_days(days, distances, classes) || round == 0); round++)
            move_medoids(study, distances, classes);
    }
}

/* What each day adds to each total that is to be met, as a share of the year's demand. */
static GPtrArray *targets_of(const Study *study, const DayFeatures *features, const int *coarse)
{
    int days = study->day_count;
    double demand = 0;
    double year = 0;
    for (int day = 0; day < days; day++) {
        demand += study->days[day].count * fabs(((const double *)features->totals->pdata[0])[day]);
        year += study->days[day].count;
    }
    GPtrArray *targets = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; demand > 0 && i < features->totals->len; i++) {
        g_ptr_array_add(targets, numbers_new(days));
        numbers_add(targets->pdata[i], 1 / demand, features->totals->pdata[i], days);
    }
    for (int name = 0; name < days; name++) {
        double *members = coarse[name] == name ? numbers_new(days) : NULL;
        for (int day = 0; members && day < days; day++)
            members[day] = coarse[day] == name ? 1 / year : 0;
        if (members)
            g_ptr_array_add(targets, members);
    }
    return targets;
}

/* Least squares by coordinate descent: Σ (count − size)² / (size · year) + weight · Σ miss². */
static void fit_counts(const Study *study, const GPtrArray *targets, const double *sizes,
                       double *counts)
{
    int days = study->day_count;
    g_autofree double *misses = numbers_new((int)targets->len);
    double year = 0;
    for (int day = 0; day < days; day++) {
        year += sizes[day];
        for (guint i = 0; i < targets->len; i++)
            misses[i] +=
                (sizes[day] - study->days[day].count) * ((const double *)targets->pdata[i])[day];
    }
    for (int sweep = 0; sweep < FITTING_SWEEPS; sweep++) {
        for (int day = 0; day < days; day++) {
            if (sizes[day] <= study->days[day].count)
                continue; /* it stands for no other day */
            double curvature = 1 / (sizes[day] * year);
            double slope = curvature * (counts[day] - sizes[day]);
            for (guint i = 0; i < targets->len; i++) {
                double part = ((const double *)targets->pdata[i])[day];
                slope += TOTALS_WEIGHT * part * misses[i];
                curvature += TOTALS_WEIGHT * part * part;
            }
            double step = fmax(-slope / curvature, LEAST_COUNT * sizes[day] - counts[day]);
            counts[day] += step;
            for (guint i = 0; i < targets->len; i++)
                misses[i] += step * ((const double *)targets->pdata[i])[day];
        }
    }
}

double *day_counts(const Study *study, const DayFeatures *features, const int *coarse,
                   const int *classes)
{
    int days = study->day_count;
    g_autofree double *sizes = numbers_new(days);
    for (int day = 0; day < days; day++)
        sizes[classes[day]] += study->days[day].count;
    double *counts = numbers_copy(sizes, days);
    g_autoptr(GPtrArray) targets = targets_of(study, features, coarse);
    fit_counts(study, targets, sizes, counts);
    g_autofree double *due = numbers_new(days);
    g_autofree double *fitted = numbers_new(days);
    for (int day = 0; day < days; day++) {
        bool moves = sizes[day] > study->days[day].count;
        due[coarse[day]] += moves ? sizes[day] : 0;
        fitted[coarse[day]] += moves ? counts[day] : 0;
    }
    for (int day = 0; day < days; day++)
        if (sizes[day] > study->days[day].count)
            counts[day] *= due[coarse[day]] / fitted[coarse[day]];
    return counts;
}
