#include "library/import/matpower/matpower_columns.h"

/* Each name is worth one more than that before it, unless it says otherwise. */
static const char *const FUNCTIONS[][2] = {
    {"idx_bus", "PQ PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN "
                "LAM_P LAM_Q MU_VMAX MU_VMIN"},
    {"idx_brch", "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT "
                 "QT MU_SF MU_ST ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX"},
    {"idx_gen",
     "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX "
     "MU_QMIN PC1=11 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF"},
    {"idx_cost", "PW_LINEAR POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST"},
};

GArray *matpower_constants(const char *function)
{
    GArray *constants = g_array_new(FALSE, FALSE, sizeof(MatpowerConstant));
    for (size_t i = 0; i < G_N_ELEMENTS(FUNCTIONS); i++) {
        if (function && !g_str_equal(function, FUNCTIONS[i][0]))
            continue;
        g_auto(GStrv) names = g_strsplit(FUNCTIONS[i][1], " ", -1);
        MatpowerConstant constant = {.value = 0};
        for (char **name = names; *name; name++) {
            const char *equals = strchr(*name, '=');
            constant.value =
                equals ? (int)g_ascii_strtoll(equals + 1, NULL, 10) : constant.value + 1;
            g_strlcpy(constant.name, *name, strcspn(*name, "=") + 1);
            g_array_append_val(constants, constant);
        }
    }
    return constants;
}
