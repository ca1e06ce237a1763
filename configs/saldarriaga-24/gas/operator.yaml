curtailment_cost: 3000
flow: relaxed
