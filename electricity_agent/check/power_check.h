/* The electricity operator's check of one slot's results; see common/model/check/check.h. */
#pragma once

#include "common/model/check/slot_check.h"
#include "electricity_agent/demand.h"

typedef struct {
    SlotCheck *check;
    const PowerSystem *system;
    int block_count;
    int *profile_rows; /* for each block */
    double *hours;
    /* For each bus and block. */
    double *surplus; /* what arrives, less what leaves */
    double *traffic; /* the sum of the sizes of those terms */
    double *forced;  /* what cannot be turned down, and so may be spilled */
    double *firm;    /* for each bus: MW towards reserve margins */
    /* Means over the day, for each hour. */
    double *burn; /* for each link */
    double *fuel; /* for each row of fuels */
    double emitted;
    double not_renewable;
    double *polluted; /* for each pollutant */
    /* For each block: the room that generators hold, less what their availability may take. */
    double *room_up;
    double *room_down;
} PowerCheck;

void power_verify(const Operator *self, SlotCheck *check);

/* Adds power to a bus in a block; negative takes it out. */
void power_check_inject(const PowerCheck *power, int bus, int block, double amount);

/* A series' factor in a block, and its mean over the day. */
double power_check_factor(const PowerCheck *power, const Series *series, int block);
double power_check_mean_factor(const PowerCheck *power, const Series *series);

/* A block's length for storage, ramps and starts. */
double power_check_duration(const PowerCheck *power, int block);

/* The parts of the check, each in a file of its name. */
void generator_check(PowerCheck *power, const Asset *asset, double units);
void lines_check(const PowerCheck *power);
void policies_check(const PowerCheck *power);
