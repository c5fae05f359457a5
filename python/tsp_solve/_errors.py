"""What the package raises and warns of."""

import difflib
import sys
import warnings
from collections.abc import Collection, Iterable
from types import FrameType


class NoTourError(ValueError):
    """No tour was found that keeps to the roads that there are.

    Attributes:
        proven: Whether it is proven that there is none. If not, a longer search may find one.
    """

    __module__ = "tsp_solve"

    proven: bool = False


class TspWarning(UserWarning):
    """The input may mean another problem than the one that was solved, or the tour has a flaw."""

    __module__ = "tsp_solve"


def warn(messages: Iterable[str]) -> None:
    """Warns as from the user's own line."""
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
