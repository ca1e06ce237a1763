format: 1
discount_rate: 0.05
periods: [{id: p1}, {id: p2}]
days: [{id: d, count: 10}]
links: [{id: L, tariff: 2}]
