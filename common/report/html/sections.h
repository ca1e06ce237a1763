/* The report's sections beside the decision. Each adds nothing if the result has nothing for it. */
#pragma once

#include "common/report/json.h"

typedef void Section(GString *page, const json_t *record);

Section section_warnings;
Section section_deal;
Section section_published;
Section section_projects;
Section section_later_projects;
Section section_candidates;
Section section_mix;
Section section_emission_cap;
Section section_deliveries;
Section section_networks;
Section section_timeline;
Section section_costs;
Section section_distribution;
Section section_tail;
Section section_unserved;
Section section_second_fuel;
Section section_links;
Section section_rounds;
Section section_round_costs;
Section section_checks;
Section section_receipt;

/* A chart or table shows this many rows; the workbook has them all. */
enum { MOST_ROWS = 12 };
