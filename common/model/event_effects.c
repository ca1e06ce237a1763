#include "common/model/event_effects.h"

#include "common/input/names.h"
#include "common/study/numbers.h"

typedef enum { DEMAND, AVAILABILITY, OUTAGE_RATE, PRICE, EFFECT_COUNT } Effect;

static const char *const effect_names[] = {"demand", "availability", "outage_rate", "price"};

typedef struct {
    Origin origin;
    char *event;
    char *table;
    char *id;
    double effects[EFFECT_COUNT];
} EventRow;

const TableSpec event_table = {
    .name = "events",
    .help =
        "What the events of study.yaml do to this operator. A blank changes nothing. Where rows "
        "overlap, one with an `id` counts, and then one with a `table`.",
    .row_size = sizeof(EventRow),
    .optional = true,
    .repeats_ids = true,
    .fields =
        (const Field[]){
            {"event", FIELD_TEXT, offsetof(EventRow, event), .required = true,
             .help = "An event of study.yaml."},
            {"table", FIELD_TEXT, offsetof(EventRow, table),
             .help = "Blank: the table that has the `id`; without one, the buses or nodes and the "
                     "generators or supplies."},
            {"id", FIELD_TEXT, offsetof(EventRow, id), .help = "Blank: every row of the table."},
            {"demand", FIELD_NUMBER, offsetof(EventRow, effects[DEMAND]),
             .range = RANGE_NON_NEGATIVE, .multiplies = true, .usual_least = 0.5,
             .help = "Multiplies a bus's or node's demand."},
            {"availability", FIELD_NUMBER, offsetof(EventRow, effects[AVAILABILITY]),
             .range = RANGE_FRACTION,
             .help =
                 "The share of a generator's or supply's capacity that is left. Any other asset "
                 "takes 0, which puts it out, or 1."},
            {"outage_rate", FIELD_NUMBER, offsetof(EventRow, effects[OUTAGE_RATE]),
             .range = RANGE_BELOW_ONE,
             .help = "Takes the place of an asset's own, which must be above 0. It needs "
                     "`outage_model: independent`."},
            {"price", FIELD_NUMBER, offsetof(EventRow, effects[PRICE]), .range = RANGE_NON_NEGATIVE,
             .multiplies = true,
             .help =
                 "Multiplies a supply's price, or what a generator pays to run, but for pipeline "
                 "gas, starts and emissions."},
            {0},
        },
};

/* A site or an asset. */
typedef struct {
    const char *table;
    const char *id;
    const Asset *asset; /* NULL for a site */
    bool produces;
} Subject;

typedef struct {
    const Study *study;
    GArray *subjects;         /* Subject: the sites, then the assets */
    const EventRow **sources; /* [event][subject][effect]: the row that counts, or NULL */
    Faults *faults;
} Reader;

static const EventRow **source_of(const Reader *reader, int event, guint subject, Effect effect)
{
    return &reader
                ->sources[((guint)event * reader->subjects->len + subject) * EFFECT_COUNT + effect];
}

static int detail_of(const EventRow *row)
{
    return row->id ? 2 : row->table != NULL;
}

static bool takes(const Subject *subject, const EventRow *row, Effect effect)
{
    if ((effect == DEMAND) != !subject->asset ||
        (row->table && !names_match(row->table, subject->table)))
        return false;
    if (effect == DEMAND || subject->produces)
        return true;
    return effect != PRICE && detail_of(row) > 0;
}

/* The id as the tables spell it, or NULL after a fault. */
static const char *find_id(const Reader *reader, const EventRow *row, Effect effect)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (guint i = 0; i < reader->subjects->len; i++) {
        const Subject *subject = &g_array_index(reader->subjects, Subject, i);
        if (subject->id && takes(subject, row, effect))
            g_ptr_array_add(known, (void *)subject->id);
    }
    int found = names_find(row->id, known);
    int twins = 0;
    for (guint i = 0; found >= 0 && i < known->len; i++)
        twins += g_str_equal(known->pdata[i], known->pdata[found]);
    if (twins == 1)
        return known->pdata[found];
    g_autofree char *hint = twins ? NULL : names_hint(row->id, known);
    if (twins)
        faults_add(reader->faults, row->origin.file, row->origin.line,
                   "id: several tables have '%s'; name one in the column 'table'", row->id);
    else
        faults_add(reader->faults, row->origin.file, row->origin.line,
                   "id: unknown id '%s': no such row%s%s takes an event's %s%s", row->id,
                   row->table ? " of " : "", row->table ? row->table : "", effect_names[effect],
                   hint);
    return NULL;
}

/* Why an effect cannot hold for an asset, or NULL. */
static const char *objection(const Subject *subject, Effect effect, double value)
{
    if (effect == OUTAGE_RATE && subject->asset->outage_rate == 0 && value > 0)
        return "it has no outage_rate of its own, and so is not in the outage register";
    if (effect != AVAILABILITY || value == 0 || value == 1)
        return NULL;
    if (!subject->produces)
        return "it is no generator or supply, and so takes only 0 or 1";
    return isinf(subject->asset->capacity) ? "its capacity is unlimited" : NULL;
}

