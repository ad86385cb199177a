"""The builder through which every method, built in or not, is written."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager

from calcs.core.disk import read_bytes
from calcs.core.engine.prepared_sheet import PreparedSheet
from calcs.core.errors import CalcError, nearest
from calcs.core.formula import absent, tree
from calcs.core.formula.parser import checked_name
from calcs.core.formula.tree import Node
from calcs.core.public.result import Result
from calcs.core.public.sheet_searches import SheetSearches
from calcs.core.public.sheet_steps import Formula
from calcs.core.sheet import items
from calcs.core.sheet.items import Row
from calcs.core.sheet.pictures import media_type
from calcs.core.sheet.scope import Meaning, Suffix
from calcs.core.sheet.user_inputs import UserInputs
from calcs.core.units.quantities import read_quantity
from calcs.core.units.unit import parse_unit


class Sheet(SheetSearches):
    """Inputs, steps and checks. Python decides which there are; formulas decide all values.

    Args:
        title: its heading in a report

    >>> beam = calcs.Sheet("Beam")
    >>> _ = beam.input("span", "L", "m"), beam.step("M", "12 kN/m * L^2 / 8", "kN*m")
    >>> beam.run(span="4 m").text("M")
    '24 kN*m'
    """

    def run(self, /, **inputs: object) -> Result:
        """Evaluate the sheet on these inputs.

        Args:
            inputs: each by its key; arrays and lists give many cases

        >>> sheet.run(span="5 m").text("span")
        '5 m'
        """
        return Result(self._prepared.calculate(UserInputs(inputs)))

    # Sharing and repeating steps

    def using(self, **names: Meaning) -> AbstractContextManager[None]:
        """`with` block: formulas inside read these for their own names, as `phi="phi_2"`.

        A meaning may also be a formula; 0 or 1, to leave that term or factor out; or, for a test, True or False.

        Args:
            names: each name, and what it means here

        >>> with sheet.using(x="L / 2"):
        ...     _ = sheet.step("M_half", "w * x^2 / 2")
        """
        return self._in_scope(self._scope.with_aliases(names))

    def case(self, suffix: Suffix) -> AbstractContextManager[None]:
        """`with` block: names defined inside end in `_suffix`, and formulas inside find them.

        Args:
            suffix: a word or a number

        >>> with sheet.case("uls"):
        ...     sheet.step("q", "1.5 * w")
        'q_uls'
        """
        return self._in_scope(self._scope.entered(suffix))

    @contextmanager
    def table(
        self, title: str, *, governing: str = "", columns: Sequence[str] = (), in_full: bool = True
    ) -> Iterator[list[Suffix]]:
        """`with` block: its rows print as one table. The first row is worked in full, or the
        one with the greatest value in the column `governing` ("-name": the least; "a b": in either).

        `columns` names the steps to show, if not all. Without `in_full`, a step is worked only if
        its formula has not been printed before with all the inputs and results that it now reads.

        It gives a list that gathers the rows' suffixes, for `over`.

        Args:
            title: its caption

        >>> with sheet.table("Cases") as rows:
        ...     for n in (1, 2):
        ...         with sheet.row(n):
        ...             _ = sheet.step("q", f"{n} * w")
        """
        with self._within(table=items.Table(title, governing, tuple(columns), in_full), row=None, rows_made=[]):
            yield self._scope.rows_made

    @contextmanager
    def row(self, suffix: str | int, label: str = "") -> Iterator[None]:
        """`with` block: a `case` that prints as a row of the table around it.

        Args:
            suffix: that ends its names
            label: in the table, if not the suffix

        >>> with sheet.table("Cases") as rows:
        ...     for n in (1, 2):
        ...         with sheet.row(n):
        ...             _ = sheet.step("q", f"{n} * w")
        """
        if self._scope.table is None:
            raise CalcError("a row must stand inside sheet.table().")
        self._scope.rows_made.append(suffix)
        with self.case(suffix):
            row = Row(self._scope.table, self._scope.suffix, label or str(suffix))
            with self._within(row=row):
                yield

    def over(self, rows: Iterable[Suffix | Mapping[str, Meaning]]) -> AbstractContextManager[None]:
        """`with` block: `sum(W * x)` takes one term from each of these rows; so do `min`, `max` and `mean`.

        A row is a suffix, or a mapping that says what its names mean, as `using` does.

        Args:
            rows: those to take a term from

        >>> with sheet.over([{"x": "L"}, {"x": "L / 2"}]):
        ...     _ = sheet.step("total", "sum(x)")
        """
        return self._in_scope(self._scope.summing(rows))

    def absent(self, *names: str, value: float = 0) -> None:
        """Say that these names do not apply, so that the formulas that follow can be written whole.

        A term that is 0 for that reason drops from its sum, a factor of 1 from its product, and a
        limit of `math.inf` from its `min`. An input may be absent while it is left at such a default.

        Args:
            names: that have no value here
            value: what they stand for: 0, 1 or math.inf

        >>> sheet.absent("P")
        >>> _ = sheet.step("V", "w * L / 2 + P")  # prints w L / 2
        """
        if value not in absent.STAND_INS:
            raise CalcError("an absent name stands for 0, 1 or math.inf.")
        for name in map(checked_name, names):
            if (name, self._scope.suffix) not in self._scope.defined:
                self._scope.define(name)
            elif not self._rests_at(self._scope.suffixed(name), value):
                raise CalcError(f"{name} has a value, and cannot also be absent.", name)
            self._scope.stand_ins[self._scope.suffixed(name)] = absent.STAND_INS[value]

    # Words and pictures

    def heading(self, text: str) -> None:
        """Start a section of the working.

        Args:
            text: of the heading

        >>> sheet.heading("Bending")
        """
        self._add(items.Heading(text))

    def text(self, text: str) -> None:
        """Put prose between the steps.

        Args:
            text: blank lines part its paragraphs

        >>> sheet.text("The beam is simply supported.")
        """
        self._add(items.Prose(text))

    def assume(self, *statements: str) -> None:
        """State assumptions, which the report lists before the inputs.

        Args:
            statements: whole sentences

        >>> sheet.assume("The load is uniform.")
        """
        stated = self._definition.assumptions
        stated += (statement for statement in statements if statement not in stated)

    def not_checked(self, *topics: str) -> None:
        """Say what is left out. It stands beside the verdict.

        Args:
            topics: a few words each

        >>> sheet.not_checked("deflection", "bearing at the ends")
        """
        listed = self._definition.not_checked
        listed += (topic for topic in topics if topic not in listed)

    def figure(self, draw: Callable[[Result], object], caption: str, *, lead: bool = False) -> None:
        """`draw` makes a drawing from the result, or None. A `lead` figure precedes the inputs.

        It may also give another result, whose working is then printed under the caption.

        Args:
            caption: under it

        >>> sheet.figure(lambda result: calcs.Sketch(result), "The beam", lead=True)
        """
        self._add(items.Figure(draw, caption, lead))

    def image(self, file: str | os.PathLike[str] | bytes, caption: str = "", *, lead: bool = False) -> None:
        """A PNG, JPEG, GIF or SVG picture, marked as the author's. A `lead` one precedes the inputs.

        Args:
            file: its path, or its bytes
            caption: under it

        >>> sheet.image(b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>', "Section")
        """
        data = file if isinstance(file, bytes) else read_bytes(os.fspath(file))
        self._add(items.Image(data, media_type(data, "image"), caption, lead))

    def plot(
        self, show: Sequence[str], between: tuple[Formula, Formula], unit: str | None = None, caption: str = ""
    ) -> None:
        """A chart of some of the sheet's functions of one argument, all of one dimension.

        Args:
            show: their names
            between: the ends of the argument
            unit: of the values
            caption: under it

        >>> sheet.function("M_at(z)", "w * z * (L - z) / 2")
        >>> sheet.plot(["M_at"], ("0 m", "L"), "kN*m", "Moment")
        """
        functions = self._definition.functions
        if not 0 < len(show) <= 7 or isinstance(between, str) or len(between) != 2:
            raise CalcError('a plot shows from 1 to 7 functions between two ends, as ["0 m", "L"].')
        if unknown := [name for name in show if name not in functions.defined]:
            raise CalcError(f"{unknown[0]} is none of this sheet's functions.{nearest(unknown[0], functions.defined)}")
        calls = {name: Node("call", (tree.name(items.ABSCISSA),), name) for name in show}
        curves = {
            name: self._scope.resolved(self._with_words(functions.expanded(call))) for name, call in calls.items()
        }
        low, high = map(self._tree, between)
        self._add(items.Plot(curves, low, high, None if unit is None else parse_unit(unit), caption))

    def _rests_at(self, symbol: str, value: float) -> bool:
        """Whether it is absent already, or an input that was not given and has this default."""
        if symbol in self._scope.stand_ins:
            return self._scope.stand_ins[symbol] == absent.STAND_INS[value]
        declared = next((each for each in self._definition.inputs if each.symbol == symbol), None)
        if declared is None or declared.default is None or self._user_inputs is None:
            return False
        return self._raw(declared.path) is None and bool(read_quantity(declared.default).value == value)


def sheet_for(title: str, user_inputs: UserInputs) -> Sheet:
    """A sheet for a method to build on, which knows the keys that were given."""
    sheet = Sheet(title)
    sheet._user_inputs = user_inputs
    return sheet


def user_inputs_of(sheet: Sheet) -> UserInputs:
    """What a method's sheet was given, for a method that hands it on to another."""
    return sheet._user_inputs or UserInputs()


def prepared_of(sheet: Sheet) -> PreparedSheet:
    """The record behind the face, for code inside the package."""
    return sheet._prepared
