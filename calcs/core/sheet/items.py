"""What a sheet is made of. Plain records: nothing here computes."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, TypeVar

import numpy as np

from calcs.core.errors import Fault, KeyPath
from calcs.core.formula.functions import Functions
from calcs.core.formula.tree import Node, names_in
from calcs.core.sheet.tables import DataTable, Reading
from calcs.core.units.unit import NO_UNIT, Unit, plain

T = TypeVar("T")
Choice = str | bool
PARTIAL_FACTORS = "Partial factors"  # the group of inputs that prints as a grid
Goal = Literal["root", "minimum", "maximum", "stationary", "worst"]


class Verbatim(str):
    """Text that holds a user's own words, in which nothing is a symbol, a unit or a placeholder."""


def picklable(value: T) -> T | None:
    """The value, or None if it is a lambda or the like. A result's numbers never need those."""
    try:
        pickle.dumps(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        return None
    return value


@dataclass(frozen=True, eq=False)
class Table:
    """Repeated steps. The row with most in the `governing` column is worked in full."""

    title: str
    governing: str = ""
    columns: tuple[str, ...] = ()  # all, if there are none
    in_full: bool = True


@dataclass(frozen=True, eq=False)
class Row:
    table: Table
    suffix: str
    label: str


@dataclass(frozen=True, eq=False)
class Input:
    path: KeyPath  # ("heel",), or ("layers", 0, "thickness")
    symbol: str
    unit: Unit
    note: str
    default: object = None
    optional: bool = False
    many: bool = False
    whole: bool = False
    bounds: tuple[tuple[str, float], ...] = ()  # as (">", 0.0), in `unit`
    example: object = None
    condition: str = ""  # when it applies, in words
    row: Row | None = None
    coordinate: str = ""  # of a point of a line: its key, as ground_x3
    choices: tuple[str, ...] = ()  # of an input that is text
    ref: str = ""
    group: str = ""
    applies: bool = True  # whether its condition holds
    place: int = 0  # among all the keys of its sheet

    @property
    def key(self) -> str:
        """Its name among the results: heel, or thickness_1 for a layer's."""
        if self.coordinate:
            return self.coordinate
        last = str(self.path[-1])
        return last if len(self.path) == 1 or self.row is None else last + self.row.suffix


@dataclass(frozen=True, eq=False)
class Setting:
    """A key that is no quantity: an option, a list of records, or data."""

    key: str
    note: str
    choices: tuple[Choice, ...] = ()
    default: Choice | None = None
    value: Choice | None = None
    required: bool = False
    example: object = None
    condition: str = ""
    record: KeyPath = ()
    by_default: bool = False
    row: Row | None = None
    is_line: bool = False  # a list of [x, level]
    group: str = ""
    applies: bool = True  # whether its condition holds
    place: int = 0  # among all the keys of its sheet

    @property
    def name(self) -> str:
        """Among the results: theory, or action_1 for a record's."""
        return self.key + self.row.suffix if self.row else self.key

    @property
    def path(self) -> KeyPath:
        return (*self.record, self.key)


@dataclass(frozen=True, eq=False)
class Procedure:
    """Python that yields one or more steps, where there is no closed form."""

    function: Callable[..., Mapping[str, Any]]
    needs: tuple[str, ...]
    outputs: Mapping[str, str]  # the function's name for a result, to the sheet's
    how: str
    arrays: bool
    rough: bool = False  # a search: slow, and good only to about a thousandth
    totals: Mapping[str, tuple[str, str]] = field(
        default_factory=dict
    )  # each sum's table among the details, and column

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"function": picklable(self.function)}


@dataclass(frozen=True, eq=False)
class Search:
    """The step's value is the one that makes `target` zero or least; or the number of the worst of some cases."""

    goal: Goal
    target: Node
    low: Node
    high: Node
    points: int
    held: tuple[str, ...] = ()  # steps that keep their values while a slope is taken
    precision: float | None = None  # as a share of the range
    inside: tuple[str, ...] = ()  # steps that are worked after it, even if they do not vary
    stated: bool = False  # by a user: `target` is then the difference of an equation's sides, or what is to be greatest
    sides_unit: Unit = NO_UNIT
    cases: tuple[str, ...] = ()  # their labels
    mentions: Mapping[str, str] = field(default_factory=dict)  # each {name} in a label, to the value it shows


@dataclass(frozen=True, eq=False)
class Step:
    name: str
    rule: Node | Procedure | Search | Reading
    unit: Unit | None = None
    note: str = ""
    ref: str = ""
    when: Node | None = None
    otherwise: str = ""
    labels: tuple[str, ...] = ()
    row: Row | None = None
    listed: bool = True
    printed: bool = True
    chosen: bool = False  # a size that is built, and so does not follow a load that scatters
    jumps: str = ""  # why its value moves in steps
    written: Node | None = None  # the formula before its names took their suffixes
    source: Node | None = None  # and before its sums and stand-in names were filled in
    called: Node | None = None  # with the user's functions still as calls, if it has any

    @cached_property
    def needs(self) -> tuple[str, ...]:
        rule = self.rule
        if isinstance(rule, Procedure):
            return (*rule.needs, *names_in(self.when))
        if isinstance(rule, Search):
            return names_in(rule.low, rule.high, rule.target, self.when)
        return names_in(*(rule.at if isinstance(rule, Reading) else (rule,)), self.when)


