#include "library/case/case.h"

#include "common/input/names.h"
#include "common/model/operator_folder.h"
#include "common/study/register.h"
#include "library/case/operator_formats.h"

/* An operator's own outages, under its published labels if they still fit, else numbered. */
static GArray *own_register(const Study *study, Operator *owner, Faults *faults)
{
    g_autoptr(GArray) own = operator_outages(owner);
    g_autoptr(GArray) published = register_read(study->file, owner->role, faults);
    if (published && register_matches(own, published))
        return g_steal_pointer(&published);
    g_autofree char *file = register_path(study->file, owner->role);
    if (published)
        faults_warn(faults, file, 0, "the outages in the tables have changed; publish it again");
    for (guint i = 0; i < own->len; i++) {
        RegisterEntry *entry = &g_array_index(own, RegisterEntry, i);
        g_free(entry->label);
        entry->label = g_strdup_printf("%s-%u", role_name(owner->role), i + 1);
    }
    return g_steal_pointer(&own);
}

static void set_states(Case *whole, bool alone, Faults *faults)
{
    GArray *registers[OPERATOR_COUNT] = {0};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (whole->operators[role])
            registers[role] = own_register(whole->study, whole->operators[role], faults);
        else if (alone)
            registers[role] = register_read(whole->study->file, role, faults);
    }
    if (study_fits(whole->study, registers[ROLE_ELECTRICITY], registers[ROLE_GAS], faults))
        study_set_states(whole->study, registers[ROLE_ELECTRICITY], registers[ROLE_GAS]);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_clear_pointer(&registers[role], g_array_unref);
}

/* Without a study, the tables' own faults can still be listed. */
static void read_tables_only(const OperatorFormat *format, const char *folder, Faults *faults)
{
    for (const TableSpec *const *spec = format->tables; *spec; spec++)
        table_destroy(table_read(*spec, folder, NULL, faults));
}

/* `folders` has NULL for an operator that is absent. */
static Case *read_parts(const char *study_file, const char *const folders[OPERATOR_COUNT],
                        bool alone, Overrides overrides, Faults *faults)
{
    int before = faults_count(faults);
    const char *scopes[OPERATOR_COUNT + 2] = {"study"};
    for (int role = 0, count = 1; role < OPERATOR_COUNT; role++)
        if (folders[role])
            scopes[count++] = role_name((Role)role);
    overrides_check(overrides, scopes, faults);

    g_autoptr(Case) whole = g_new0(Case, 1);
    Study *study = whole->study = study_read_leniently(study_file, overrides, faults);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        if (folders[role]) {
            const OperatorFormat *format = &operator_formats[role];
            whole->operators[role] = operator_folder_read(format->read, format->tables, study,
                                                          folders[role], overrides, faults);
            if (!study)
                read_tables_only(&operator_formats[role], folders[role], faults);
        } else if (study && study->link_count > 0 && !alone) {
            faults_add(faults, study_file, study->links[0].origin.line,
                       "%s both operators, but the case has no folder '%s'; 'coplan check "
                       "FOLDER' checks one operator alone",
                       study_gas_links(study) > 0 ? "links need" : "the study's emission_cap needs",
                       role_name((Role)role));
        }
    }
    if (study && faults_count(faults) == before)
        set_states(whole, alone, faults);
    return faults_count(faults) == before ? g_steal_pointer(&whole) : NULL;
}

/* Without links, a misspelt folder would silently leave an operator out. */
static void report_misspelt_folder(const char *folder, Role role, Faults *faults)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    g_ptr_array_add(known, (char *)role_name(role));
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (names_nearest(name, known) && case_folder_role(path) == role)
            faults_add(faults, path, 0, "this folder is not read; did you mean '%s'?",
                       role_name(role));
    }
}

bool case_folder_exists(const char *folder, Faults *faults)
{
    if (g_file_test(folder, G_FILE_TEST_IS_DIR))
        return true;
    faults_add(faults, folder, 0, "%s; a case is a folder that holds study.yaml",
               g_file_test(folder, G_FILE_TEST_EXISTS) ? "not a folder" : "no such folder");
    return false;
}

Case *case_read(const char *folder, Overrides overrides, Faults *faults)
{
    if (!case_folder_exists(folder, faults))
        return NULL;
    int before = faults_count(faults);
    g_autoptr(GPtrArray) folders = g_ptr_array_new_with_free_func(g_free);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        g_autofree char *path = g_build_filename(folder, role_name(role), NULL);
        bool present = g_file_test(path, G_FILE_TEST_IS_DIR);
        g_ptr_array_add(folders, present ? g_steal_pointer(&path) : NULL);
        if (!present)
            report_misspelt_folder(folder, role, faults);
    }
    if (!folders->pdata[ROLE_ELECTRICITY] && !folders->pdata[ROLE_GAS]) {
        faults_add(faults, folder, 0, "a case needs a folder 'electricity' or 'gas', or both");
        return NULL;
    }
    g_autofree char *study_file = g_build_filename(folder, "study.yaml", NULL);
    g_autoptr(Case) whole =
        read_parts(study_file, (const char *const *)folders->pdata, false, overrides, faults);
    return faults_count(faults) == before ? g_steal_pointer(&whole) : NULL;
}

Case *case_read_alone(const char *folder, Role role, const char *study_file, Overrides overrides,
                      Faults *faults)
{
    g_autofree char *inside = g_build_filename(folder, "study.yaml", NULL);
    g_autofree char *above = g_build_filename(folder, "..", "study.yaml", NULL);
    if (!study_file && !g_file_test(inside, G_FILE_TEST_EXISTS) &&
        !g_file_test(above, G_FILE_TEST_EXISTS)) {
        faults_add(faults, folder, 0,
                   "there is no study.yaml in or above this folder; name it with --study");
        read_tables_only(&operator_formats[role], folder, faults);
        return NULL;
    }
    if (!study_file)
        study_file = g_file_test(inside, G_FILE_TEST_EXISTS) ? inside : above;
    const char *folders[OPERATOR_COUNT] = {0};
    folders[role] = folder;
    return read_parts(study_file, folders, true, overrides, faults);
}

Role case_folder_role(const char *folder)
{
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        g_autofree char *part = g_build_filename(folder, role_name(role), NULL);
        if (g_file_test(part, G_FILE_TEST_IS_DIR))
            return ROLE_COORDINATOR;
    }
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (table_exists(operator_formats[role].tables[0], folder))
            return role;
    g_autofree char *path = g_canonicalize_filename(folder, NULL);
    g_autofree char *name = g_path_get_basename(path);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (g_str_equal(name, role_name(role)) && g_file_test(folder, G_FILE_TEST_IS_DIR))
            return role;
    return ROLE_COORDINATOR;
}

void case_destroy(Case *whole)
{
    if (!whole)
        return;
    for (int role = 0; role < OPERATOR_COUNT; role++)
        operator_destroy(whole->operators[role]);
    study_destroy(whole->study);
    g_free(whole);
}
