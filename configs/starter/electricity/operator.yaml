# This folder is private to the electricity operator.
curtailment_cost: 3000  # per MWh not served; without it, all demand must be served
risk_weight: 0.2        # the weight of the worst outcomes beside the expected cost
confidence: 0.95        # "worst" means the costliest 5%