@dataclass(frozen=True, eq=False)
class Check:
    name: str
    test: Node
    note: str = ""
    ref: str = ""
    when: Node | None = None  # once compiled, `test` holds wherever this does not
    otherwise: str = ""
    called: Node | None = None

    @property
    def needs(self) -> tuple[str, ...]:
        return names_in(self.test, self.when)

    @property
    def title(self) -> str:
        return self.note or self.name.replace("_", " ").capitalize()


@dataclass(frozen=True, eq=False)
class Alarm:
    """A warning, or with a `path` a refusal of that key, raised where the test holds."""

    test: Node | None
    message: str
    mentions: Mapping[str, str]  # each {name} in the message, to the value it shows
    path: KeyPath | None = None
    place: KeyPath = ()  # of a warning, in the user's file

    @property
    def needs(self) -> tuple[str, ...]:
        return (*names_in(self.test), *self.mentions.values())


@dataclass(frozen=True, eq=False)
class Heading:
    text: str
    step: str = ""  # that it moves with, if that is brought forward; so too for prose, pictures and plots


@dataclass(frozen=True, eq=False)
class Prose:
    text: str
    step: str = ""


@dataclass(frozen=True, eq=False)
class Image:
    data: bytes
    media_type: str
    caption: str
    lead: bool = False
    step: str = ""


ABSCISSA = "@x"  # a plot's argument, which no name of the sheet can be


@dataclass(frozen=True, eq=False)
class Plot:
    curves: Mapping[str, Node]  # by the function's name
    low: Node
    high: Node
    unit: Unit | None
    caption: str
    step: str = ""
    place: KeyPath = ()
    along: Unit = NO_UNIT  # once compiled

    @property
    def needs(self) -> tuple[str, ...]:
        return tuple(name for name in names_in(*self.curves.values(), self.low, self.high) if name != ABSCISSA)


@dataclass(frozen=True, eq=False)
class Figure:
    draw: Callable[..., object]  # from the result, a drawing or None
    caption: str
    lead: bool = False

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"draw": picklable(self.draw)}


@dataclass(frozen=True, eq=False)
class KeyResult:
    """Part of the answer, for the first page."""

    label: str
    text: str
    mentions: Mapping[str, str]  # each {name} in the text, to the value it shows
    when: Node | None = None
    otherwise: str = ""
    optional: bool = False


Worked = Step | Check | Alarm | Plot
Item = Worked | Heading | Prose | Figure | Image


@dataclass(frozen=True)
class Annex:
    """What a study adds to a result: pages, named values, and an entry in the JSON."""

    key: str
    items: tuple[Heading | Prose | Figure, ...]
    data: Mapping[str, object] = field(default_factory=dict)
    summary: str = ""  # a line for the terminal
    values: Mapping[str, float] = field(default_factory=dict)


@dataclass
class Definition:
    title: str
    method: str = "sheet"
    fixed_units: bool = True  # a method's units follow the project's; a user's own stand as typed
    inputs: list[Input] = field(default_factory=list)
    unused_inputs: list[Input] = field(default_factory=list)
    settings: list[Setting] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    key_results: list[KeyResult] = field(default_factory=list)
    rejections: list[Fault] = field(default_factory=list)  # of keys that have no meaning together
    reusable: bool = True  # False once its shape has depended on data
    aliases: dict[str, str] = field(default_factory=dict)  # keys whose default is a formula
    shape: list[tuple[Node, float]] = field(default_factory=list)  # the values that decided which rows it has
    worked_elsewhere: bool = False  # its inputs reach its steps by other calcs, and not through its own formulas
    on_bare_numbers: frozenset[str] = (
        frozenset()
    )  # the refs of steps that stand as a workbook had them, conversions and all
    functions: Functions = field(default_factory=Functions)
    tables: dict[str, DataTable] = field(default_factory=dict)
    words: dict[str, int] = field(default_factory=dict)  # every text on the sheet, to the number that stands for it
    sized: dict[KeyPath, object] = field(default_factory=dict)  # in place of a range that its parts have resolved

    @property
    def declarations(self) -> list[Input | Setting]:
        """Every key, whether it is in use or not."""
        return [*self.settings, *self.inputs, *self.unused_inputs]

    @property
    def next_place(self) -> int:
        return len(self.inputs) + len(self.unused_inputs) + len(self.settings)

    def word(self, text: str) -> Node:
        text = plain(text)
        return Node("text", text=text, value=np.float64(self.words.setdefault(text, len(self.words))))
