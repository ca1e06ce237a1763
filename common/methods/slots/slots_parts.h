/* What solving the slots (slots.c) and passing over them (extrapolation.c) share. */
#pragma once

#include "common/methods/slots/slots.h"
#include "common/study/numbers.h"

enum { LINK_WIDTH = sizeof(LinkTerms) / sizeof(double) };

/* A slot's terms as plain numbers, to be compared with the last ones and with other slots'. */
typedef struct {
    double give;
    double exact;
    double curve_generation;
    double facet_count;
    double orientation;
    double extrapolated; /* the answer was not solved for these levers */
    double factors[OPERATOR_COUNT];
    double vectors[]; /* LinkTerms for each link, then the levers, then their overdraft prices */
} Question;

struct Slots {
    const Investment *investment;
    const Bundles *bundles;
    SlotSetting setting;
    GArray *groups;  /* Group */
    int group_width; /* the numbers in the answers of one */
    int *twins;      /* the normal slot with the same model, or the slot itself */
    bool *needed;    /* in this pass */
    int question_width;
    int answer_width;
    double *questions;
    double *answers;
    double *fresh_answers;
    double *scales;
    double *errors; /* for each slot: of its hourly value, when it was last extrapolated; at first,
                       what its outage costs */
    double *forecasts;  /* for each slot: its value in this pass by extrapolation, or NAN */
    bool *extrapolated; /* for each bundle */
    double work;
    bool convex;
};

static inline SlotTerms terms_of_question(const Slots *slots, const Question *question)
{
    return (SlotTerms){
        .factors = {question->factors[0], question->factors[1]},
        .links = (const void *)question->vectors,
        .levers = ROW(question->vectors, slots->setting.study->link_count, LINK_WIDTH),
        .overdraft_prices = ROW(question->vectors, slots->setting.study->link_count, LINK_WIDTH) +
                            slots->setting.lever_count,
    };
}

/* Sets `extrapolated`. */
void extrapolation_choose(Slots *slots, const double *factors, int width, double leeway);

/* Moves a slot's last answer along its cut to other levers. */
void extrapolation_apply(Slots *slots, int slot, Question *last, const double *levers);

/* A slot's value by its last cut. NAN if the terms of trade have changed, as the miss would then
 * say nothing about the slopes. */
double extrapolation_forecast(const Slots *slots, int slot, const Question *last,
                              const Question *next);
