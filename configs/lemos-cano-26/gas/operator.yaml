curtailment_cost: 60000
flow: transport
