risk_weight: 0.4173529
confidence: 0.9318467
curtailment_cost: 2917.463
