# For coplan-coordinator --config. Paths are relative to this file.

# The version of this file.
format: 1

# Whose daemon reads this file.
role: coordinator

# The public study. Both outage registers lie beside it.
study: "study.yaml"

# Where results, transcript and checkpoint go. Each study needs its own folder.
out: "/var/lib/coplan-coordinator/study-1"

# Where the coordinator listens and the operators dial; or folder:PATH for files.
address: "tcp://127.0.0.1:7465"

# This party's secret key.
secret_key: "/var/lib/coplan-coordinator/coordinator.key"

# The electricity operator's public key.
electricity_key: "electricity.pub"

# The gas operator's public key.
gas_key: "gas.pub"

# The coordinator's public key.
coordinator_key: "coordinator.pub"

# search, or admm: only quantities and multipliers are sent. An operator can insist.
method: search

# strict, or joint-cost: the coordinator asks for it, and each operator consents.
disclosure: strict

# Also play out going alone, if all three configs say so. Each gain stays private.
compare: no

# The study settles on its best plan after this many rounds. 0: no limit.
max_rounds: 0

# Seconds between signs of life.
heartbeat: 2

# error, warning, info or debug.
log_level: info

# The search passes over plans that cannot gain this fraction of the cost.
gap: 0.0001

# The study settles this many seconds after the daemon starts. 0: no limit.
time_limit: 0

# After the time limit or Ctrl-C, the operators get this long to settle on a plan.
settle_time: 3

# The agreement.json of an earlier study, to start from.
# warm_start:

# Beside a TCP address: also exchange files here, with an operator that cannot dial.
# folder:
