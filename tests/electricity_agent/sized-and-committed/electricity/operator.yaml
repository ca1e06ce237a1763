curtailment_cost: 400
confidence: 0.8
