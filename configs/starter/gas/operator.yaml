# This folder is private to the gas operator.
curtailment_cost: 100  # per gas unit not served
flow: transport        # capacities only; `weymouth` adds pressures and the pipe law
