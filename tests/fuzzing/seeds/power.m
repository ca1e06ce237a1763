function mpc = seed
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 50 0 1 0 1 1 0 230 1 1.1 0.9;
  2 1 80 0 0 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 0 0 1 100 1 200 10;
  2 0 0 0 0 1 100 1 90 0;
];
mpc.gencost = [
  2 0 0 3 0.01 20 5 0;
  1 0 0 2 0 0 90 2700;
];
mpc.branch = [
  1 2 0.01 0.1 0 60 0 0 1.02 3 1 -30 30;
];
%column_names% f_bus t_bus br_r br_x br_b rate_a rate_b rate_c tap shift br_status angmin angmax construction_cost
mpc.ne_branch = [
  1 2 0.01 0.1 0 60 0 0 0 0 1 -30 30 900;
];
mpc.bus_name = {'north'; 'it''s south'};
mpc.dcline = [1 2 1 0 0 0 0 1 1 -20 40/sqrt(4) 0 0 0 0 1 0.02];
mpc.dclinecost = [2 0 0 2 0 0];
define_constants;
[F, T, R, ...
  X] = idx_brch;
ohms = (mpc.bus(1, BASE_KV) * 1e3)^2 / (mpc.baseMVA * 1e6);
mpc.branch(:, [R, X]) = mpc.branch(:, R:X) .* ohms / ohms;
if ohms - ohms
  mpc.gen(end, PMIN) = -Inf;
end
