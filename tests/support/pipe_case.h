/* A case small enough to solve by hand: one day of 24 hours, no discounting.
 *
 * The town needs 100 MW. Oil costs 100 a MWh. A gas plant can be built for 24,000, and burns one
 * unit a MWh at a tariff of 10, which is also what gas costs at the well. The old pipe carries 40;
 * a new one for 200,000 carries 60 more.
 *
 *     nothing          24 × 100 × 100                        = 240,000
 *     plant            24,000 + 24 × (40 × 10 + 60 × 100)    = 177,600   the optimum
 *     plant and pipe   24,000 + 24 × 100 × 10 + 200,000      = 248,000 */
#pragma once

/* A new folder with that case. */
const char *test_pipe_case(void);

/* Ids that would do harm if they were taken for markup, formulas or delimiters. */
#define ODD_TOWN "<script>alert(1)</script>"
#define ODD_PLANT "=1+1"
#define ODD_LINK "نیروگاه"
#define ODD_PIPE "a \"b\", c; 'd' & مشهد"
#define ODD_PERIOD "@p<img/src=x>"

/* The same with those ids, an outage and a cheap pipe, so that every part of a report is filled. */
const char *test_odd_case(void);
