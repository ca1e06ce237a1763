risk_weight: 0.2839174
confidence: 0.9173628
curtailment_cost: 83.91724
