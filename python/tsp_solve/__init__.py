"""A fast solver for the travelling salesman problem.

>>> import tsp_solve
>>> result = tsp_solve.solve([[0, 0], [3, 4], [3, 0], [0, 4]])
>>> result.length
14.0

`solve` solves one problem, and `solve_many` solves a batch in parallel. `read` loads a problem
from a file, to pass to either of them.
"""

from ._errors import NoTourError, TspWarning
from ._native import __version__
from ._problem import Problem, read
from ._result import Progress, Result
from ._solve import solve, solve_many

__all__ = [
    "NoTourError",
    "Problem",
    "Progress",
    "Result",
    "TspWarning",
    "__version__",
    "read",
    "solve",
    "solve_many",
]
