#include "common/study/events.h"

#include "common/input/names.h"

#include <float.h>
#include <math.h>

/* Probabilities such as thirds are typed with a few decimals. */
static const double PROBABILITY_TOLERANCE = 1e-6;

static void check_event(const Study *study, Event event, Origin at, Faults *faults)
{
    for (int day = 0; day < study->day_count; day++)
        if (!study->days[day].event && names_match(study->days[day].id, event.id))
            faults_add(faults, at.file, at.line, "event '%s' has the id of a day", event.id);
    double total = event.probability;
    for (int i = 0; i < study->event_count; i++)
        total += study->events[i].probability;
    if (total > 1 + PROBABILITY_TOLERANCE)
        faults_add(faults, at.file, at.line,
                   "the events' probabilities sum to %g, but a year has at most one event", total);
    const Day *day = event.day >= 0 ? &study->days[event.day] : NULL;
    if (day && event.hours > 24 * day->stated_count)
        faults_add(faults, at.file, at.line,
                   "event '%s' lasts %g hours, but day '%s' has only %g in a year", event.id,
                   event.hours, day->id, 24 * day->stated_count);
}

void events_add(Study *study, Event event, Origin origin, Faults *faults)
{
    check_event(study, event, origin, faults);
    event.id = g_strdup(event.id);
    event.day = MAX(event.day, 0);
    int place = event.day + 1;
    while (place < study->day_count && study->days[place].event)
        place++;
    for (int i = 0; i < study->event_count; i++)
        study->events[i].day += study->events[i].day >= place;
    study->events[study->event_count] = event;

    study->days = g_renew(Day, study->days, (gsize)study->day_count + 1);
    memmove(&study->days[place + 1], &study->days[place],
            sizeof(Day) * (size_t)(study->day_count++ - place));
    Day *day = &study->days[event.day];
    double count = event.probability * event.hours / 24;
    day->count = fmax(day->count - count, 0);
    study->days[place] =
        (Day){event.id, count, day->outages, .event = &study->events[study->event_count++]};
}

const Event *events_of_year(const Study *study, int kind)
{
    return kind > 0 ? &study->events[kind - 1] : NULL;
}

double events_probability(const Study *study, const Event *event)
{
    double none = 1;
    for (int i = 0; i < study->event_count; i++)
        none -= study->events[i].probability;
    return event ? event->probability : none > DBL_EPSILON * study->event_count ? none : 0;
}

double events_day_count(const Study *study, int day, const Event *event)
{
    const Day *at = &study->days[day];
    if (!event)
        return at->stated_count;
    if (at->event == event)
        return event->hours / 24;
    return at->stated_count - (day == event->day ? event->hours / 24 : 0);
}

int events_profile_day(const Study *study, int day)
{
    return study->days[day].event ? study->days[day].event->day : day;
}

int events_day_class(const Study *study, int day)
{
    const Day *at = &study->days[day];
    if (at->event)
        return 2 * (int)(at->event - study->events) + 2;
    return day + 1 < study->day_count && at[1].event ? 2 * (int)(at[1].event - study->events) + 1
                                                     : 0;
}
