function mgc = seed
mgc.gas_specific_gravity = 0.6;
mgc.specific_heat_capacity_ratio = 1.4;
mgc.temperature = 288;
mgc.R = 8.314;
mgc.compressibility_factor = 0.9;
mgc.sound_speed = 350;
mgc.base_pressure = 5000000;
mgc.base_length = 1000;
mgc.base_flow = 100;
mgc.energy_factor = 2.6e-8;
mgc.standard_density = 0.8;
mgc.units = 'si';
mgc.is_per_unit = 0;
% id p_min p_max p_nominal junction_type status
mgc.junction = [
1 3e6 7e6 5e6 1 1
2 3e6 7e6 5e6 0 1
3 2e6 7e6 5e6 0 1
];
% id fr_junction to_junction diameter length friction_factor p_min p_max status
mgc.pipe = [
1 1 2 0.6 40000 0.01 3e6 7e6 1
];
% id fr_junction to_junction diameter length friction_factor p_min p_max status construction_cost
mgc.ne_pipe = [
2 1 3 0.5 60000 0.01 3e6 7e6 1 1e6
];
% id fr_junction to_junction c_ratio_min c_ratio_max power_max flow_min flow_max inlet_p_min inlet_p_max outlet_p_min outlet_p_max status operating_cost directionality
mgc.compressor = [
3 2 3 1 1.5 1e7 -100 100 2e6 7e6 2e6 7e6 1 10 0
];
% id fr_junction to_junction reduction_factor_min reduction_factor_max flow_min flow_max status
mgc.regulator = [
4 2 3 0 1 0 50 1
];
% id fr_junction to_junction drag diameter status is_bidirectional
mgc.resistor = [
5 1 2 3 0.5 1 1
];
% id fr_junction to_junction status
mgc.valve = [
6 1 3 1
];
% id fr_junction to_junction status is_bidirectional
mgc.short_pipe = [
7 2 3 0 1
];
% id junction_id injection_min injection_max injection_nominal is_dispatchable status
mgc.receipt = [
1 1 0 90 40 1 1
];
% id junction_id withdrawal_min withdrawal_max withdrawal_nominal is_dispatchable status
mgc.delivery = [
1 2 20 20 20 0 1
2 3 0 30 10 1 1
];
end
