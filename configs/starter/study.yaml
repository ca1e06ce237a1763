# The public part of the study: the ministry and both operators hold this same file.
# `coplan reference` lists every key and column.
format: 1
name: Two towns
gas_unit: MMBtu
discount_rate: 0.06

# Each period follows the one above. Give two of them the same `parent`, and a
# `probability` each, to plan for several futures.
periods:
  - {id: early, years: 5}
  - {id: late, years: 5}

# Representative days, and how many days of a year each stands for.
days:
  - {id: winter, count: 90, outages: true}  # outages are studied on this day
  - {id: mild, count: 275}

# Where gas passes to power plants, and what electricity pays for each gas unit.
links:
  - {id: port-gate, tariff: 5}
  - {id: city-gate, tariff: 5}
