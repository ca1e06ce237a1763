#include "common/input/folder.h"

#include "common/input/input_limits.h"
#include "common/input/names.h"
#include "common/input/sheets/delimited.h"
#include "common/input/sheets/workbook.h"
#include "common/input/text.h"

typedef enum {
    FORM_DELIMITED,
    FORM_PLAIN_TEXT, /* a table only if nothing else has its name, since it may be a note */
    FORM_SHEET,
    FORM_FOREIGN, /* a spreadsheet that cannot be read */
    FORM_YAML,
    FORM_OTHER,
} Form;

/* A file or a sheet that may hold a table. */
typedef struct {
    Form form;
    char *name;  /* the file's without its ending, or the sheet's */
    char *place; /* as faults name it */
    char *file;
    int sheet;
    char *alias; /* a workbook's only sheet also goes by the file's name */
} Source;

static Form form_of(const char *file)
{
    static const struct {
        const char *ending;
        Form form;
    } forms[] = {
        {".csv", FORM_DELIMITED}, {".tsv", FORM_DELIMITED}, {".txt", FORM_PLAIN_TEXT},
        {".xlsx", FORM_SHEET},    {".xlsm", FORM_SHEET},    {".xls", FORM_FOREIGN},
        {".xlsb", FORM_FOREIGN},  {".ods", FORM_FOREIGN},   {".yaml", FORM_YAML},
        {".yml", FORM_YAML},
    };
    const char *ending = strrchr(file, '.');
    for (size_t i = 0; ending && i < G_N_ELEMENTS(forms); i++)
        if (g_ascii_strcasecmp(ending, forms[i].ending) == 0)
            return forms[i].form;
    return FORM_OTHER;
}

static void source_clear(void *data)
{
    Source *source = data;
    g_free(source->name);
    g_free(source->place);
    g_free(source->file);
    g_free(source->alias);
}

static void add_sheets(GArray *sources, const char *file, const char *stem, Faults *faults)
{
    g_autoptr(Workbook) workbook = workbook_open(file, faults);
    const GPtrArray *sheets = workbook ? workbook_sheets(workbook) : NULL;
    for (guint i = 0; sheets && i < sheets->len; i++) {
        Source source = {FORM_SHEET,
                         g_strdup(sheets->pdata[i]),
                         workbook_place(workbook, (int)i),
                         g_strdup(file),
                         (int)i,
                         g_strdup(sheets->len == 1 ? stem : "")};
        g_array_append_val(sources, source);
    }
}

static int compare_places(const void *a, const void *b)
{
    return strcmp(((const Source *)a)->place, ((const Source *)b)->place);
}

/* Leaves out hidden files and the lock files of open spreadsheets. */
static GArray *list_sources(const char *folder, Faults *faults)
{
    GArray *sources = g_array_new(FALSE, FALSE, sizeof(Source));
    g_array_set_clear_func(sources, source_clear);
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) entries = g_dir_open(folder, 0, &error);
    if (!entries)
        faults_add(faults, folder, 0, "cannot read the folder:%s",
                   strrchr(error->message, ':') + 1);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        Form form = form_of(name);
        if (form == FORM_OTHER || *name == '.' || *name == '~')
            continue;
        g_autofree char *file = g_build_filename(folder, name, NULL);
        g_autofree char *stem = g_strndup(name, (size_t)(strrchr(name, '.') - name));
        if (form == FORM_SHEET) {
            add_sheets(sources, file, stem, faults);
            continue;
        }
        Source source = {form, g_strdup(stem), g_strdup(file), g_strdup(file), 0, g_strdup("")};
        g_array_append_val(sources, source);
    }
    g_array_sort(sources, compare_places);
    return sources;
}

/* A sheet may be named "lines.csv", after the file that it came from. */
static bool holds(const Source *source, const TableSpec *spec)
{
    bool with_ending = source->form == FORM_SHEET && form_of(source->name) == FORM_DELIMITED;
    g_autofree char *name = g_strndup(source->name, strlen(source->name) - (with_ending ? 4 : 0));
    return source->form <= FORM_SHEET &&
           (names_match(name, spec->name) || names_match(source->alias, spec->name));
}

/* With `faults`, a table that is there twice is one. */
static const Source *find_source(const GArray *sources, const TableSpec *spec, Faults *faults)
{
    const Source *found = NULL;
    for (guint i = 0; i < sources->len; i++) {
        const Source *source = &g_array_index(sources, Source, i);
        if (!holds(source, spec))
            continue;
        if (!found || found->form == FORM_PLAIN_TEXT)
            found = source;
        else if (faults && source->form != FORM_PLAIN_TEXT)
            faults_add(faults, source->place, 0, "%s holds this table too; keep one of them",
                       found->place);
    }
    return found;
}

