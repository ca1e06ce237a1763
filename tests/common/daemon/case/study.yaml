# Every private name starts with Zq and every private number has seven digits, so that the privacy
# test can look for them.
format: 1
name: planted
gas_unit: MMBtu
discount_rate: 0.05
periods:
  - {id: p1, years: 5}
days:
  - {id: cold, count: 65, outages: true}
  - {id: mild, count: 300}
links:
  - {id: L1, tariff: 4}
  - {id: L2, tariff: 4.5}
