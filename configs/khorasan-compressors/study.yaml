format: 1
name: Khorasan with compressors (a reconstruction)
gas_unit: 1000 Sm3
discount_rate: 0.08
contingencies: true
periods:
- {id: y1, years: 5}
- {id: y6, years: 5}
- {id: y11, years: 5}
days:
- {id: winter, count: 90, outages: true}
- {id: summer, count: 95}
- {id: shoulder, count: 180}
links:
- {id: F, tariff: 110}
- {id: B3, tariff: 110}
- {id: B1, tariff: 110}
- {id: D, tariff: 110}
- {id: R, tariff: 110}
- {id: B2, tariff: 110}
- {id: Q, tariff: 110}
- {id: I, tariff: 110}
- {id: C, tariff: 110}
- {id: S, tariff: 110}
