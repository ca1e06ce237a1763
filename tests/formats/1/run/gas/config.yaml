# For coplan-gas --config. Paths are relative to this file.

# The version of this file.
format: 1

# Whose daemon reads this file.
role: gas

# The public study. Both outage registers lie beside it.
study: "../public/study.yaml"

# Where results, transcript and checkpoint go. Each study needs its own folder.
out: "."

# Where the coordinator listens and the operators dial.
address: "tcp://127.0.0.1:37865"

# This party's secret key.
secret_key: "gas.key"

# The electricity operator's public key.
electricity_key: "../public/electricity.pub"

# The gas operator's public key.
gas_key: "../public/gas.pub"

# The coordinator's public key.
coordinator_key: "../public/coordinator.pub"

# strict, or joint-cost: the coordinator asks for it, and each operator consents.
disclosure: strict

# The study settles on its best plan after this many rounds. 0: no limit.
max_rounds: 0

# Seconds between signs of life.
heartbeat: 2

# error, warning, info or debug.
log_level: info

# The folder of private tables.
data: "../../case/gas"

# Threads that solve slots. 0: one for each core.
threads: 0

# Hold each outgoing answer until 'coplan approve' releases it.
approve: no