static void lay_effect(const Reader *reader, const EventRow *row, int event, Effect effect)
{
    Origin at = row->origin;
    const char *id = row->id ? find_id(reader, row, effect) : NULL;
    bool reached = row->id != NULL;
    const EventRow *rival = NULL;
    for (guint i = 0; (id || !row->id) && i < reader->subjects->len; i++) {
        const Subject *subject = &g_array_index(reader->subjects, Subject, i);
        if (!takes(subject, row, effect) || (id && g_strcmp0(id, subject->id) != 0))
            continue;
        reached = true;
        const EventRow **source = source_of(reader, event, i, effect);
        if (*source && detail_of(*source) == detail_of(row))
            rival = *source;
        if (!*source || detail_of(*source) < detail_of(row))
            *source = row;
    }
    if (rival)
        faults_add(reader->faults, at.file, at.line, "duplicate %s: line %d gives it too",
                   effect_names[effect], rival->origin.line);
    if (!reached)
        faults_add(reader->faults, at.file, at.line, "%s: no row of '%s' takes an event's %s",
                   row->table ? "table" : effect_names[effect],
                   row->table ? row->table : "any table", effect_names[effect]);
}

static void lay_row(const Reader *reader, const EventRow *row)
{
    Origin at = row->origin;
    int event = study_resolve_event(reader->study, row->event, at, reader->faults);
    if (!isnan(row->effects[OUTAGE_RATE]) && !reader->study->independent)
        faults_add(reader->faults, at.file, at.line,
                   "outage_rate: the default model takes one outage at a time; set 'outage_model: "
                   "independent', or give the event an availability");
    for (Effect effect = 0; event >= 0 && effect < EFFECT_COUNT; effect++)
        if (!isnan(row->effects[effect]))
            lay_effect(reader, row, event, effect);
}

/* A row for one asset must hold for it. A row for many passes over the others, and says so. */
static double settle(const Reader *reader, int event, guint index, Effect effect, double usual)
{
    const Subject *subject = &g_array_index(reader->subjects, Subject, index);
    const EventRow *row = *source_of(reader, event, index, effect);
    const char *cause = row ? objection(subject, effect, row->effects[effect]) : NULL;
    if (cause)
        (row->id ? faults_add : faults_warn)(reader->faults, row->origin.file, row->origin.line,
                                             "%s does not apply to '%s': %s", effect_names[effect],
                                             subject->id, cause);
    return row && !cause ? row->effects[effect] : usual;
}

static GArray *subjects_of(const Operator *owner, const char *sites, const char *producers)
{
    GArray *subjects = g_array_new(FALSE, FALSE, sizeof(Subject));
    for (guint i = 0; i < owner->sites->len; i++) {
        Subject subject = {sites, g_array_index(owner->sites, Site, i).id, NULL, false};
        g_array_append_val(subjects, subject);
    }
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        Subject subject = {asset->table, asset->id, asset, g_str_equal(asset->table, producers)};
        g_array_append_val(subjects, subject);
    }
    return subjects;
}

void event_effects_prepare(Operator *owner, const Table *table, const char *sites,
                           const char *producers, Faults *faults)
{
    gsize events = (gsize)owner->study->event_count;
    g_autoptr(GArray) subjects = subjects_of(owner, sites, producers);
    g_autofree const EventRow **sources =
        g_new0(const EventRow *, events * subjects->len * EFFECT_COUNT + 1);
    Reader reader = {owner->study, subjects, sources, faults};
    const EventRow *rows = table_rows(table);
    for (int i = 0; i < table_count(table) && !faults_are_full(faults); i++)
        lay_row(&reader, &rows[i]);
    if (events > 0 && table_count(table) == 0)
        faults_warn(
            faults, table_file(table), 0,
            "the study has events, but this table is absent or empty, so they do nothing to %s",
            role_name(owner->role));

    guint first = owner->sites->len;
    owner->event_demand = numbers_new((int)(events * first));
    owner->event_effects = g_new(EventEffect, events * owner->assets->len + 1);
    for (guint i = 0; i < owner->assets->len; i++)
        ((Asset *)owner->assets->pdata[i])->event_effects = &owner->event_effects[i * events];
    for (int event = 0; event < (int)events; event++) {
        for (guint i = 0; i < first; i++)
            ROW(owner->event_demand, event, first)[i] = settle(&reader, event, i, DEMAND, 1);
        for (guint i = first; i < subjects->len; i++) {
            Asset *asset = owner->assets->pdata[i - first];
            asset->event_effects[event] =
                (EventEffect){settle(&reader, event, i, AVAILABILITY, 1),
                              settle(&reader, event, i, OUTAGE_RATE, asset->outage_rate),
                              settle(&reader, event, i, PRICE, 1)};
        }
    }
}

EventEffect event_effect(const Operator *owner, const Event *event, const Asset *asset)
{
    return event ? asset->event_effects[event - owner->study->events]
                 : (EventEffect){1, asset->outage_rate, 1};
}

EventEffect event_effect_on(const Operator *owner, int day, const Asset *asset)
{
    return event_effect(owner, owner->study->days[day].event, asset);
}

double event_demand(const Operator *owner, int day, int site)
{
    const Event *event = owner->study->days[day].event;
    return event ? ROW(owner->event_demand, event - owner->study->events, owner->sites->len)[site]
                 : 1;
}
