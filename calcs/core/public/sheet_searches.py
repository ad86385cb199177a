"""The part of a sheet that declares steps with no closed form: tables, searches and procedures."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, Literal

from calcs.core.engine.rules.selection import Selection
from calcs.core.engine.rules.tabulation import Columns, Tabulation
from calcs.core.errors import CalcError, nearest
from calcs.core.formula import tree
from calcs.core.formula.tree import Node
from calcs.core.public.sheet_inputs import named
from calcs.core.public.sheet_steps import Formula, SheetSteps
from calcs.core.sheet import items
from calcs.core.sheet.items import Goal, Step
from calcs.core.sheet.tables import WAYS, Reading, Way, data_table, refuse_unreadable
from calcs.core.units.unit import plain

_STATED_POINTS = 257


class SheetSearches(SheetSteps):
    def data_table(self, name: str, columns: Sequence[str], rows: Sequence[Sequence[object]], ref: str = "") -> None:
        """A table for `read`. Headings are as "h [mm]"; a cell is a number, text, or None for a blank.

        Args:
            name: by which steps read it
            columns: the headings
            rows: of cells
            ref: its source

        >>> sheet.data_table("sizes", ["span [m]", "h [mm]"], [[2, 150], [6, 450]])
        """
        with named("tables", name):
            self._definition.tables[name] = data_table(name, columns, rows, ref, self._definition.word)

    def read(
        self,
        name: str,
        table: str,
        at: Formula | Sequence[Formula],
        unit: str | None = None,
        note: str = "",
        ref: str = "",
        *,
        column: str = "",
        read: Way = "exact",
        beyond: Literal["refuse", "hold"] = "refuse",
        when: Formula | None = None,
        otherwise: str = "",
    ) -> None:
        """A step read from a `data_table`, at a key for its first column or at two for its first two.

        `read` is "exact", "linear", "below" or "above". `column` is by default the step's name.
        Nothing is extrapolated: a key outside the table is refused, unless `beyond="hold"` takes the end row.

        Args:
            table: its name
            unit: what it prints in
            note: what it is, in words
            ref: its source, for the margin
            when: a test; where it is false, the step has no value
            otherwise: the reason for that, in words

        >>> sheet.data_table("sizes", ["span [m]", "h [mm]"], [[2, 150], [6, 450]])
        >>> sheet.read("h", "sizes", "L", read="linear")
        """
        tables = self._definition.tables
        with named(name):
            keys = at if isinstance(at, list | tuple) else [at]
            if table not in tables:
                raise CalcError(f"there is no table {table}.{nearest(table, tables)}")
            if read not in WAYS or beyond not in ("refuse", "hold"):
                raise CalcError(f'read is one of {", ".join(WAYS)}; and beyond is "hold" or "refuse".')
            if len(keys) not in (1, 2):
                raise CalcError("at is a formula for the first column, or a list of two for the first two.")
            source = tables[table]
            rule = Reading(
                source, source.column(plain(column or name)), tuple(map(self._tree, keys)), read, beyond == "hold"
            )
            refuse_unreadable(rule)
            self._add_step(name, rule, unit, note, ref or source.ref, when=self._guard(when), otherwise=otherwise)

    def lookup(
        self,
        name: str,
        at: Formula,
        at_unit: str,
        points: Iterable[tuple[float, float]],
        unit: str = "",
        note: str = "",
        ref: str = "",
    ) -> None:
        """Interpolate linearly in a table. Beyond its ends the step is refused.

        Args:
            name: of the step
            at: the formula to look up
            at_unit: of the first of each pair
            points: the pairs
            unit: what it prints in
            note: what it is, in words
            ref: its source, for the margin

        >>> sheet.lookup("h", "L", "m", [(2, 150), (6, 450)], "mm")
        """
        with named(name):
            table = data_table("", [f"key [{at_unit}]", f"value [{unit}]"], [*points], ref, self._definition.word)
            refuse_unreadable(rule := Reading(table, table.columns[1], (self._tree(at),), "linear"))
            self._add_step(name, rule, unit, note, ref)

    def solve(
        self,
        name: str,
        equation: Formula,
        between: tuple[Formula, Formula],
        unit: str | None = None,
        note: str = "",
        ref: str = "",
        *,
        when: Formula | None = None,
        otherwise: str = "",
    ) -> None:
        """The `name` at which an equation such as "F_c == F_s" holds. Other steps may use it, and be used by it.

        Of several roots the lowest is taken, with a warning. A place where the sides jump past each other is refused.

        Args:
            between: the ends of the range
            unit: what it prints in
            note: what it is, in words
            ref: its source, for the margin
            when: a test; where it is false, the step has no value
            otherwise: the reason for that, in words

        >>> sheet.solve("x", "w * x == 18 kN", ("0 m", "L"))
        """
        self._add_unknown(name, "root", equation, between, unit, note, ref, when, otherwise)

    def maximise(
        self,
        name: str,
        formula: Formula,
        between: tuple[Formula, Formula],
        unit: str | None = None,
        note: str = "",
        ref: str = "",
        *,
        when: Formula | None = None,
        otherwise: str = "",
    ) -> None:
        """The `name` at which a formula is greatest: the place, and not the peak.

        Args:
            between: the ends of the range
            unit: what it prints in
            note: what it is, in words
            ref: its source, for the margin
            when: a test; where it is false, the step has no value
            otherwise: the reason for that, in words

        >>> sheet.maximise("x", "x * (L - x)", ("0 m", "L"))
        """
        self._add_unknown(name, "maximum", formula, between, unit, note, ref, when, otherwise)

    def minimise(
        self,
        name: str,
        formula: Formula,
        between: tuple[Formula, Formula],
        unit: str | None = None,
        note: str = "",
        ref: str = "",
        *,
        when: Formula | None = None,
        otherwise: str = "",
    ) -> None:
        """The `name` at which a formula is least.

        Args:
            between: the ends of the range
            unit: what it prints in
            note: what it is, in words
            ref: its source, for the margin
            when: a test; where it is false, the step has no value
            otherwise: the reason for that, in words

        >>> sheet.minimise("x", "abs(x - L / 3)", ("0 m", "L"))
        """
        self._add_unknown(name, "minimum", formula, between, unit, note, ref, when, otherwise)

    @contextmanager
    def search(
        self,
        name: str,
        goal: Goal,
        target: Formula,
        between: tuple[Formula, Formula],
        unit: str,
        note: str = "",
        ref: str = "",
        *,
        points: int = 65,
        precision: float | None = None,
        held: Sequence[str] = (),
        when: Formula | None = None,
        otherwise: str = "",
    ) -> Iterator[str]:
        """`with` block: find the `name` that makes `target` a "root", "minimum" or "stationary".

        The steps inside may use `name`, and `target` may use them. The range is scanned at
        `points` values and then refined, to `precision` of its length if that is given; of several roots the lowest is taken. "stationary" is the
        first place where the slope of `target` turns from falling to rising, that slope being taken
        with the steps named in `held` kept as they are. It gives the name with any suffix.

        Args:
            goal: one of those three
            between: the ends of the range
            unit: what it prints in
            note: what it is, in words
            ref: its source, for the margin
            when: a test; where it is false, the step has no value
            otherwise: the reason for that, in words

        >>> with sheet.search("x", "root", "V", ("0 m", "L"), "m"):
        ...     _ = sheet.step("V", "w * (L / 2 - x)")
        """
        with named(name):
            if goal not in ("root", "minimum", "stationary"):
                raise CalcError('the goal must be "root", "minimum" or "stationary".')
            low, high = map(self._tree, between)
            guard = self._guard(when)
            rule = items.Search(goal, low, low, high, points, precision=precision)
            step = self._add_step(name, rule, unit, note, ref, when=guard, otherwise=otherwise)
        yield step.name
        with named(name):
            listed = self._definition.items
            listed[listed.index(step)] = replace(
                step, rule=replace(rule, target=self._tree(target), held=tuple(map(self._scope.resolve, held)))
            )

    @contextmanager
    def worst(
        self,
        name: str,
        target: Formula,
        cases: Sequence[tuple[str, Mapping[str, Formula]]],
        note: str = "",
        ref: str = "",
        *,
        shown: Mapping[str, tuple[str, str]] | None = None,
    ) -> Iterator[None]:
        """`with` block: its steps are worked for every case, and kept for the one in which `target` is greatest.

        A case is a label, in which `{f}` shows f, and a formula for each of some names. `name` is its number.
        One in which `target` has no value is the worst of all. `shown` gives a unit and a note for the names
        that are to be printed as steps; the others are bare numbers.

        Args:
            cases: each a label and its formulas
            note: what is chosen, in words
            ref: its source

        >>> with sheet.worst("case", "q", [("Light", {"f": 1.0}), ("Heavy", {"f": 1.35})]):
        ...     _ = sheet.step("q", "f * w")
        """
        listed = self._definition.items
        with named(name):
            if not cases or any(values.keys() != cases[0][1].keys() for _, values in cases):
                raise CalcError("there must be a case, and all must give the same names.")
            first, last = tree.number("1"), tree.number(str(len(cases)))
            rule = items.Search("worst", first, first, last, len(cases))
            step, start = self._add_step(name, rule, "", note, ref), len(listed)
            selection = Selection([values for _, values in cases], self._tree)
        outputs = {own: self._scope.suffixed(own) for own in cases[0][1]}
        select = items.Procedure(selection, (step.name, *selection.needs), outputs, "", True)
        for own in outputs:
            unit, meaning = (shown or {}).get(own, ("", ""))
            self._add_step(own, select, unit, meaning, "", printed=bool(meaning))
        yield
        inside = tuple(item.name for item in listed[start:] if isinstance(item, Step))
        labels = tuple(label for label, _ in cases)
        with named(name):
            rule = replace(rule, target=self._tree(target), inside=inside, cases=labels, mentions=outputs)
        listed[start - 1] = replace(step, rule=rule, jumps="another case comes to govern")

    def void(self, *names: str) -> None:
        """Results that have no value in this design. They are not printed, and a program that reads them gets NaN.

        Args:
            names: of those results

        >>> sheet.void("M_prop")
        """
        outputs = dict.fromkeys(names, ("", ""))
        self.compute(partial(dict.fromkeys, names, math.nan), [], outputs, "", arrays=True, printed=False)

    def compute(
        self,
        function: Callable[..., Mapping[str, Any]],
        needs: Sequence[str],
        outputs: Mapping[str, tuple[Sequence[str], str]],
        how: str,
        ref: str = "",
        *,
        arrays: bool = False,
        when: Formula | None = None,
        otherwise: str = "",
        printed: bool = True,
    ) -> None:
        """Steps from Python, for a simulation or data; `how` tells the reader what was done.

        `function` gets the values of `needs` in SI and returns a mapping. `outputs` gives a unit,
        or a tuple of labels, and a note for each of its results. Any others become
        `result.details`. Unless `arrays` is set, it is called once for each case.
        `otherwise` is the reason for a result that is NaN, or left out because `when` fails.
        Results that the page shows in some other way need not be `printed` as steps.

        Args:
            ref: its source

        >>> sheet.compute(lambda span: {"n": span // 0.6}, ["L"], {"n": ("", "Joists")}, "Counted.")
        """
        resolved = tuple(map(self._scope.resolve, needs))
        names = {name: self._scope.suffixed(name) for name in outputs}
        rule = items.Procedure(function, resolved, names, how, arrays)
        more = {"when": self._guard(when), "otherwise": otherwise, "printed": printed}
        for name, (unit, note) in outputs.items():
            labels = unit if isinstance(unit, tuple) else ()
            with named(name):
                self._add_step(name, rule, unit if isinstance(unit, str) else "", note, ref, labels=labels, **more)

    @contextmanager
    def tabulate(
        self,
        function: Callable[..., Mapping[str, Any]],
        needs: Sequence[str],
        outputs: Mapping[str, tuple[str, str]],
        how: str,
        *,
        governing: str,
        rough: bool = False,
    ) -> Iterator[Columns]:
        """`with` block: as `compute`, for a function that also returns columns, such as those of a slope's slices.

        The steps inside are worked on every row, and printed for the one with most in the column `governing`.
        The whole table is among the details, as "table" and any suffix. A result with no note is not printed.
        A `rough` function is a slow search, good to about a thousandth: studies take few and wide steps through it.

        Args:
            needs, outputs, how: as for `compute`

        >>> with sheet.tabulate(cut, ["L"], {}, "Sliced.", governing="W") as columns:  # doctest: +SKIP
        ...     ...
        """
        listed, start, suffix = self._definition.items, len(self._definition.items), self._scope.suffix
        tabulation = Tabulation(function, tuple(map(self._scope.resolve, needs)), suffix, governing, [*outputs])
        unfinished = items.Procedure(tabulation, (), {}, how, False, rough)

        def declare(name: str, unit: str, note: str) -> None:
            self._add_step(name, unfinished, unit, note, "", printed=bool(note))

        for name, (unit, note) in outputs.items():
            declare(name, unit, note)
        yield Columns(tabulation, declare)
        steps = {place: item for place, item in enumerate(listed[start:], start) if isinstance(item, Step)}
        tabulation.formulas = {step.name: step.rule for step in steps.values() if isinstance(step.rule, Node)}
        rule = replace(
            unfinished,
            needs=tabulation.needs,
            outputs={own: own + suffix for own in (*outputs, *tabulation.columns, *tabulation.totals)},
            totals={own + suffix: (tabulation.detail, column) for own, column in tabulation.totals.items()},
        )
        for place, step in steps.items():
            listed[place] = replace(step, rule=rule) if step.rule is unfinished else step

    def _add_unknown(
        self,
        name: str,
        goal: Goal,
        formula: Formula,
        between: Sequence[Formula],
        unit: str | None,
        note: str,
        ref: str,
        when: Formula | None,
        otherwise: str,
    ) -> None:
        with named(name):
            target = tree.ungrouped(self._tree(formula))
            if goal == "root" and target.op != "==":
                raise CalcError('solve takes one equation, as "F_c == F_s".')
            if isinstance(between, str) or len(between) != 2:
                raise CalcError('between takes the two ends of a range, as ["0 m", "L"].')
            low, high = map(self._tree, between)
            rule = items.Search(
                goal, Node("-", target.args) if goal == "root" else target, low, high, _STATED_POINTS, stated=True
            )
            called = self._called(formula) or target
            self._add_step(name, rule, unit, note, ref, when=self._guard(when), otherwise=otherwise, called=called)
