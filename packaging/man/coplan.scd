@PROGRAM@(1)

# NAME

coplan - plan electricity and gas investment together, without sharing data

# SYNOPSIS

*coplan* _command_ [_argument_...]

# DESCRIPTION

An electricity operator and a gas operator each run a daemon on their own data.
A coordinator passes only gas quantities and prices between them, until they
agree on what each should build. *coplan* runs such a study on one machine,
solves the same problem centrally for comparison, and checks, imports and
exports cases.

A _case_ is a folder with the public _study.yaml_ and the private folders
_electricity_ and _gas_. *coplan init* writes one, and *coplan reference* lists
all its keys and columns.

# COMMANDS

@HELP@

# EXIT STATUS

*0*
	Done.

*1*
	A failure at run time.

*2*
	Bad usage or input. Every fault is listed with its file and line.

*3*
	The study is infeasible.

*4*
	Stopped at a limit. The best plan so far is written.

# FILES

_@PREFIX@/share/coplan/examples_
	Example cases and configs.

_@PREFIX@/share/doc/coplan_
	The manual. Start with _docs/tutorial.md_.

# EXAMPLE

```
coplan init towns
coplan simulate towns --out results
```

# SEE ALSO

*coplan-coordinator*(1), *coplan-electricity*(1), *coplan-gas*(1)
