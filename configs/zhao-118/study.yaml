format: 1
name: 118 buses and 14 gas nodes in nine demand scenarios
gas_unit: MMBtu
discount_rate: 0
periods:
- {id: s1, parent: null, probability: 0.2}
- {id: s2, parent: null, probability: 0.1}
- {id: s3, parent: null, probability: 0.1}
- {id: s4, parent: null, probability: 0.1}
- {id: s5, parent: null, probability: 0.1}
- {id: s6, parent: null, probability: 0.1}
- {id: s7, parent: null, probability: 0.1}
- {id: s8, parent: null, probability: 0.1}
- {id: s9, parent: null, probability: 0.1}
days:
- {id: o1, count: 39.20833333}
- {id: o2, count: 22.625}
- {id: o3, count: 52.66666667}
- {id: o4, count: 61.95833333}
- {id: o5, count: 36.375}
- {id: o6, count: 39.54166667}
- {id: o7, count: 19.91666667}
- {id: o8, count: 17.33333333}
- {id: o9, count: 64.29166667}
- {id: o10, count: 11.08333333}
links:
- {id: g2, tariff: 4}
- {id: g3, tariff: 4}
- {id: g4, tariff: 4}
- {id: g5, tariff: 4}
- {id: g6, tariff: 4}
- {id: g7, tariff: 4}
- {id: g8, tariff: 4}
- {id: g9, tariff: 4}
- {id: g10, tariff: 4}
- {id: g11, tariff: 4}
- {id: g12, tariff: 4}
- {id: g13, tariff: 4}
