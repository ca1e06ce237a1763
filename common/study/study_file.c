#include "common/study/study_file.h"

#include "common/input/input_limits.h"
#include "common/input/mapping.h"
#include "common/input/names.h"
#include "common/study/events.h"
#include "common/study/tree.h"

#include <math.h>

enum { FORMAT = 1, LONGEST_YEAR = 366 };

typedef struct {
    int format;
    char *name;
    char *gas_unit;
    char *heating_value;
    double discount_rate;
    bool contingencies;
    bool csv_for_excel;
    int staged;
    int independent;
    int outage_states;
    double emission_cap;
    double emission_credit_limit;
} Keys;

typedef struct {
    Origin origin;
    char *id;
    bool has_parent_key;
    char *parent;
    Period period;
    Day day;
    Link link;
    Event event;
    char *event_day;
} Entry;

const Field study_fields[] = {
    {"format", FIELD_INTEGER, offsetof(Keys, format), .fallback = "1",
     .help = "The version of the case format."},
    {"name", FIELD_TEXT, offsetof(Keys, name), .fallback = "Study", .help = "The study's title."},
    {"gas_unit", FIELD_TEXT, offsetof(Keys, gas_unit), .fallback = "gas unit",
     .help = "The unit of every gas quantity that names no other, such as `MMBtu` or `1000 m3`."},
    {"heating_value", FIELD_TEXT, offsetof(Keys, heating_value),
     .help = "Such as `38.5 MJ/m3` or `1037 Btu/scf`. Gas converts between energy and volume, or "
             "mass, only through it."},
    {"discount_rate", FIELD_NUMBER, offsetof(Keys, discount_rate), .fallback = "0",
     .range = RANGE_FRACTION, .unit = "per year",
     .help = "Year y, counted from 1, is discounted by (1 + rate)^-y."},
    {"contingencies", FIELD_FLAG, offsetof(Keys, contingencies), .fallback = "true",
     .help = "`false` ignores every outage rate."},
    {"outage_model", FIELD_CHOICE, offsetof(Keys, independent), .fallback = "single",
     .choices = (const char *const[]){"single", "independent", NULL},
     .help = "`single`: one row is out at a time. `independent`: every unit fails on its own, on "
             "any day, so that outages coincide."},
    {"outage_states", FIELD_INTEGER, offsetof(Keys, outage_states), .fallback = "0",
     .range = RANGE_NON_NEGATIVE,
     .help = "Under `independent`, how many combinations of outages a plan is costed on for each "
             "day. 0: 24, or as many as make 256 slots."},
    {"investment", FIELD_CHOICE, offsetof(Keys, staged), .fallback = "upfront",
     .choices = (const char *const[]){"upfront", "staged", NULL},
     .help = "Whether all builds are decided before the first period, or each period orders."},
    {"emission_cap", FIELD_NUMBER, offsetof(Keys, emission_cap), .range = RANGE_NON_NEGATIVE,
     .unit = "t a year",
     .help = "The most that electricity and gas emit together. Absent: no such cap."},
    {"emission_credit_limit", FIELD_NUMBER, offsetof(Keys, emission_credit_limit), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "t/h",
     .help = "How far below 0 gas's emissions may count under that cap, as with much biomethane."},
    {"csv_for_excel", FIELD_FLAG, offsetof(Keys, csv_for_excel), .fallback = "false",
     .help = "`true` starts each CSV file of the results with a byte-order mark, without which "
             "Excel garbles names that are not ASCII."},
    {0},
};

static const Field period_fields[] = {
    {"id", FIELD_TEXT, offsetof(Entry, id), .required = true, .help = "The period's name."},
    {"years", FIELD_INTEGER, offsetof(Entry, period.years), .fallback = "1",
     .range = RANGE_POSITIVE, .unit = "years", .help = "Its length."},
    {"parent", FIELD_TEXT, offsetof(Entry, parent),
     .help = "The period that it follows. Absent: the previous entry. `null` makes a root."},
    {"probability", FIELD_NUMBER, offsetof(Entry, period.probability), .fallback = "1",
     .range = RANGE_FRACTION, .help = "Given its parent. Those of siblings sum to 1."},
    {"emission_cap", FIELD_NUMBER, offsetof(Entry, period.emission_cap),
     .range = RANGE_NON_NEGATIVE, .unit = "t a year",
     .help = "Its own joint cap. Absent: the study's."},
    {0},
};

