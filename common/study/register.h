/* An operator's published outage register: outages-ROLE.csv, beside study.yaml. */
#pragma once

#include "common/study/study.h"

/* An empty array of RegisterEntry that frees its labels. */
GArray *register_new(void);

/* NULL gives an empty one. */
GArray *register_copy(const GArray *entries);

/* The order of a register: by rate, then by repair hours, blank last. */
int register_compare(const RegisterEntry *a, const RegisterEntry *b);

/* Where `role` publishes its register for the study in `study_file`. The caller frees it. */
char *register_path(const char *study_file, Role role);

/* Reads the register that lies beside `study_file`. NULL if it is absent or has faults. */
GArray *register_read(const char *study_file, Role role, Faults *faults);

/* Writes it there, atomically. */
bool register_write(const char *study_file, Role role, const GArray *entries, GError **error);

/* Whether two registers list the same rates and repair hours, whatever their labels. */
bool register_matches(const GArray *a, const GArray *b);
