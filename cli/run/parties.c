#include "cli/run/parties.h"

#include "common/daemon/config.h"
#include "common/wire/transcript.h"

static void add_place(GStrvBuilder *places, const char *place)
{
    bool nested = false;
    for (int i = 0; i < PARTY_COUNT; i++) {
        Role role = (Role)((ROLE_COORDINATOR + i) % PARTY_COUNT);
        g_autofree char *folder = g_build_filename(place, role_name(role), NULL);
        g_autofree char *transcript = g_build_filename(folder, TRANSCRIPT_FILE, NULL);
        if (g_file_test(transcript, G_FILE_TEST_EXISTS)) {
            g_strv_builder_add(places, folder);
            nested = true;
        }
    }
    if (!nested)
        g_strv_builder_add(places, place);
}

char **parties_find(const Usage *usage, const char *config_file, char *const *operands)
{
    if (!config_file && !*operands) {
        options_refuse(usage, "name a folder, or a config with --config");
        return NULL;
    }
    g_autoptr(GStrvBuilder) places = g_strv_builder_new();
    if (config_file) {
        g_autoptr(Faults) faults = faults_new();
        g_autoptr(Config) config = config_read(config_file, faults);
        if (faults_report(faults))
            return NULL;
        g_strv_builder_add(places, config->out);
    }
    for (; *operands; operands++)
        add_place(places, *operands);
    return g_strv_builder_end(places);
}