static const Field day_fields[] = {
    {"id", FIELD_TEXT, offsetof(Entry, id), .required = true, .help = "The day's name."},
    {"count", FIELD_NUMBER, offsetof(Entry, day.count), .required = true, .range = RANGE_POSITIVE,
     .unit = "days a year", .help = "How many days it stands for; may be fractional."},
    {"outages", FIELD_FLAG, offsetof(Entry, day.outages), .fallback = "false",
     .help = "Outages fall on the flagged days; on all days if none is flagged, or under "
             "`outage_model: independent`."},
    {0},
};

static const Field link_fields[] = {
    {"id", FIELD_TEXT, offsetof(Entry, id), .required = true, .help = "The link's name."},
    {"tariff", FIELD_NUMBER, offsetof(Entry, link.tariff), .fallback = "0",
     .unit = "money per gas unit", .help = "What electricity pays to gas."},
    {"reverse_limit", FIELD_NUMBER, offsetof(Entry, link.reverse_limit), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "gas units/h",
     .help = "The most that power-to-gas plants may send back here. Gas pays the tariff for it."},
    {0},
};

static const Field event_fields[] = {
    {"id", FIELD_TEXT, offsetof(Entry, id), .required = true, .help = "The event's name."},
    {"probability", FIELD_NUMBER, offsetof(Entry, event.probability), .required = true,
     .range = RANGE_FRACTION,
     .help = "The chance that a year has it. A year has at most one event."},
    {"hours", FIELD_NUMBER, offsetof(Entry, event.hours), .required = true, .range = RANGE_POSITIVE,
     .unit = "hours a year", .help = "How long it lasts."},
    {"day", FIELD_TEXT, offsetof(Entry, event_day), .required = true,
     .help = "The representative day whose hours it takes."},
    {0},
};

const StudyList study_lists[LIST_COUNT] = {
    {"periods", "The scenario tree. Every path through it spans the same years.", period_fields, 1,
     MOST_PERIODS},
    {"days", "The representative days of a year.", day_fields, 1, MOST_DAYS},
    {"links", "The points where gas passes to power plants.", link_fields, 0, MOST_LINKS},
    {"events",
     "Common causes, such as a cold snap. Each operator's `events.csv` says what they do to it.",
     event_fields, 0, MOST_EVENTS},
};

static void entry_clear(void *data)
{
    Entry *entry = data;
    g_free(entry->id);
    g_free(entry->parent);
    g_free(entry->event_day);
}

static int find_entry(const GArray *entries, const char *id)
{
    for (guint i = 0; i < entries->len; i++)
        if (g_str_equal(g_array_index(entries, Entry, i).id, id))
            return (int)i;
    return -1;
}

static void read_entry(const StudyList *list, const Document *document, const yaml_node_t *node,
                       Notation *notation, GArray *entries, Faults *faults)
{
    Entry entry = {.origin = document_origin(document, node)};
    mapping_read(&(MappingSpec){.fields = list->fields, .notation = notation}, document, node,
                 &entry, faults);
    entry.has_parent_key = document_member(document, node, "parent") != NULL;
    int twin = entry.id ? find_entry(entries, entry.id) : -1;
    if (twin >= 0)
        faults_add(faults, entry.origin.file, entry.origin.line,
                   "duplicate id '%s': line %d has it too", entry.id,
                   g_array_index(entries, Entry, twin).origin.line);
    if (entry.id && twin < 0)
        g_array_append_val(entries, entry);
    else
        entry_clear(&entry);
}

