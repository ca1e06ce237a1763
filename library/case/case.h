/* A whole case in one place: the study and both operators' data. */
#pragma once

#include "common/model/case.h"

/* Reads and checks everything, listing all faults. NULL if there is any. */
Case *case_read(const char *folder, Overrides overrides, Faults *faults);

/* The same for one operator's folder, with the study in `study_file` or, if that is NULL, in or
 * above the folder. The other operator's outages come from its register, if it is there. */
Case *case_read_alone(const char *folder, Role role, const char *study_file, Overrides overrides,
                      Faults *faults);

/* If it does not, that is a fault. */
bool case_folder_exists(const char *folder, Faults *faults);

/* Whose tables `folder` holds; ROLE_COORDINATOR for a whole case, or if nobody's. */
Role case_folder_role(const char *folder);

void case_destroy(Case *whole);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Case, case_destroy)
