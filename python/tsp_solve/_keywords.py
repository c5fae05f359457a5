"""The keywords that several functions share. Each is a flag of the command, with `_` for `-`."""

import sys
from typing import TYPE_CHECKING, Any, TypedDict

__all__ = ["ReadOptions", "Settings", "Unpack"]

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack
else:

    class Unpack:
        """Python 3.10 lacks it, and `typing.get_type_hints` must be able to evaluate it."""

        def __class_getitem__(cls, keywords: object) -> object:
            return Any


class Settings(TypedDict, total=False):
    """The algorithm, its parameters and the stop rules. None selects the default."""

    time_limit: float | None
    target: float | None
    generations: int | None
    evaluations: int | None
    stall: int | None
    algorithm: str | None
    seed: int | None
    threads: int | None
    open: bool | None
    bound: bool | None
    prove: bool | None
    init: str | None
    local_search: str | None
    population: int | None
    children: int | None
    selection: str | None
    tournament_size: int | None
    crossover: str | None
    representation: str | None
    mutation: str | None
    mutation_rate: float | None
    mutations: int | None
    survival: str | None
    crossover_share: float | None
    two_opt_share: float | None
    or_opt_share: float | None
    cleanup: bool | None


class ReadOptions(TypedDict, total=False):
    """Options for reading a file. Name a column by its heading or its position from 1."""

    metric: str | None
    layout: str | None
    x_column: str | int | None
    y_column: str | int | None
    z_column: str | int | None
    lat_column: str | int | None
    lon_column: str | int | None
    label_column: str | int | None
    id_column: str | int | None
    from_column: str | int | None
    to_column: str | int | None
    cost: str | int | None
    directed: bool | None
    sheet: str | int | None
    header: bool | None
    decimal_mark: str | None