/* The entries of a list, from the file or from the last --set of it; NULL if it is unusable. */
static GArray *read_list(const StudyList *list, const Document *document, Overrides overrides,
                         Notation *notation, Faults *faults)
{
    const char *name = list->name;
    const yaml_node_t *node = document_member(document, document_root(document), name);
    g_autoptr(Document) given = NULL;
    for (; overrides && *overrides; overrides++) {
        const char *value = NULL;
        g_autofree char *key = override_key(*overrides, "study", &value);
        if (!key || !names_match(key, name))
            continue;
        document_destroy(given);
        document = given = document_parse(value, "--set", faults);
        if (!given)
            return NULL;
        node = document_root(given);
    }
    Origin origin = document_origin(document, node);
    bool is_list = node && node->type == YAML_SEQUENCE_NODE;
    long count = is_list ? node->data.sequence.items.top - node->data.sequence.items.start : 0;
    if ((node && !is_list && !node_is_null(node)) || count < list->fewest) {
        faults_add(faults, origin.file, origin.line,
                   "%s must be a list of entries, each like '- {id: NAME, ...}'", name);
        return NULL;
    }
    if (count > list->most) {
        faults_add(faults, origin.file, origin.line, "over the limit of %d %s", list->most, name);
        return NULL;
    }
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_set_clear_func(entries, entry_clear);
    for (long i = 0; i < count; i++)
        read_entry(list, document, document_node(document, node->data.sequence.items.start[i]),
                   notation, entries, faults);
    if (count > 0 && entries->len == 0)
        g_clear_pointer(&entries, g_array_unref);
    return entries;
}

/* An unknown parent is a fault, and the previous entry stands in for it. */
static int find_parent(const GArray *entries, int index, Faults *faults)
{
    const Entry *entry = &g_array_index(entries, Entry, index);
    if (!entry->parent)
        return entry->has_parent_key ? -1 : index - 1;
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (int i = 0; i < index; i++)
        g_ptr_array_add(known, g_array_index(entries, Entry, i).id);
    int parent = names_find(entry->parent, known);
    if (parent >= 0)
        return parent;
    g_autofree char *hint = names_hint(entry->parent, known);
    faults_add(faults, entry->origin.file, entry->origin.line,
               "parent '%s' is not a period listed above this one%s", entry->parent, hint);
    return index - 1;
}

static void take_periods(Study *study, const GArray *entries, Faults *faults)
{
    study->period_count = (int)entries->len;
    study->periods = g_new0(Period, entries->len);
    for (int i = 0; i < study->period_count; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        study->periods[i] = entry->period;
        study->periods[i].origin = entry->origin;
        study->periods[i].id = g_strdup(entry->id);
        study->periods[i].parent = find_parent(entries, i, faults);
    }
    tree_derive(study, faults);
}

static void take_days(Study *study, const GArray *entries, Faults *faults)
{
    study->day_count = (int)entries->len;
    study->days = g_new0(Day, entries->len);
    bool flagged = false;
    double total = 0;
    for (int i = 0; i < study->day_count; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        study->days[i] = entry->day;
        study->days[i].id = g_strdup(entry->id);
        study->days[i].stated_count = entry->day.count;
        flagged = flagged || entry->day.outages;
        total += entry->day.count;
    }
    bool spared = false;
    for (int i = 0; i < study->day_count && (!flagged || study->independent); i++) {
        spared = spared || (flagged && !study->days[i].outages);
        study->days[i].outages = true;
    }
    Origin origin = g_array_index(entries, Entry, 0).origin;
    if (spared)
        faults_warn(faults, origin.file, origin.line,
                    "under 'outage_model: independent' outages fall on every day, and not only on "
                    "those with 'outages: true'");
    if (total > LONGEST_YEAR + 0.5)
        faults_warn(faults, origin.file, origin.line,
                    "the days' counts sum to %g, which is more than a year", total);
}

static void take_links(Study *study, const GArray *entries, Faults *faults)
{
    study->link_count = (int)entries->len;
    study->links = g_new0(Link, entries->len + 1);
    for (int i = 0; i < study->link_count; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        study->links[i] = entry->link;
        study->links[i].origin = entry->origin;
        study->links[i].id = g_strdup(entry->id);
        if (strpbrk(entry->id, " \t\n"))
            faults_add(faults, entry->origin.file, entry->origin.line,
                       "link '%s' has a space in its id, so nodes.csv could not list it",
                       entry->id);
    }
}