static Grid *read_delimited(const TableSpec *spec, const char *file, const char *code_page,
                            Faults *faults)
{
    g_autofree char *text = text_read_within(file, MOST_FILE_BYTES, code_page, faults);
    g_autoptr(GPtrArray) fields = fields_join(spec->fields, spec->shared_fields);
    return text ? delimited_parse(text, file, fields, faults) : NULL;
}

Grid *file_read_grid(const TableSpec *spec, const char *file, Faults *faults)
{
    if (form_of(file) != FORM_SHEET)
        return read_delimited(spec, file, NULL, faults);
    g_autoptr(Workbook) workbook = workbook_open(file, faults);
    if (!workbook)
        return NULL;
    const GPtrArray *sheets = workbook_sheets(workbook);
    for (guint i = 0; i < sheets->len; i++)
        if (sheets->len == 1 || names_match(sheets->pdata[i], spec->name))
            return workbook_read(workbook, (int)i, faults);
    faults_add(faults, file, 0, "the workbook has no sheet '%s'", spec->name);
    return NULL;
}

Grid *folder_read_grid(const TableSpec *spec, const char *folder, const char *code_page,
                       Faults *faults)
{
    int before = faults_count(faults);
    g_autoptr(GArray) sources = list_sources(folder, faults);
    const Source *source = find_source(sources, spec, faults);
    if (!source) {
        g_autofree char *file = table_path(spec, folder);
        if (!spec->optional && faults_count(faults) == before)
            faults_add(faults, file, 0, "the file is missing, and no workbook has a sheet '%s'",
                       spec->name);
        return NULL;
    }
    if (source->form != FORM_SHEET)
        return read_delimited(spec, source->file, code_page, faults);
    g_autoptr(Workbook) workbook = workbook_open(source->file, faults);
    bool unchanged = workbook && source->sheet < (int)workbook_sheets(workbook)->len;
    return unchanged ? workbook_read(workbook, source->sheet, faults) : NULL;
}

bool table_exists(const TableSpec *spec, const char *folder)
{
    g_autoptr(Faults) ignored = faults_new();
    g_autoptr(GArray) sources = list_sources(folder, ignored);
    return find_source(sources, spec, NULL) != NULL;
}

static void check_settings_name(const Source *source, const char *folder, Faults *faults)
{
    g_autofree char *settings = g_build_filename(folder, "operator.yaml", NULL);
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    g_ptr_array_add(known, "operator");
    if (names_nearest(source->name, known) && !g_file_test(settings, G_FILE_TEST_EXISTS))
        faults_add(faults, source->place, 0, "this is not read; did you mean 'operator.yaml'?");
}

/* A name near that of an absent table is an error, as the study would run without the table. */
static void report_unread(const Source *source, const GPtrArray *absent, Faults *faults)
{
    const char *meant = names_nearest(source->name, absent);
    meant = meant ? meant : names_nearest(source->alias, absent);
    if (source->form == FORM_FOREIGN && meant)
        faults_add(faults, source->place, 0, "this format is not read; save it as .xlsx or CSV");
    else if (source->form == FORM_FOREIGN)
        faults_warn(faults, source->place, 0, "this format is not read; .xlsx and CSV are");
    else if (meant)
        faults_add(faults, source->place, 0, "no table has this name; did you mean '%s%s'?", meant,
                   source->form == FORM_SHEET ? "" : ".csv");
    else if (source->form != FORM_PLAIN_TEXT && !g_str_has_prefix(source->name, "outages-"))
        faults_warn(faults, source->place, 0, "no table has this name, so it is not read");
}

void table_check_folder(const TableSpec *const *specs, const char *folder, Faults *faults)
{
    g_autoptr(GArray) sources = list_sources(folder, faults);
    g_autoptr(GPtrArray) absent = g_ptr_array_new();
    for (const TableSpec *const *spec = specs; *spec; spec++)
        if (!find_source(sources, *spec, NULL))
            g_ptr_array_add(absent, (void *)(*spec)->name);
    for (guint i = 0; i < sources->len; i++) {
        const Source *source = &g_array_index(sources, Source, i);
        bool known = source->form == FORM_YAML;
        for (const TableSpec *const *spec = specs; *spec && !known; spec++)
            known = holds(source, *spec);
        if (source->form == FORM_YAML || source->form == FORM_PLAIN_TEXT)
            check_settings_name(source, folder, faults);
        if (!known)
            report_unread(source, absent, faults);
    }
}
