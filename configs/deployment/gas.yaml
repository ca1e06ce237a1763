# For coplan-gas --config. Paths are relative to this file.

# The version of this file.
format: 1

# Whose daemon reads this file.
role: gas

# The public study. Both outage registers lie beside it.
study: "study.yaml"

# Where results, transcript and checkpoint go. Each study needs its own folder.
out: "/var/lib/coplan-gas/study-1"

# Where the coordinator listens and the operators dial; or folder:PATH for files.
address: "tcp://127.0.0.1:7465"

# This party's secret key.
secret_key: "/var/lib/coplan-gas/gas.key"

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

# The folder of private tables.
data: "data"

# With compare: consent to a payment that leaves both better off. It reveals the gains.
side_payment: no

# What the ministry gets once all have signed: nothing, totals or plan.
publish: nothing

# yes, no, unless-worse-off, or ask: the signature and the publication need approval.
sign: yes

# Threads that solve slots. 0: one for each core.
threads: 0

# Hold each outgoing answer until 'coplan approve' releases it.
approve: no

# With approve: up to this exchange, answers within the ranges below leave unasked.
# unasked_exchanges:

# The least such price, on top of the tariff.
# unasked_price_min:

# The highest such price.
# unasked_price_max:

# The least such quantity, in gas units an hour.
# unasked_quantity_min:

# The largest such quantity.
# unasked_quantity_max:

# Dial through this proxy: socks5://HOST:PORT.
# proxy:
