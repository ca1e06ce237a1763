/* What solving the slots (slots.c) and passing over them (extrapolation.c) share. */
#pragma once

#include "common/methods/slots/slots.h"
#include "common/study/numbers.h"

enum { LINK_WIDTH = sizeof(LinkTerms) / sizeof(double) };

/* A slot's terms as plain numbers, to be compared with the last ones and with other slots'. */
typedef struct {
    double elastic;
    double exact;
    double curve_generation;
    double facet_count;
    double orientation;
    double extrapolated; /* the answer was not solved for these coupling variables */
    double factors[OPERATOR_COUNT];
    double vectors[]; /* LinkTerms by link, the coupling variables, then their slack prices */
} SlotKey;

struct Slots {
    const Investment *investment;
    const CutGroups *cut_groups;
    SlotSetting setting;
    GArray *groups;  /* ModelGroup */
    int group_width; /* the numbers in the answers of one */
    int *twins;      /* the normal slot with the same model, or the slot itself */
    bool *needed;    /* in this pass */
    int key_width;
    int answer_width;
    double *keys;
    double *answers;
    double *fresh_answers;
    double *scales;
    double *errors; /* for each slot: of its hourly value, when it was last extrapolated; at first,
                       what its outage costs */
    double *forecasts;  /* for each slot: its value in this pass by extrapolation, or NAN */
    bool *extrapolated; /* for each cut group */
    double work;
    bool convex;
};

static inline SlotTerms terms_of_key(const Slots *slots, const SlotKey *key)
{
    return (SlotTerms){
        .factors = {key->factors[0], key->factors[1]},
        .links = (const void *)key->vectors,
        .couplings = ROW(key->vectors, slots->setting.study->link_count, LINK_WIDTH),
        .slack_prices = ROW(key->vectors, slots->setting.study->link_count, LINK_WIDTH) +
                        slots->setting.coupling_count,
    };
}

/* Sets `extrapolated`. */
void extrapolation_choose(Slots *slots, const double *factors, int width,
                          double extrapolation_error);

/* Moves a slot's last answer along its cut to other coupling variables. */
void extrapolation_apply(Slots *slots, int slot, SlotKey *last, const double *couplings);

/* A slot's value by its last cut. NAN if the terms of trade have changed, as the miss would then
 * say nothing about the slopes. */
double extrapolation_forecast(const Slots *slots, int slot, const SlotKey *last,
                              const SlotKey *next);
