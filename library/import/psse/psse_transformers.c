/* Transformers. Each winding has an ideal ratio between its bus and the impedance. One of three
 * windings becomes three lines to a bus at its star point. */
#include "library/import/psse/psse_parts.h"

typedef struct {
    PsseBus *bus; /* NULL if it is isolated */
    double ratio; /* per unit of the bus's voltage */
    double shift;
    double rating;
    double correction; /* multiplies the impedance */
} Winding;

/* The factor of a table's points (T, F) at a ratio or an angle, by straight lines between them. */
static double interpolate(const GArray *points, double ratio, double shift)
{
    const double *point = &g_array_index(points, double, 0);
    const double *last = point + points->len - 2;
    double at = point[0] < 0.5 || last[0] > 1.5 ? shift : ratio;
    for (; point < last && at > point[0]; point += 2)
        if (at <= point[2])
            return point[1] + (point[3] - point[1]) * (at - point[0]) / (point[2] - point[0]);
    return point[1];
}

static GArray *points_of(const Psse *import, RawRecord table)
{
    int width = import->file->version >= 34 ? 3 : 2;
    GArray *points = g_array_new(FALSE, FALSE, sizeof(double));
    for (const RawLine *line = table.lines; line < table.lines + table.count; line++) {
        for (int field = line == table.lines; field < line->count; field += width) {
            double point[] = {raw_number(line, field, "T", 0), raw_number(line, field + 1, "F", 0)};
            if (width == 3 && raw_number(line, field + 2, "Im(F)", 0) != 0)
                draft_lose(import->draft, line->origin,
                           "the imaginary part of an impedance correction");
            if (point[1] != 0)
                g_array_append_vals(points, point, 2);
        }
    }
    return points;
}

static double correction_of(const Psse *import, const RawLine *line, int number, double ratio,
                            double shift)
{
    const RawRecord *table = g_hash_table_lookup(import->corrections, GINT_TO_POINTER(number));
    g_autoptr(GArray) points = table ? points_of(import, *table) : NULL;
    if (points && points->len > 0)
        return interpolate(points, ratio, shift);
    faults_warn(import->faults, line->origin.file, line->origin.line,
                "TAB: there is no impedance correction table %d, so none is applied", number);
    return 1;
}

/* CW is 1 for a ratio to the bus's voltage, 2 for kV, and 3 for a ratio to the winding's own. */
static double ratio_of(const Psse *import, const RawLine *line, int unit, const PsseBus *bus)
{
    double nominal = unit == 3 ? raw_number(line, 1, "NOMV", 0) : 0;
    double ratio = raw_number(line, 0, "WINDV", unit == 2 ? bus->kilovolts : 1);
    if (ratio == 0 && unit == 1) {
        draft_assume(import->draft, line->origin, "a WINDV of 0 is a ratio of 1, as in MATPOWER");
        return 1;
    }
    if (unit == 2 || nominal != 0)
        ratio *= (unit == 2 ? 1 : nominal) / bus->kilovolts;
    if (ratio > 0 && isfinite(ratio))
        return ratio;
    faults_add(line->faults, line->origin.file, line->origin.line,
               "WINDV: the ratio must be above 0, and one in kV needs the BASKV of bus %d",
               bus->number);
    return 1;
}

/* The second of two windings has only its voltages. */
static Winding read_winding(const Psse *import, RawRecord record, int index)
{
    static const char *const names[] = {"I", "J", "K"};
    const RawLine *line = &record.lines[2 + index];
    Winding winding = {psse_bus(import, record.lines, index, names[index]), 1, 0, 0, 1};
    if (winding.bus)
        winding.ratio =
            ratio_of(import, line, raw_code(record.lines, 4, "CW", 1, 1, 3), winding.bus);
    if (index == 1 && record.count == 4)
        return winding;
    int version = import->file->version;
    int control = raw_code(line, version >= 34 ? 15 : 6, "COD", 0, -5, 5);
    int table = raw_code(line, version >= 35 ? 23 : version == 34 ? 22 : 13, "TAB", 0, 0, G_MAXINT);
    winding.shift = raw_number(line, 2, "ANG", 0);
    winding.rating = raw_number(line, 3, "RATE", 0);
    if (table > 0)
        winding.correction = correction_of(import, line, table, winding.ratio, winding.shift);
    if (table > 0 && record.count == 5 && version >= 34 &&
        raw_number(record.lines, 21, "ZCOD", 0) != 0)
        draft_lose(import->draft, line->origin, "a correction of bus-to-bus impedances");
    if ((control == 3 || control == 5) && raw_number(record.lines, 11, "STAT", 1) != 0)
        draft_lose(import->draft, line->origin,
                   "a phase shifter's control of its flow: its angle stays as it is");
    return winding;
}

