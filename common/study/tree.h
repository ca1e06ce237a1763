/* The scenario tree. */
#pragma once

#include "common/study/study.h"

/* Checks the periods' probabilities and spans, and derives their starts, discounts and paths. */
void tree_derive(Study *study, Faults *faults);
