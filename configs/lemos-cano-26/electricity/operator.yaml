curtailment_cost: 5000
reserve_margin: 0.15
emission_price: 10
emission_price_series: carbon
