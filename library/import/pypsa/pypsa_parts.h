/* What the parts of the PyPSA import share. */
#pragma once

#include "library/import/pypsa/pypsa_table.h"

#include <math.h>

typedef struct {
    const char *day;
    const char *name;
    double weight;   /* in the objective */
    double duration; /* for storage */
} Snapshot;

typedef struct {
    Folder *folder;
    Draft *draft;
    Faults *faults;
    int version; /* that wrote the files: 10102 for 1.1.2, which is assumed if they do not say */
    Components *buses;

    Snapshot *snapshots;
    int count;
    double hours; /* the sum of the weights */
    /* The other weightings over those in the objective; NAN unless they are in proportion. */
    double store_ratio;
    double generator_ratio;
    GStringChunk *texts;
    GHashTable *series; /* the factors (GBytes) of each that is written, to its name */
    long series_rows;

    double power_scale;          /* MW: the peak demand, or without any a generator's size */
    const char *emission_column; /* of carriers */
    bool caps_emissions;
    GHashTable *carrier_limits; /* a carrier to the row of fuels that limits its output */
} Pypsa;

/* pypsa_time.c: writes the days and their blocks. */
void pypsa_add_snapshots(Pypsa *import);

/* Sets a cell to the name of a series of `values` / `unit`, unless they are steady. */
void pypsa_set_series(Pypsa *import, DraftRow *row, const char *column, Item item,
                      const char *attribute, Values values, double unit);

/* pypsa_assets.c: a loss of something that the item has. */
void pypsa_lose(const Pypsa *import, Item item, const char *what);

/* A loss for each of these attributes that is ever other than `fallback`. */
void pypsa_lose_if_set(const Pypsa *import, Item item, const char *const *names, double fallback);
#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* An attribute that a case holds as one number: if it varies, its mean, and a loss. */
double pypsa_steady(const Pypsa *import, Item item, const char *name, double fallback);

/* An attribute that fixes an operating value, such as p_set. */
Values pypsa_set_point(const Pypsa *import, Item item, const char *name);

/* Whether the item takes part; if not, it is listed. */
bool pypsa_is_active(const Pypsa *import, Item item);

/* The row of the bus that a cell names; -1 with a fault. */
int pypsa_bus(const Pypsa *import, Item item, const char *column);

/* An asset's nominal size, as a part that exists and a part that can be built. */
typedef struct {
    double fixed;
    double extra;  /* at most */
    double module; /* or 0 */
    double cost;   /* for each MW or MWh of both parts; 0 if it is not extendable */
} Size;

/* `nominal` is "p_nom", "s_nom" or "e_nom". `scale` is a size that the system is unlikely to need
 * many times over, or INFINITY if nothing is built. */
Size pypsa_size(const Pypsa *import, Item item, const char *nominal, double scale);

typedef enum { PART_FIXED, PART_EXTRA, PART_COUNT } Part;

/* Starts the row for one part, and gives the nominal size of one of its units. NULL if the size has
 * no such part. */
DraftRow *pypsa_part_row(const Pypsa *import, Item item, const char *table, const char *id,
                         Size size, Part part, double *unit);

/* The row for the fixed part under exactly this id, even if that part is 0. */
DraftRow *pypsa_fixed_row(const Pypsa *import, Item item, const char *table, const char *id,
                          Size size);

/* A number of a carrier's row; 0 if it has none. */
double pypsa_carrier_number(const Pypsa *import, const char *carrier, const char *name);

/* Sets a cell unless the value is the column's default. */
void pypsa_set(DraftRow *row, const char *column, double value, double fallback);

/* pypsa_types.c. Impedances are in ohms a km, and in per cent. An unknown type is a fault. */
typedef struct {
    const char *name;
    double r;
    double x;
} LineType;

typedef struct {
    const char *name;
    double s_nom;
    double vsc;
    double vscr;
    double phase_shift;
    double tap_neutral;
    double tap_step;
} TransformerType;

LineType pypsa_line_type(const Pypsa *import, Item line, const char *name);
TransformerType pypsa_transformer_type(const Pypsa *import, Item transformer, const char *name);

/* pypsa_links.c: whether a link's p_set fixes its flow in every snapshot. It then counts as demand
 * at both of its buses. */
bool pypsa_link_is_scheduled(const Pypsa *import, Item link, Values *flow);

/* Each in the file of its name. */
void pypsa_add_generators(Pypsa *import);
void pypsa_add_branches(const Pypsa *import);
void pypsa_add_links(const Pypsa *import);
void pypsa_add_storage(Pypsa *import);
