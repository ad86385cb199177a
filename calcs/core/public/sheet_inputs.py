"""The half of a sheet that declares its keys."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from typing import Any, TypeVar, cast

from calcs.core.engine.prepared_sheet import PreparedSheet
from calcs.core.errors import CalcError, Fault, Faults, KeyPath
from calcs.core.formula.parser import checked_name
from calcs.core.sheet import items
from calcs.core.sheet.items import Choice, Definition
from calcs.core.sheet.presence import presence
from calcs.core.sheet.scope import Scope
from calcs.core.sheet.user_inputs import Context, Raw, UserInputs
from calcs.core.units.unit import parse_unit, plain

T = TypeVar("T")
MAX_RECORDS, MAX_POINTS = 200, 2000


class SheetInputs(ABC):
    def __init__(self, title: str = "Calculation") -> None:
        self._definition = Definition(title)
        self._prepared = PreparedSheet(self._definition)
        self._user_inputs: UserInputs | None = None  # known while a method builds its sheet
        self._scope = Scope()

    def input(
        self,
        key: str,
        symbol: str | None = None,
        unit: str = "",
        note: str = "",
        *,
        default: object = None,
        optional: bool = False,
        many: bool = False,
        whole: bool = False,
        above: float | None = None,
        at_least: float | None = None,
        below: float | None = None,
        at_most: float | None = None,
        usual: tuple[float, float] | None = None,
        example: object = None,
        choices: Sequence[str] = (),
        ref: str = "",
    ) -> bool:
        """Declare an input, and say whether its symbol now has a value.

        Bounds are in `unit`. Beyond the `usual` ones a value is warned of, as a likely slip of the unit.
        A default of "=B" is a formula. `many` also admits a list. With `choices` the input is text.

        Args:
            key: what the user calls it
            symbol: what formulas call it, if not the key
            note: what it is, in words
            optional: whether a method may go without it
            whole: whether it must be a whole number
            above, at_least, below, at_most: its bounds
            example: for `calcs new` and for messages
            ref: its source

        >>> sheet.input("depth", "d", "mm", "Effective depth", above=0, default="450 mm")
        True
        """
        scope, path = self._scope, (*self._scope.record, key)
        with named(*path):
            if optional and self._user_inputs is None:
                raise CalcError("only a method can have an optional input: give it a default.")
            if choices and (bad := [w for w in choices if not isinstance(w, str) or not w.strip() or "'" in plain(w)]):
                raise CalcError(f"a choice must be text, with no single quote in it: not {bad[0]!r}.")
            limits = {">": above, ">=": at_least, "<": below, "<=": at_most}
            bounds = tuple((op, limit) for op, limit in limits.items() if limit is not None)
            declared = items.Input(
                path, checked_name(symbol or key), parse_unit(unit), note, default, optional,
                many, whole, bounds, example, scope.condition, scope.row,
                choices=tuple(self._definition.word(word).text for word in choices), ref=ref, group=scope.group, applies=bool(scope.applies),
                place=self._definition.next_place,
            )  # fmt: skip
        given = self._raw(path) is not None
        derived = not given and isinstance(default, str) and default.startswith("=")
        if not scope.applies or derived or (optional and not given):
            self._definition.unused_inputs.append(declared)
            if not scope.applies or not derived:
                return presence(False)
            self.step(declared.symbol, str(default)[1:], unit, f"{note}, by default")
            self._definition.aliases[declared.key] = scope.resolve(declared.symbol)
            return presence(True)
        self._definition.inputs.append(replace(declared, symbol=scope.define(declared.symbol)))
        self._prepared.programs.clear()
        if usual and given:
            name, (low, high) = declared.symbol, (f"{limit:g} {unit}" for limit in usual)
            message = f"{declared.key} is {{{name}}}, outside the usual {low} to {high}: check its unit."
            self.warn(f"{name} < {low} or {name} > {high}", message)
        return presence(True)

    def given(self, key: str) -> bool:
        """Whether the user has supplied this key.

        Args:
            key: of this record, if in one

        >>> sheet.given("surcharge")
        False
        """
        return self._raw((*self._scope.record, key)) is not None

    def count(self, key: str) -> int:
        """How many items a key lists: 0 if it is absent or a single value.

        Args:
            key: of a list

        >>> sheet.count("layers")
        0
        """
        raw = self._raw((key,))
        return len(raw) if isinstance(raw, list | tuple) else 0

    def records(self, key: str, note: str, *, example: object = None, tag: str = "") -> Iterator[int]:
        """Loop over a list of tables, such as layers. Inputs declared inside belong to each.

        Their names end in the number, after any `tag` that tells this list from another: phi_L1.

        Args:
            key: of the list
            note: its caption
            example: for `calcs new`

        >>> for number in sheet.records("layers", "Layers"):
        ...     _ = sheet.input("thickness", "h", "m")
        """
        raw, required = self._raw((key,)), self._scope.applies
        self._add_setting(items.Setting(key, note, required=required, example=example))
        count = self.count(key)
        if raw is not None and not (count and all(isinstance(item, Mapping) for item in raw)):
            raise CalcError("expected a list of tables, as [{ … }, { … }].", key)
        if count > MAX_RECORDS:
            raise CalcError(f"there may be {MAX_RECORDS} at most.", key)
        with self.table(note):
            for index in range(count or 1):
                with self.row(f"{tag}{index + 1}", str(index + 1)), self._within(record=(key, index)):
                    yield index + 1

    def line(self, key: str, note: str, *, example: object = None, required: bool = False) -> list[tuple[str, str]]:
        """A list of [x, level]. Gives the names of each point's two lengths, as ground_x3 and ground_y3.

        In a record, or if it is not `required`, a value that is no list is left for an `input` of the same key.

        Args:
            note: what it is, in words
            example: for `calcs new`

        >>> points = sheet.line("ground", "Ground surface")
        """
        scope, path = self._scope, (*self._scope.record, key)
        raw = self._raw(path)
        self._add_setting(items.Setting(key, note, required=required, example=example, record=path[:-1], is_line=True))
        if not scope.applies or raw is None or not (required or isinstance(raw, list | tuple)):
            return []
        if not (isinstance(raw, list | tuple) and 2 <= len(raw) <= MAX_POINTS):
            raise CalcError(
                f'expected a line of 2 to {MAX_POINTS} points, as [["0 m", "5 m"], ["12 m", "5 m"]].', *path
            )
        points = []
        for index, point in enumerate(raw):
            if not (isinstance(point, list | tuple) and len(point) == 2):
                raise CalcError('expected a point, as ["12 m", "5 m"]: its x, then its level.', *path, index)
            x, y = (f"{key}{scope.suffix}_{axis}{index + 1}" for axis in "xy")
            for place, name in enumerate((x, y)):
                declared = items.Input((*path, index, place), name, parse_unit("m"), note, coordinate=name)
                self._definition.inputs.append(declared)
            points.append((x, y))
        return points

    def choice(self, key: str, note: str, choices: Sequence[str], *, default: str | None = None) -> str:
        """A word in a record, which may shape the sheet as an option does. Without a default it is required.

        Args:
            key: in the record
            note: what it is, in words
            choices: the words allowed

        >>> sheet.choice("action", "Action", ("permanent", "variable"), default="permanent")
        'permanent'
        """
        path = (*self._scope.record, key)
        raw = self._raw(path)
        word = default if raw is None and self._scope.applies else raw
        valid = isinstance(word, str) and word in choices
        if self._scope.applies and not valid:
            self.reject(key, f"must be one of {', '.join(map(json.dumps, choices))}.")
        self._prepared.words[path] = raw
        value = word if valid else None
        self._add_setting(
            items.Setting(
                key, note, tuple(choices), default, value, default is None, record=path[:-1], row=self._scope.row
            )
        )
        return value or choices[0]

    def word(self, key: str, note: str, *, required: bool = False) -> str:
        """Free text in a record, such as a load's name; "" if there is none.

        Args:
            key: in the record
            note: what it is, in words
            required: whether it must be given

        >>> name = sheet.word("name", "Name of the load")
        """
        path = (*self._scope.record, key)
        raw = self._raw(path)
        text = raw.strip() if isinstance(raw, str) else ""
        if self._scope.applies and not text and (required or raw is not None):
            self.reject(key, "this is required." if raw is None else "expected text in quotation marks.")
        self._prepared.words[path] = raw
        self._add_setting(
            items.Setting(key, note, required=required, value=text or None, record=path[:-1], row=self._scope.row)
        )
        return text

    def unless_given(self, option: str, value: Choice) -> Choice:
        """Give an option a default that depends on other keys. Returns the value in force.

        Args:
            option: a parameter of the method
            value: its default in this case

        >>> checks_cracks = sheet.unless_given("cracks", sheet.given("cover"))  # doctest: +SKIP
        """
        settings = self._definition.settings
        place = next(place for place, setting in enumerate(settings) if setting.key == option)
        if not self.given(option):
            settings[place] = replace(settings[place], value=value)
        return cast(Choice, settings[place].value)

    def data(
        self, key: str, note: str, read: Callable[[Any, Context], T], *, example: object = None, required: bool = False
    ) -> T | None:
        """A key that `read` turns into anything: files, or another calc's result.

        Args:
            note: what it is, in words
            example: for `calcs new`
            required: whether it must be given

        >>> readings = sheet.data("file", "Readings", lambda name, context: context.read_file(name))
        """
        path = (*self._scope.record, key)
        raw, data = self._raw(path), None
        if raw is not None and self._user_inputs and self._scope.applies:
            self._definition.reusable = False
            with named(*path):
                data = read(raw, self._user_inputs.context)
        shown = raw if isinstance(raw, str) and "\n" not in raw and not self._scope.record else None
        self._add_setting(items.Setting(key, note, value=shown, required=required, example=example, record=path[:-1]))
        return data

    def only(self, applies: bool, condition: str) -> AbstractContextManager[None]:
        """`with` block: its inputs are taken only if `applies`. `condition` says when, in words.

        >>> with sheet.only(sheet.given("water_depth"), "with water_depth"):
        ...     sheet.input("water_unit_weight", "gamma_w", "kN/m^3")
        False
        """
        return self._within(applies=applies and self._scope.applies, condition=condition)

    def group(self, title: str) -> AbstractContextManager[None]:
        """`with` block: its inputs stand together under this title, in the form and in `calcs explain`.

        The group "Partial factors" prints as a grid: end each note with its column, as "On cohesion, M2".

        >>> with sheet.group("Section"):
        ...     _ = sheet.input("breadth", "b", "mm")
        """
        return self._within(group=title)

    def applies(self, option: str, applies: bool, condition: str) -> None:
        """Like `only`, for an option: where it does not apply it is refused, and is not printed.

        Args:
            condition: when it applies, in words

        >>> sheet.applies("cracks", sheet.given("cover"), "with cover")
        """
        if not applies and self.given(option):
            self.reject(option, f"this is used only {condition}.")
        self._definition.settings = [
            replace(s, condition=condition, value=s.value if applies else None, applies=applies or not condition)
            if s.key == option
            else s
            for s in self._definition.settings
        ]

    def reject(self, key: str, message: str) -> None:
        """Refuse a key outright, as for a combination of keys that has no meaning.

        Args:
            message: why, and what to do

        >>> sheet.reject("props", "a gravity wall takes none.")
        """
        self._definition.rejections.append(Fault(message, (*self._scope.record, key)))

    @abstractmethod
    def step(self, name: str, formula: str, unit: str, note: str) -> str: ...

    @abstractmethod
    def warn(self, test: str, message: str) -> None: ...

    @abstractmethod
    def table(self, title: str) -> AbstractContextManager[object]: ...

    @abstractmethod
    def row(self, suffix: str, label: str) -> AbstractContextManager[None]: ...

    def _raw(self, path: KeyPath) -> Raw:
        return self._user_inputs.at(path) if self._user_inputs else None

    def _within(self, **changes: Any) -> AbstractContextManager[None]:
        return self._in_scope(replace(self._scope, **changes))

    @contextmanager
    def _in_scope(self, scope: Scope) -> Iterator[None]:
        outer, self._scope = self._scope, scope
        try:
            yield
        finally:
            self._scope = outer

    def _add_setting(self, setting: items.Setting) -> None:
        if not self._scope.applies and self.given(setting.key):
            self.reject(setting.key, f"this is used only {self._scope.condition}.")
        self._definition.settings.append(
            replace(
                setting,
                condition=self._scope.condition,
                group=self._scope.group,
                applies=bool(self._scope.applies),
                place=self._definition.next_place,
            )
        )


@contextmanager
def named(*path: str | int) -> Iterator[None]:
    """What the block raises is put down to this key or step."""
    faults = Faults()
    with faults.at(*path):
        yield
    faults.raise_any()
