#include "tests/common/wire/sample.h"

#include "common/study/register.h"

const Study *sample_study(const char *links, const char *gas_rates)
{
    const char *file = test_write(
        test_folder(), "study.yaml",
        test_text("format: 1\nperiods: [{id: p1}]\ndays: [{id: d, count: 365}]\nlinks: [%s]\n",
                  links));
    g_autoptr(Faults) faults = faults_new();
    Study *study = study_read(file, NULL, faults);
    cr_assert(study, "%s", faults_text(faults));
    g_autoptr(GArray) entries = register_new();
    g_auto(GStrv) rates = g_strsplit(gas_rates, " ", -1);
    for (char **rate = rates; *rate; rate++) {
        RegisterEntry entry = {.label = g_uuid_string_random(),
                               .rate = g_ascii_strtod(*rate, NULL),
                               .repair_hours = NAN};
        g_array_append_val(entries, entry);
    }
    study_set_states(study, NULL, entries);
    return test_keep(study, (GDestroyNotify)study_destroy);
}

void sample_keys(Keyring keys[PARTY_COUNT])
{
    for (int role = 0; role < PARTY_COUNT; role++) {
        key_generate(&keys[role].own);
        for (int holder = 0; holder < PARTY_COUNT; holder++)
            keys[holder].parties[role] = keys[role].own.public;
    }
}
