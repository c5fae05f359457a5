"""The package's exception and warning classes."""

import difflib
import sys
import warnings
from collections.abc import Collection, Iterable
from types import FrameType


class NoTourError(ValueError):
    """No tour was found that avoids the missing roads.

    Attributes:
        proven: Whether it is proven that no tour exists. If not, a longer search may find one.
    """

    __module__ = "tsp_solve"

    proven: bool = False


class TspWarning(UserWarning):
    """The input may have been read differently than intended, or the tour may be poor."""

    __module__ = "tsp_solve"


def warn(messages: Iterable[str]) -> None:
    """Issues warnings that point to the first calling line outside this package."""
    for message in messages:
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame = frame.f_back
            level += 1
        warnings.warn(message, TspWarning, stacklevel=level)


def check_keywords(function: str, given: Iterable[str], known: Collection[str]) -> None:
    for keyword in given:
        if keyword not in known:
            similar = difflib.get_close_matches(keyword, known, n=1)
            hint = f". Did you mean {similar[0]!r}?" if similar else ""
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}{hint}")
