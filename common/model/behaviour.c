#include "common/model/behaviour.h"

#include "common/input/names.h"

double behaviour_share_left(const Operator *owner, const Asset *asset)
{
    const Behaviour *behaviour = &owner->behaviour;
    bool partly = behaviour->withhold_share < 1 && names_find_word(behaviour->withhold, asset->id);
    return partly ? 1 - behaviour->withhold_share : 1;
}

void behaviour_restrict(const Operator *owner, Asset *asset)
{
    const Behaviour *behaviour = &owner->behaviour;
    if (asset_is_new(asset) && names_find_word(behaviour->veto, asset->id))
        asset->max_units = 0;
    if (!names_find_word(behaviour->withhold, asset->id))
        return;
    asset->idle = behaviour->withhold_share == 1;
    asset->capacity *= behaviour_share_left(owner, asset);
}

static void check_list(const Operator *owner, const char *key, const char *list, const char *file,
                       Faults *faults)
{
    bool veto = g_str_equal(key, "veto");
    g_autofree char *rest = g_strdup(list ? list : "");
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (!asset->id || (veto && !asset_is_new(asset)))
            continue;
        g_ptr_array_add(known, asset->id);
        const char *at = names_find_word(list, asset->id);
        if (at && !veto && !asset->idle && isinf(asset->capacity))
            faults_add(faults, file, 0, "withhold: '%s' has no capacity to take a share of",
                       asset->id);
        for (; at; at = names_find_word(at + strlen(asset->id), asset->id))
            memset(rest + (at - list), ' ', strlen(asset->id));
    }
    g_auto(GStrv) words = g_strsplit(rest, " ", -1);
    for (char **word = words; *word; word++) {
        g_autofree char *hint = names_hint(*word, known);
        if (**word)
            faults_add(faults, file, 0, "%s: this operator has no %s '%s'%s", key,
                       veto ? "candidate" : "asset", *word, hint);
    }
}

void behaviour_check(const Operator *owner, const char *file, Faults *faults)
{
    check_list(owner, "withhold", owner->behaviour.withhold, file, faults);
    check_list(owner, "veto", owner->behaviour.veto, file, faults);
    if (owner->behaviour.walk_away_round > 0 && owner->study->caps_emissions)
        faults_add(faults, file, 0,
                   "walk_away_round: no operator can go alone under a joint emission_cap");
}

bool behaviour_is_straight(const Operator *owner)
{
    const Behaviour *behaviour = &owner->behaviour;
    return behaviour->markup == 0 && !behaviour->withhold && !behaviour->veto &&
           behaviour->walk_away_round == 0;
}

void behaviour_pretend(Operator *owner)
{
    owner->behaviour.shown_markup = owner->behaviour.markup;
}
