#include "common/study/deal_terms.h"

const char *const extent_names[] = {"nothing", "totals", "plan", NULL};

double deal_paid_by(const DealTerms *terms, Role role)
{
    return role == ROLE_ELECTRICITY ? terms->payment : -terms->payment;
}
