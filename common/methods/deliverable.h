/* How much gas the network could bring to the links, beside what it does bring. */
#pragma once

#include "common/methods/slots/slot_model.h"
#include "common/model/investment.h"

/* For each slot: the most that all links together could take in an hour, with none getting less
 * than its offtake and no more demand going unserved. It is known only for the few normal slots of
 * the largest offtake, and NAN elsewhere or if nothing limits it. Under a pressure law it is that
 * of the relaxation. `unserved` has an entry every `stride` numbers. The caller frees it. */
double *deliverable_by_slot(const SlotSetting *setting, const Investment *investment,
                            const double *plan, const double *offtake, const double *unserved,
                            int stride);
