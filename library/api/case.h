/* The cases of coplan.h. */
#pragma once

#include "library/case/case.h"
#include "library/coplan.h"

struct CoplanCase {
    char *folder;
    Role role;          /* whose data the folder holds; ROLE_COORDINATOR for a whole case */
    char *study_file;   /* or NULL */
    GPtrArray *changes; /* char *; ends with NULL */
    GPtrArray *tables;  /* char *; ends with NULL */
    Case *whole;        /* as last read without an error, since the last change; or NULL */
    char *summary;      /* or NULL */
};

Overrides api_case_overrides(const CoplanCase *input);

/* Reads the files into `input->whole`. Returns whether they have no error. */
bool api_case_read(CoplanCase *input, Faults *faults);

/* An operator's folder. The caller frees it. */
char *api_case_folder(const CoplanCase *input, Role role);
