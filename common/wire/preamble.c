#include "common/wire/preamble.h"

#include "common/wire/failure.h"

#include <stdlib.h>

char **preamble_slots(const Study *study)
{
    char **names = g_new0(char *, (gsize)study->slot_count + 1);
    for (int slot = 0; slot < study->slot_count; slot++)
        names[slot] = study_slot_name(study, slot);
    return names;
}

GBytes *preamble_pack(Role role, const Study *study, const Keyring *keys)
{
    json_t *public_keys = json_object();
    for (Role party = 0; party <= ROLE_COORDINATOR; party++)
        json_object_set_new(public_keys, role_name(party),
                            bytes_to_json(keys->parties[party].signing, KEY_BYTES));
    json_t *links = json_array();
    for (int link = 0; link < study->link_count; link++)
        json_array_append_new(links, json_string(study->links[link].id));
    json_t *slots = json_array();
    g_auto(GStrv) names = preamble_slots(study);
    for (char **name = names; *name; name++)
        json_array_append_new(slots, json_string(*name));
    g_autoptr(json_t) json = json_pack("{ss so so so}", "role", role_name(role), "keys",
                                       public_keys, "links", links, "slots", slots);
    char *text = json_dumps(json, JSON_COMPACT);
    return g_bytes_new_with_free_func(text, strlen(text), free, text);
}

/* Another party's transcript must not be able to steer the terminal that shows it. */
static char **printable_list(const json_t *list)
{
    char **texts = g_new0(char *, json_array_size(list) + 1);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *text = json_string_value(json_array_get(list, i));
        texts[i] = g_strdup(text ? text : "?");
        for (char *letter = texts[i]; *letter; letter++)
            if (g_ascii_iscntrl(*letter))
                *letter = '?';
    }
    return texts;
}

bool preamble_read(const Transcript *transcript, Preamble *preamble, GError **error)
{
    if (transcript_count(transcript) == 0)
        return failure_set(error, EXIT_BAD_INPUT, "%s: its first record %s",
                           transcript_file(transcript),
                           transcript_damage(transcript) ? "is damaged" : "is missing");
    g_autoptr(GBytes) bytes =
        transcript_payload(transcript, transcript_record(transcript, 0), error);
    if (!bytes)
        return false;
    g_autoptr(json_t) json =
        json_loadb(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), 0, NULL);
    bool good = role_from_name(json_string_value(json_object_get(json, "role")), &preamble->role);
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        const json_t *key = json_object_get(json_object_get(json, "keys"), role_name(role));
        good = good && bytes_from_hex(json_string_value(key), preamble->keys[role], KEY_BYTES);
    }
    if (!good)
        return failure_set(error, EXIT_BAD_INPUT, "%s: its first record names no role and keys",
                           transcript_file(transcript));
    preamble->links = printable_list(json_object_get(json, "links"));
    preamble->slots = printable_list(json_object_get(json, "slots"));
    return true;
}

void preamble_clear(Preamble *preamble)
{
    g_strfreev(preamble->links);
    g_strfreev(preamble->slots);
    *preamble = (Preamble){0};
}

bool transcript_run(const Transcript *transcript, uint8_t run[RUN_BYTES])
{
    const Record *record = transcript_last(transcript, RECORD_REQUEST);
    g_autoptr(GBytes) bytes = record ? transcript_payload(transcript, record, NULL) : NULL;
    g_autoptr(Message) request = bytes ? message_unpack(bytes) : NULL;
    if (!request || request->run.len != RUN_BYTES)
        return false;
    memcpy(run, request->run.data, RUN_BYTES);
    return true;
}
