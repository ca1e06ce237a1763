#include "common/version.h"
#include "library/coplan.h"

const char *coplan_version(void)
{
    return COPLAN_VERSION;
}
