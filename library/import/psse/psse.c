#include "library/import/psse/psse.h"

#include "library/import/psse/psse_parts.h"

enum { MOST_BUS_NUMBER = 999999, ISOLATED_BUS = 4, NO_LIMIT = 9999 };
/* Per unit: what stands for a reactance of 0. */
static const double NEGLIGIBLE_REACTANCE = 1e-6;

/* A minus sign marks the end that is metered. */
PsseBus *psse_bus(const Psse *import, const RawLine *line, int field, const char *name)
{
    int earlier_faults = faults_count(import->faults);
    int number = abs(raw_code(line, field, name, 0, -MOST_BUS_NUMBER, MOST_BUS_NUMBER));
    PsseBus *bus = g_hash_table_lookup(import->buses, GINT_TO_POINTER(number));
    if (!bus && faults_count(import->faults) == earlier_faults)
        faults_add(import->faults, line->origin.file, line->origin.line, "%s: there is no bus %d",
                   name, number);
    if (bus && !bus->row)
        draft_omit(import->draft, line->origin, "equipment at an isolated bus");
    return bus && bus->row ? bus : NULL;
}

static bool is_in_service(const RawLine *line, int field)
{
    return raw_code(line, field, "STAT", 1, 0, 1) == 1;
}

char *psse_unique_name(const Psse *import, Origin origin, const char *name)
{
    int count = GPOINTER_TO_INT(g_hash_table_lookup(import->names, name)) + 1;
    g_hash_table_insert(import->names, g_strdup(name), GINT_TO_POINTER(count));
    if (count == 1)
        return g_strdup(name);
    draft_assume(
        import->draft, origin,
        "a record with the buses and the id of an earlier one is a further circuit or unit");
    return g_strdup_printf("%s (%d)", name, count);
}

static void add_bus(const Psse *import, RawRecord record)
{
    const RawLine *line = record.lines;
    Origin at = line->origin;
    int number = raw_code(line, 0, "I", 0, 1, MOST_BUS_NUMBER);
    const PsseBus *earlier = g_hash_table_lookup(import->buses, GINT_TO_POINTER(number));
    if (earlier)
        faults_add(import->faults, at.file, at.line, "bus %d is already on line %d", number,
                   earlier->origin.line);
    if (earlier || number == 0)
        return;
    PsseBus *bus = g_new(PsseBus, 1);
    *bus = (PsseBus){at, number, raw_number(line, 2, "BASKV", 0), 0, 0, NULL};
    g_hash_table_insert(import->buses, GINT_TO_POINTER(number), bus);
    if (raw_code(line, 3, "IDE", 1, -ISOLATED_BUS, ISOLATED_BUS) == ISOLATED_BUS) {
        draft_omit(import->draft, at, "an isolated bus (type 4)");
        return;
    }
    bus->row = draft_row(import->draft, "electricity/buses", at);
    draft_number(bus->row, "id", number);
    draft_number(bus->row, "demand", 0);
    draft_text(bus->row, "region", "area %.15g", raw_number(line, 4, "AREA", 1));
}

static void draw(PsseBus *bus, double power, bool scalable)
{
    double *sum = scalable ? &bus->demand : &bus->shunt;
    *sum += power;
    if (power != 0)
        draft_number(bus->row, scalable ? "demand" : "shunt", *sum);
}

/* Loads of constant current and admittance count as they are at the nominal voltage. */
static void add_load(const Psse *import, RawRecord record)
{
    const RawLine *line = record.lines;
    PsseBus *bus = psse_bus(import, line, 0, "I");
    double power =
        raw_number(line, 5, "PL", 0) + raw_number(line, 7, "IP", 0) + raw_number(line, 9, "YP", 0);
    if (import->file->version >= 34 && raw_number(line, 16, "DGENF", 0) != 0)
        power -= raw_number(line, 14, "DGENP", 0);
    if (!is_in_service(line, 2))
        draft_omit(import->draft, line->origin, "a load that is out of service");
    else if (bus)
        draw(bus, power, raw_number(line, 12, "SCALE", 1) != 0);
}

static void add_fixed_shunt(const Psse *import, RawRecord record)
{
    PsseBus *bus = psse_bus(import, record.lines, 0, "I");
    if (bus && is_in_service(record.lines, 2))
        draw(bus, raw_number(record.lines, 3, "GL", 0), false);
}

