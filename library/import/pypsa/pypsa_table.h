/* PyPSA's files: one for each kind of component, and one for each attribute that varies in time. */
#pragma once

#include "library/import/draft.h"

typedef struct Folder Folder;
typedef struct Components Components;

/* One row of a component's file. */
typedef struct {
    Components *table;
    int row;
    Origin origin;
    const char *id;
} Item;

/* An attribute in each snapshot. NAN stands for one that is not set. */
typedef struct {
    const double *each; /* NULL if it is the same in all; the folder owns it */
    double low;
    double high;
} Values;

static inline double values_at(Values values, int snapshot)
{
    return values.each ? values.each[snapshot] : values.low;
}

/* NULL, with a fault, if it is no folder. */
Folder *pypsa_folder_open(const char *path, Draft *draft, Faults *faults);
void pypsa_folder_destroy(Folder *folder);
int pypsa_snapshot_count(Folder *folder);

/* Lists the files and columns that nothing has read. */
void pypsa_omit_rest(const Folder *folder);

/* An absent or faulty file has no rows. */
Components *pypsa_components(Folder *folder, const char *name);
int pypsa_count(const Components *table);
Item pypsa_item(Components *table, int row);

/* The row with this name, or -1. */
int pypsa_find(const Components *table, const char *id);

bool pypsa_has_column(const Components *table, const char *name);
bool pypsa_has_series(const Components *table, const char *name);

/* A blank cell or an absent column gives PyPSA's default, `fallback`. So does a faulty cell. */
const char *pypsa_text(Item item, const char *name, const char *fallback);
double pypsa_number(Item item, const char *name, double fallback);
bool pypsa_flag(Item item, const char *name, bool fallback);

/* The item's series, or else its cell. A series has blanks only if `fallback` is NAN. */
Values pypsa_values(Item item, const char *name, double fallback);

/* Its series alone, which may have blanks. */
Values pypsa_series(Item item, const char *name);

/* Takes over a number for each snapshot. */
Values pypsa_keep_values(Folder *folder, double *each);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Folder, pypsa_folder_destroy)
