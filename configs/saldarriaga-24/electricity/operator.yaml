curtailment_cost: 2000
