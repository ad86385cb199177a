"""The builder through which every method, built in or not, is written."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from calcs.core.engine.prepared_sheet import PreparedSheet
from calcs.core.engine.selection import Selection
from calcs.core.engine.tabulation import Columns, Tabulation
from calcs.core.errors import CalcError, KeyPath
from calcs.core.formula import absent, tree
from calcs.core.formula.parser import NAME, checked_name, parse
from calcs.core.formula.tree import Node
from calcs.core.public.result import Result
from calcs.core.public.sheet_inputs import SheetInputs, named
from calcs.core.sheet import items
from calcs.core.sheet.items import Goal, Row, Step
from calcs.core.sheet.scope import Meaning, Suffix
from calcs.core.sheet.user_inputs import UserInputs
from calcs.core.units.quantities import read_quantity
from calcs.core.units.unit import parse_unit

if TYPE_CHECKING:
    import sympy

Formula: TypeAlias = "str | float | sympy.Basic"  # text in the formula language, a number, or an expression


class Sheet(SheetInputs):
    """Inputs, steps and checks. Python decides which there are; formulas decide all values."""

    def run(self, /, **inputs: object) -> Result:
        """Evaluate the sheet on these inputs."""
        return Result(self._prepared.calculate(UserInputs(inputs)))

    # Steps

    def step(
        self,
        name: str,
        formula: Formula,
        unit: str | None = None,
        note: str = "",
        ref: str = "",
        *,
        when: Formula | None = None,
        otherwise: str = "",
        labels: Sequence[str] = (),
        listed: bool = True,
        chosen: bool = False,
        jumps: str = "",
    ) -> str:
        """Define `name` by a formula, and give back its name with any suffix.

        Where `when` does not hold, the step has no value, for the reason `otherwise`, and every
        check that rests on it fails. With `labels`, the values 0, 1, … stand for those words.
        In a table, a step that is not `listed` shows in the worked row but has no column.
        A `chosen` step is a size to be built, which reliability and sensitivity hold fixed.
        `jumps` says why a step moves by jumps, as a bar spacing or a mode of failure does.
        """
        with named(name):
            rule, guard = self._tree(formula), self._guard(when)
            if unit and rule == tree.number("0"):  # as when all its terms are absent
                rule = tree.number("0", parse_unit(unit))
            step = self._add_step(
                name,
                rule,
                unit,
                note,
                ref,
                when=guard,
                otherwise=otherwise,
                labels=tuple(labels),
                written=self._scope.as_written(_parsed(formula)),
                source=_parsed(formula),
                listed=listed,
                chosen=chosen,
                jumps=jumps,
            )

        return step.name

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
        """Interpolate linearly in a table. Beyond its ends the step is refused."""
        with named(name):
            rule = items.Lookup(self._tree(at), parse_unit(at_unit), tuple(sorted(points)))
            self._add_step(name, rule, unit, note, ref)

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
        """Results that have no value in this design. They are not printed, and a program that reads them gets NaN."""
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

    def largest(self, formula: Formula) -> float:
        """A formula's greatest value over the cases, in SI, for deciding how many rows to make."""
        return self.largest_of_each([formula])[0]

    def largest_of_each(self, formulas: Iterable[Formula]) -> list[float]:
        """As `largest`, in one pass. None is below 0, and all are 0 while the inputs cannot be worked."""
        return self._prepared.probe([*map(self._tree, formulas)], self._user_inputs or UserInputs())

    def check(self, name: str, formula: Formula, note: str = "", ref: str = "") -> None:
        """A comparison that must hold."""
        with named("checks", name):
            self._add(items.Check(self._scope.suffixed(name), self._tree(formula), note, ref))

    def warn(self, test: Formula | None, message: str) -> None:
        """Warn where the test holds, or always if it is None. `{e}` in the message shows e."""
        self._add_alarm(test, message, None)

    def refuse(self, test: Formula, key: str, message: str) -> None:
        """Refuse `key` where the test holds."""
        self._add_alarm(test, message, (*self._scope.record, key))

    # Sharing and repeating steps

    def using(self, **names: Meaning) -> AbstractContextManager[None]:
        """`with` block: formulas inside read these for their own names, as `phi="phi_2"`.

        A meaning may also be a formula; 0 or 1, to leave that term or factor out; or, for a test, True or False.
        """
        return self._in_scope(self._scope.with_aliases(names))

    def case(self, suffix: Suffix) -> AbstractContextManager[None]:
        """`with` block: names defined inside end in `_suffix`, and formulas inside find them."""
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
        """
        with self._within(table=items.Table(title, governing, tuple(columns), in_full), row=None, rows_made=[]):
            yield self._scope.rows_made

    @contextmanager
    def row(self, suffix: str | int, label: str = "") -> Iterator[None]:
        """`with` block: a `case` that prints as a row of the table around it."""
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
        """
        return self._in_scope(self._scope.summing(rows))

    def absent(self, *names: str, value: float = 0) -> None:
        """Say that these names do not apply, so that the formulas that follow can be written whole.

        A term that is 0 for that reason drops from its sum, a factor of 1 from its product, and a
        limit of `math.inf` from its `min`. An input may be absent while it is left at such a default.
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
        self._add(items.Heading(text))

    def text(self, text: str) -> None:
        self._add(items.Prose(text))

    def assume(self, *statements: str) -> None:
        stated = self._definition.assumptions
        stated += (statement for statement in statements if statement not in stated)

    def not_checked(self, *topics: str) -> None:
        self._definition.not_checked += topics

    def figure(self, draw: Callable[[Result], object], caption: str, *, lead: bool = False) -> None:
        """`draw` makes a drawing from the result, or None. A `lead` figure precedes the inputs.

        It may also give another result, whose working is then printed under the caption.
        """
        self._add(items.Figure(draw, caption, lead))

    def _rests_at(self, symbol: str, value: float) -> bool:
        """Whether it is absent already, or an input that was not given and has this default."""
        if symbol in self._scope.stand_ins:
            return self._scope.stand_ins[symbol] == absent.STAND_INS[value]
        declared = next((each for each in self._definition.inputs if each.symbol == symbol), None)
        if declared is None or declared.default is None or self._user_inputs is None:
            return False
        return self._raw(declared.path) is None and bool(read_quantity(declared.default).value == value)

    def _tree(self, formula: Formula) -> Node:
        return absent.written_out(self._scope.resolved(_parsed(formula)))

    def _guard(self, test: Formula | None) -> Node | None:
        """None where there is no test, or what is absent makes it hold."""
        node = absent.TRUE if test is None else self._scope.resolved(_parsed(test))
        return None if node == absent.TRUE else absent.written_out(node)

    def _add(self, item: items.Item) -> None:
        self._definition.items.append(item)
        self._prepared.programs.clear()

    def _add_step(
        self,
        name: str,
        rule: Node | items.Procedure | items.Search | items.Lookup,
        unit: str | None,
        note: str,
        ref: str,
        **more: Any,
    ) -> Step:
        parsed = None if unit is None else parse_unit(unit)
        full_name = self._scope.define(checked_name(name))
        row = self._scope.row
        if row and row.table.columns and full_name.removesuffix(row.suffix) not in row.table.columns:
            more["listed"] = False
        step = Step(full_name, rule, parsed, note, ref, row=row, **more)
        self._add(step)
        return step

    def _add_alarm(self, test: Formula | None, message: str, path: KeyPath | None) -> None:
        if not self._scope.applies or (test is not None and self._scope.resolved(_parsed(test)) == absent.FALSE):
            return
        placeholders = [] if isinstance(message, items.Verbatim) else re.findall(rf"{{({NAME})}}", message)
        mentions = {name: self._scope.resolve(name) for name in placeholders}
        self._add(items.Alarm(self._guard(test), message, mentions, path))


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


def _parsed(formula: Formula) -> Node:
    if isinstance(formula, str | int | float) and not isinstance(formula, bool):
        return parse(str(formula))
    from calcs.core.formula.symbolic import from_sympy

    return from_sympy(formula)
