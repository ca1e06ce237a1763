# One town, whose power comes from gas. Once in ten years, four days of cold strike both networks.
format: 1
name: Cold snap
gas_unit: MMBtu
discount_rate: 0.06
periods:
- {id: decade, years: 10}
days:
- {id: winter, count: 90}
- {id: summer, count: 275}
links:
- {id: plants, tariff: 4}
events:
- {id: cold-snap, probability: 0.1, hours: 96, day: winter}