/* Gives every period its cap, and the study the link at which the cap is shared out. */
static void take_emission_cap(Study *study, const Keys *keys, Origin origin, Faults *faults)
{
    static const char ID[] = "emissions";
    for (Period *period = study->periods; period < study->periods + study->period_count; period++) {
        if (isnan(period->emission_cap))
            period->emission_cap = keys->emission_cap;
        study->caps_emissions |= !isnan(period->emission_cap);
    }
    if (!study->caps_emissions) {
        if (keys->emission_credit_limit > 0)
            faults_add(faults, origin.file, origin.line,
                       "emission_credit_limit needs an emission_cap");
        return;
    }
    for (Period *period = study->periods; period < study->periods + study->period_count; period++)
        if (!isfinite(period->emission_cap))
            faults_add(faults, period->origin.file, period->origin.line,
                       "period '%s' needs a finite emission_cap, of its own or the study's",
                       period->id);
    for (const Link *link = study->links; link < study->links + study->link_count; link++)
        if (names_match(link->id, ID))
            faults_add(faults, link->origin.file, link->origin.line,
                       "under an emission_cap the id '%s' stands for gas's part of it", ID);
    if (study->link_count == MOST_LINKS || !isfinite(keys->emission_credit_limit))
        faults_add(faults, origin.file, origin.line,
                   "an emission_cap needs a finite emission_credit_limit, and fewer than %d links",
                   MOST_LINKS);
    study->links = g_renew(Link, study->links, (gsize)study->link_count + 2);
    study->links[study->link_count++] =
        (Link){g_strdup(ID), 0, keys->emission_credit_limit, origin};
}

static void take_events(Study *study, const GArray *entries, Faults *faults)
{
    study->events = g_new0(Event, entries->len + 1);
    for (guint i = 0; study->days && i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        Event event = entry->event;
        event.id = entry->id;
        event.day = study_resolve_day(study, entry->event_day, entry->origin, faults);
        events_add(study, event, entry->origin, faults);
    }
}

Study *study_read_leniently(const char *file, Overrides overrides, Faults *faults)
{
    g_autoptr(Study) study = g_new0(Study, 1);
    study->file = g_strdup(file);
    g_autoptr(Document) document = document_read(study->file, faults);
    if (!document)
        return NULL;
    const yaml_node_t *root = document_root(document);
    const char *const lists[] = {"periods", "days", "links", "events", NULL};
    Keys keys = {0};
    mapping_read(&(MappingSpec){study_fields, NULL, lists, "study", overrides, NULL}, document,
                 root, &keys, faults);
    study->name = keys.name;
    study->gas_unit = keys.gas_unit;
    study->flow_unit = g_strconcat(keys.gas_unit ? keys.gas_unit : "", "/h", NULL);
    g_autofree char *heating_value = keys.heating_value;
    g_autofree char *cause = notation_state_gas(&study->notation, study->gas_unit, heating_value);
    if (cause)
        faults_add(faults, file,
                   document_origin(document, document_member(document, root, "heating_value")).line,
                   "heating_value %s", cause);
    study->discount_rate = keys.discount_rate;
    study->contingencies = keys.contingencies;
    study->staged = keys.staged;
    study->csv_for_excel = keys.csv_for_excel;
    study->independent = keys.independent;
    study->outage_states = keys.outage_states;
    if (keys.outage_states > 0 && (!keys.independent || keys.outage_states < OPERATOR_COUNT))
        faults_add(faults, file,
                   document_origin(document, document_member(document, root, "outage_states")).line,
                   "outage_states needs 'outage_model: independent', and must be 2 or more");
    if (keys.format != FORMAT) {
        faults_add(faults, file,
                   document_origin(document, document_member(document, root, "format")).line,
                   "this release reads format %d, not format %d", FORMAT, keys.format);
        return NULL;
    }
    static void (*const take[])(Study *, const GArray *, Faults *) = {take_periods, take_days,
                                                                      take_links, take_events};
    bool usable = true;
    for (int i = 0; i < LIST_COUNT; i++) {
        g_autoptr(GArray) entries =
            read_list(&study_lists[i], document, overrides, &study->notation, faults);
        if (entries)
            take[i](study, entries, faults);
        usable = usable && entries;
    }
    if (usable)
        take_emission_cap(
            study, &keys,
            document_origin(document, document_member(document, root, "emission_cap")), faults);
    study->warnings = faults_warnings_about(faults, file, "study.yaml");
    return usable ? g_steal_pointer(&study) : NULL;
}

Study *study_read(const char *file, Overrides overrides, Faults *faults)
{
    int before = faults_count(faults);
    g_autoptr(Study) study = study_read_leniently(file, overrides, faults);
    return faults_count(faults) == before ? g_steal_pointer(&study) : NULL;
}
