/* The most that an input may hold. Each lies far above a real study and is refused at once. */
#pragma once

enum {
    MOST_FILE_BYTES = 32 << 20, /* a table, an imported file, or a workbook once unpacked */
    MOST_YAML_BYTES = 1 << 20,
    MOST_YAML_DEPTH = 16,
    MOST_ROWS = 500000,
    MOST_SHEET_LINES = 1 << 20,
    MOST_COLUMNS = 1024,
    MOST_CELLS = 5000000,
    MOST_CELL_BYTES = 16384,
    MOST_SHARED_TEXTS = 2000000,
    MOST_LINE_BYTES = 1 << 20,
    MOST_PERIODS = 2000,
    MOST_YEARS = 1000,
    MOST_DAYS = 1000,
    MOST_LINKS = 2000,
    MOST_EVENTS = 50,
    MOST_COPIES = 100, /* of a candidate line or pipe, of which each is modelled alone */
    MOST_SLOTS = 2000000,
    MOST_ENTRIES = 20000000, /* slots times links */
};

/* No quantity or cost is larger; beyond it the solver takes a number for infinite. */
#define LARGEST_NUMBER 1e18
