"""Joint planning of electricity and gas investment: coplan.Case(folder).simulate()."""

from ._library import library
from .case import Case
from .errors import Error, Fault, InputError, InputWarning
from .result import Result
from .running import Options, Progress

__all__ = ["Case", "Error", "Fault", "InputError", "InputWarning", "Options", "Progress", "Result"]
__version__: str = library.coplan_version().decode()
