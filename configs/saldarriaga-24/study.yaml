format: 1
name: Three stages with hydro, wind and LNG
gas_unit: thousand m3
discount_rate: 0.08
investment: staged
periods:
- {id: now, years: 5}
- {id: calm, years: 5, parent: now, probability: 0.4}
- {id: load, years: 5, parent: now, probability: 0.3}
- {id: wind, years: 5, parent: now, probability: 0.3}
- {id: calm-calm, years: 5, parent: calm, probability: 0.5}
- {id: calm-wind, years: 5, parent: calm, probability: 0.5}
- {id: load-load, years: 5, parent: load, probability: 0.5}
- {id: load-both, years: 5, parent: load, probability: 0.5}
- {id: wind-wind, years: 5, parent: wind, probability: 0.5}
- {id: wind-both, years: 5, parent: wind, probability: 0.5}
days:
- {id: dry-w1, count: 9.125}
- {id: dry-w2, count: 9.125}
- {id: dry-w3, count: 9.125}
- {id: dry-w4, count: 9.125}
- {id: dry-w5, count: 9.125}
- {id: dry-w6, count: 9.125}
- {id: dry-w7, count: 9.125}
- {id: dry-w8, count: 9.125}
- {id: dry-w9, count: 9.125}
- {id: dry-w10, count: 9.125}
- {id: mean-w1, count: 18.25}
- {id: mean-w2, count: 18.25}
- {id: mean-w3, count: 18.25}
- {id: mean-w4, count: 18.25}
- {id: mean-w5, count: 18.25}
- {id: mean-w6, count: 18.25}
- {id: mean-w7, count: 18.25}
- {id: mean-w8, count: 18.25}
- {id: mean-w9, count: 18.25}
- {id: mean-w10, count: 18.25}
- {id: wet-w1, count: 9.125}
- {id: wet-w2, count: 9.125}
- {id: wet-w3, count: 9.125}
- {id: wet-w4, count: 9.125}
- {id: wet-w5, count: 9.125}
- {id: wet-w6, count: 9.125}
- {id: wet-w7, count: 9.125}
- {id: wet-w8, count: 9.125}
- {id: wet-w9, count: 9.125}
- {id: wet-w10, count: 9.125}
links:
- {id: g1, tariff: 200}
- {id: g7, tariff: 200}
- {id: g13, tariff: 200}
- {id: g15, tariff: 200}
- {id: g23, tariff: 200}
