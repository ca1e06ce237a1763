/* Finding a study's periods, days and links by their ids. */
#include "common/input/names.h"
#include "common/study/study.h"

G_STATIC_ASSERT(offsetof(Period, id) == 0 && offsetof(Day, id) == 0 && offsetof(Link, id) == 0 &&
                offsetof(Event, id) == 0);

/* An array of structs that start with their id. */
typedef struct {
    const char *kind;
    const void *items;
    size_t size;
    int count;
} Named;

static Named periods_of(const Study *study)
{
    return (Named){"period", study->periods, sizeof(Period), study->period_count};
}

static Named days_of(const Study *study)
{
    return (Named){"day", study->days, sizeof(Day), study->day_count};
}

static Named links_of(const Study *study)
{
    return (Named){"link", study->links, sizeof(Link), study_gas_links(study)};
}

static char *id_at(Named list, int index)
{
    return G_STRUCT_MEMBER(char *, list.items, (size_t)index *list.size);
}

static GPtrArray *ids_of(Named list)
{
    GPtrArray *ids = g_ptr_array_new();
    for (int i = 0; i < list.count; i++)
        g_ptr_array_add(ids, id_at(list, i));
    return ids;
}

static int find(Named list, const char *id)
{
    for (int i = 0; i < list.count; i++)
        if (g_strcmp0(id_at(list, i), id) == 0)
            return i;
    g_autoptr(GPtrArray) ids = id ? ids_of(list) : NULL;
    return ids ? names_find(id, ids) : -1;
}

static int resolve(Named list, const char *id, Origin origin, Faults *faults)
{
    int index = find(list, id);
    if (index >= 0 || !id || !*id)
        return index;
    g_autoptr(GPtrArray) known = ids_of(list);
    g_autofree char *hint = faults_are_full(faults) ? g_strdup("") : names_hint(id, known);
    faults_add(faults, origin.file, origin.line, "%s: unknown id '%s': study.yaml has no such %s%s",
               list.kind, id, list.kind, hint);
    return -1;
}

int study_period(const Study *study, const char *id)
{
    return find(periods_of(study), id);
}

int study_link(const Study *study, const char *id)
{
    return find(links_of(study), id);
}

int study_resolve_period(const Study *study, const char *id, Origin origin, Faults *faults)
{
    return resolve(periods_of(study), id, origin, faults);
}

int study_resolve_day(const Study *study, const char *id, Origin origin, Faults *faults)
{
    int day = resolve(days_of(study), id, origin, faults);
    if (day < 0 || !study->days[day].event)
        return day;
    faults_add(faults, origin.file, origin.line,
               "day: '%s' is an event; it takes the rows of its day, and events.csv changes them",
               id);
    return -1;
}

int study_resolve_event(const Study *study, const char *id, Origin origin, Faults *faults)
{
    return resolve((Named){"event", study->events, sizeof(Event), study->event_count}, id, origin,
                   faults);
}

int study_resolve_link(const Study *study, const char *id, Origin origin, Faults *faults)
{
    return resolve(links_of(study), id, origin, faults);
}