static void add_generator(const Psse *import, RawRecord record)
{
    const RawLine *line = record.lines;
    int status = import->file->version >= 35 ? 15 : 14;
    PsseBus *bus = psse_bus(import, line, 0, "I");
    bool in_service = is_in_service(line, status);
    double most = raw_number(line, status + 2, "PT", NO_LIMIT);
    double least = raw_number(line, status + 3, "PB", -NO_LIMIT);
    if (least > most && !in_service)
        draft_omit(import->draft, line->origin, "a generator out of service, with PB above PT");
    if (!bus || (least > most && !in_service))
        return;
    double offset = fmin(most, 0);
    draw(bus, in_service ? -offset : 0, false);
    DraftRow *row = draft_row(import->draft, "electricity/generators", line->origin);
    g_autofree char *name = g_strdup_printf("gen-%d-%s", bus->number, raw_text(line, 1, "1"));
    g_autofree char *id = psse_unique_name(import, line->origin, name);
    draft_text(row, "id", "%s", id);
    draft_number(row, "bus", bus->number);
    draft_number(row, "capacity", most - offset);
    draft_number(row, "min_output", least - offset);
    draft_text(row, "must_run", "yes");
    if (!in_service)
        draft_text(row, "in_service", "no");
    draft_ask(import->draft, line->origin,
              "variable_cost in electricity/generators.csv, as RAW has no costs");
    if (most >= NO_LIMIT || least <= -NO_LIMIT)
        draft_ask(import->draft, line->origin,
                  "capacity or min_output in electricity/generators.csv, where RAW has 9999");
}

DraftRow *psse_add_line(const Psse *import, Origin origin, const char *id, double reactance,
                        double rating, bool in_service)
{
    DraftRow *row = draft_row(import->draft, "electricity/lines", origin);
    g_autofree char *unique = psse_unique_name(import, origin, id);
    draft_text(row, "id", "%s", unique);
    bool is_zero = fabs(reactance) < 1e-12;
    draft_number(row, "reactance", is_zero ? NEGLIGIBLE_REACTANCE : reactance);
    if (is_zero)
        draft_assume(import->draft, origin, "a reactance of 0 is %g", NEGLIGIBLE_REACTANCE);
    if (rating != 0)
        draft_number(row, "capacity", rating);
    if (!in_service)
        draft_text(row, "in_service", "no");
    return row;
}

/* The numbers are the places of fields; `shunts` is 0 for a switch, which has none. */
static void join(const Psse *import, const RawLine *line, const char *kind, int reactance,
                 int rating, int status, int shunts)
{
    PsseBus *from = psse_bus(import, line, 0, "I");
    PsseBus *to = psse_bus(import, line, 1, "J");
    if (!from || !to)
        return;
    g_autofree char *id =
        g_strdup_printf("%s-%d-%d-%s", kind, from->number, to->number, raw_text(line, 2, "1"));
    bool in_service = raw_code(line, status, "STAT", 1, 0, shunts > 0 ? 1 : 2) > 0;
    DraftRow *row = psse_add_line(import, line->origin, id, raw_number(line, reactance, "X", NAN),
                                  raw_number(line, rating, "RATE", 0), in_service);
    draft_number(row, "from", from->number);
    draft_number(row, "to", to->number);
    if (shunts == 0 || !in_service)
        return;
    draw(from, import->file->base_mva * raw_number(line, shunts, "GI", 0), false);
    draw(to, import->file->base_mva * raw_number(line, shunts + 2, "GJ", 0), false);
}

static void add_branch(const Psse *import, RawRecord record)
{
    if (import->file->version >= 34)
        join(import, record.lines, "line", 4, 7, 23, 19);
    else
        join(import, record.lines, "line", 4, 6, 13, 9);
}

static void add_switch(const Psse *import, RawRecord record)
{
    join(import, record.lines, "switch", 3, 4, 16, 0);
}

static void add_dc_line(const Psse *import, RawRecord record, const char *kind, int sender,
                        double power, bool in_service)
{
    const PsseBus *from = psse_bus(import, &record.lines[sender], 0, "converter bus");
    const PsseBus *to = psse_bus(import, &record.lines[3 - sender], 0, "converter bus");
    if (!from || !to)
        return;
    Origin at = record.lines->origin;
    DraftRow *row = draft_row(import->draft, "electricity/dc_lines", at);
    if (raw_text(record.lines, 0, NULL))
        draft_text(row, "id", "%s-%s", kind, raw_text(record.lines, 0, NULL));
    else
        draft_text(row, "id", "%s-on-line-%d", kind, at.line);
    draft_number(row, "from", from->number);
    draft_number(row, "to", to->number);
    draft_number(row, "capacity", power);
    draft_number(row, "minimum", power);
    if (!in_service)
        draft_text(row, "in_service", "no");
    draft_assume(import->draft, at,
                 "a DC line carries its scheduled power, without losses; to free it, set capacity "
                 "and minimum in electricity/dc_lines.csv");
}

