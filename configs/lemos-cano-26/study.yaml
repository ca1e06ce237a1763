format: 1
name: 26 regions over 20 years
gas_unit: MMcf
discount_rate: 0.05
investment: staged
periods:
- {id: y1-5, years: 5}
- {id: y6-10, years: 5}
- {id: y11-15, years: 5}
- {id: y16-20, years: 5}
days:
- {id: winter, count: 90}
- {id: mild, count: 153}
- {id: summer, count: 112}
- {id: hot, count: 10}
links:
- {id: ENT, tariff: 4500}
- {id: FRCC, tariff: 4500}
- {id: IESO, tariff: 4500}
- {id: MAPP_CA, tariff: 4500}
- {id: MAPP_US, tariff: 4500}
- {id: MISO_IN, tariff: 4500}
- {id: MISO_MI, tariff: 4500}
- {id: MISO_MO-IL, tariff: 4500}
- {id: MISO_W, tariff: 4500}
- {id: MISO_WUMS, tariff: 4500}
- {id: NE, tariff: 4500}
- {id: NEISO, tariff: 4500}
- {id: NonRTO_Midwest, tariff: 4500}
- {id: NYISO_A-F, tariff: 4500}
- {id: NYISO_G-I, tariff: 4500}
- {id: NYISO_J-K, tariff: 4500}
- {id: PJM_E, tariff: 4500}
- {id: PJM_ROM, tariff: 4500}
- {id: PJM_ROR, tariff: 4500}
- {id: SOCO, tariff: 4500}
- {id: SPP_N, tariff: 4500}
- {id: SPP_S, tariff: 4500}
- {id: TVA, tariff: 4500}
- {id: VACAR, tariff: 4500}