/* CZ is 1 for the system's base, 2 for the windings', and 3 for a loss in watts and |Z| on that. */
static double reactance_of(const Psse *import, RawRecord record, int pair)
{
    const RawLine *line = &record.lines[1];
    int unit = raw_code(record.lines, 5, "CZ", 1, 1, 3);
    double x = raw_number(line, 3 * pair + 1, "X", NAN);
    if (unit == 1)
        return x;
    double base = raw_number(line, 3 * pair + 2, "SBASE", import->file->base_mva);
    double r = unit == 3 ? raw_number(line, 3 * pair, "R", 0) / 1e6 / base : 0;
    if (base > 0 && fabs(r) <= fabs(x))
        return copysign(sqrt(x * x - r * r), x) * import->file->base_mva / base;
    faults_add(import->faults, line->origin.file, line->origin.line,
               "SBASE must be above 0, and the load loss within the impedance");
    return 1;
}

static DraftRow *add_winding(const Psse *import, Origin origin, const char *id, Winding winding,
                             double reactance, bool in_service)
{
    DraftRow *row = psse_add_line(import, origin, id, reactance * winding.correction,
                                  winding.rating, in_service);
    draft_number(row, "from", winding.bus->number);
    if (winding.ratio != 1)
        draft_number(row, "tap", winding.ratio);
    if (winding.shift != 0)
        draft_number(row, "phase_shift", winding.shift);
    return row;
}

static void add_two_windings(const Psse *import, RawRecord record)
{
    Winding first = read_winding(import, record, 0);
    Winding second = read_winding(import, record, 1);
    if (!first.bus || !second.bus)
        return;
    g_autofree char *id = g_strdup_printf("transformer-%d-%d-%s", first.bus->number,
                                          second.bus->number, raw_text(record.lines, 3, "1"));
    first.ratio /= second.ratio;
    DraftRow *row = add_winding(import, record.lines->origin, id, first,
                                reactance_of(import, record, 0) * second.ratio * second.ratio,
                                raw_code(record.lines, 11, "STAT", 1, 0, 1) == 1);
    draft_number(row, "to", second.bus->number);
}

static void add_three_windings(const Psse *import, RawRecord record)
{
    static const int only_out[] = {4, 2, 3}; /* the STAT that takes out each winding */
    const RawLine *head = record.lines;
    int status = raw_code(head, 11, "STAT", 1, 0, 4);
    g_autofree char *given =
        g_strdup_printf("%s-%s-%s-%s", raw_text(head, 0, ""), raw_text(head, 1, ""),
                        raw_text(head, 2, ""), raw_text(head, 3, "1"));
    g_autofree char *name = psse_unique_name(import, head->origin, given);
    double pairs[3];
    for (int pair = 0; pair < 3; pair++)
        pairs[pair] = reactance_of(import, record, pair);
    DraftRow *star = draft_row(import->draft, "electricity/buses", head->origin);
    draft_text(star, "id", "star-%s", name);
    for (int i = 0; i < 3; i++) {
        Winding winding = read_winding(import, record, i);
        if (!winding.bus)
            continue;
        g_autofree char *id = g_strdup_printf("transformer-%s-winding%d", name, i + 1);
        double reactance = (pairs[i] + pairs[(i + 2) % 3] - pairs[(i + 1) % 3]) / 2;
        DraftRow *row = add_winding(import, head->origin, id, winding, reactance,
                                    status != 0 && status != only_out[i]);
        draft_text(row, "to", "star-%s", name);
    }
}

void psse_add_transformer(const Psse *import, RawRecord record)
{
    (record.count == 4 ? add_two_windings : add_three_windings)(import, record);
}