/* MDC is 0 for blocked, 1 for a schedule in MW, and 2 for one in amperes. */
static void add_two_terminal_line(const Psse *import, RawRecord record)
{
    int mode = raw_code(record.lines, 1, "MDC", 0, 0, 2);
    double power = fabs(raw_number(record.lines, 3, "SETVL", NAN));
    if (mode == 2)
        power *= fabs(raw_number(record.lines, 4, "VSCHD", NAN)) / 1000;
    add_dc_line(import, record, "dc", 1, power, mode > 0);
}

/* The converter of TYPE 2 feeds DCSET into its bus. */
static void add_vsc_line(const Psse *import, RawRecord record)
{
    int types[] = {raw_code(&record.lines[1], 1, "TYPE", 0, 0, 2),
                   raw_code(&record.lines[2], 1, "TYPE", 0, 0, 2)};
    int setter = types[0] == 2 ? 1 : 2;
    double fed = types[setter - 1] == 2 ? raw_number(&record.lines[setter], 3, "DCSET", NAN) : 0;
    add_dc_line(import, record, "vsc", fed > 0 ? 3 - setter : setter, fabs(fed),
                is_in_service(record.lines, 1) && types[0] > 0 && types[1] > 0);
}

static void list_multi_terminal_line(const Psse *import, RawRecord record)
{
    bool blocked = raw_number(record.lines, 4, "MDC", 0) == 0;
    (blocked ? draft_omit : draft_lose)(import->draft, record.lines->origin,
                                        "a multi-terminal DC line%s", blocked ? ", blocked" : "");
}

static void list_facts(const Psse *import, RawRecord record)
{
    const RawLine *line = record.lines;
    if (raw_number(line, 2, "J", 0) != 0 && raw_number(line, 3, "MODE", 1) != 0)
        draft_lose(import->draft, line->origin, "a FACTS device in series");
}

static void list_gne(const Psse *import, RawRecord record)
{
    if (is_in_service(&record.lines[1], 0))
        draft_lose(import->draft, record.lines->origin, "a GNE device");
}

static void list_induction_machine(const Psse *import, RawRecord record)
{
    if (raw_number(record.lines, 2, "STAT", 1) != 0)
        draft_lose(import->draft, record.lines->origin, "an induction machine");
}

static void add_settings(const Psse *import, Origin at)
{
    Draft *draft = import->draft;
    draft_key(draft, "electricity/operator", "base_mva", "%.15g", import->file->base_mva);
    draft_hour_profile(draft, at);
    draft_table(draft, "electricity/buses", "id,demand");
    draft_table(draft, "electricity/lines", "id,from,to,reactance,capacity");
    draft_table(draft, "electricity/generators", "id,bus,capacity,variable_cost");
    draft_omit(draft, at,
               "reactive power, voltages and losses, which a DC power flow does not have");
    draft_omit(draft, at,
               "the solved dispatch, scheduled interchanges, ratings but the first, names, zones "
               "and owners");
    if (import->file->rest.file)
        draft_omit(draft, import->file->rest, "the substations' nodes and breakers");
}

void psse_convert(const char *path, Draft *draft, Faults *faults)
{
    static void (*const readers[RAW_SECTION_COUNT])(const Psse *, RawRecord) = {
        [RAW_BUS] = add_bus,
        [RAW_LOAD] = add_load,
        [RAW_FIXED_SHUNT] = add_fixed_shunt,
        [RAW_GENERATOR] = add_generator,
        [RAW_BRANCH] = add_branch,
        [RAW_SWITCH] = add_switch,
        [RAW_TRANSFORMER] = psse_add_transformer,
        [RAW_TWO_TERMINAL_DC] = add_two_terminal_line,
        [RAW_VSC_DC] = add_vsc_line,
        [RAW_MULTI_TERMINAL_DC] = list_multi_terminal_line,
        [RAW_FACTS] = list_facts,
        [RAW_GNE] = list_gne,
        [RAW_INDUCTION_MACHINE] = list_induction_machine,
    };
    path = draft_path(draft, path);
    g_autoptr(RawFile) file = raw_file_read(path, faults);
    if (!file)
        return;
    g_autoptr(GHashTable) buses = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GHashTable) corrections = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < file->sections[RAW_CORRECTION]->len; i++) {
        RawRecord *table = &g_array_index(file->sections[RAW_CORRECTION], RawRecord, i);
        int number = raw_code(table->lines, 0, "I", 0, 1, G_MAXINT);
        g_hash_table_insert(corrections, GINT_TO_POINTER(number), table);
    }
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Psse import = {file, draft, faults, buses, corrections, names};
    add_settings(&import, (Origin){path, 0});
    for (RawSection section = 0; section < RAW_SECTION_COUNT; section++)
        for (guint i = 0; readers[section] && i < file->sections[section]->len; i++)
            readers[section](&import, g_array_index(file->sections[section], RawRecord, i));
}
