@PROGRAM@(1)

# NAME

@PROGRAM@ - the @ROLE@ party of a coplan study

# SYNOPSIS

*@PROGRAM@* *--config* _file_

# DESCRIPTION

A study has three daemons. The coordinator listens, and the two operators'
agents dial out to it. Each reads only its own config and data, and writes only
its own results. They start in any order, and one that is stopped carries on
from its checkpoint.

# OPTIONS

@HELP@

# EXIT STATUS

As for *coplan*(1).

# FILES

_@PREFIX@/share/doc/coplan/docs/deployment.md_
	Keys, configs and services.

# SEE ALSO

*coplan*(1)
