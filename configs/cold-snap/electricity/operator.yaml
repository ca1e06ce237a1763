risk_weight: 0.25
confidence: 0.95
curtailment_cost: 9000
