"""A method is a function that builds a sheet for the options and keys it is given."""

from __future__ import annotations

import inspect
import typing
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import cached_property, update_wrapper
from typing import Annotated, Any, Literal

from calcs.core.engine.calculation import Calculation, Origin
from calcs.core.engine.prepared_sheet import PreparedSheet
from calcs.core.errors import CalcError, Faults, nearest
from calcs.core.public.result import Result
from calcs.core.public.sheet import Sheet, prepared_of, sheet_for
from calcs.core.sheet.items import Choice, Setting
from calcs.core.sheet.user_inputs import Raw, UserInputs
from calcs.core.units.quantities import Given

REGISTERED: dict[str, Method] = {}
_SHEETS_KEPT = 64
_SHAPES_KEPT = 4  # for the same keys, where values decide the number of rows


Proposal = Callable[[Given, dict[str, Raw]], dict[str, Raw] | list[dict[str, Raw]]]


class Method:
    """Call it with inputs to run it, or with a sheet to add its steps to that sheet."""

    def __init__(self, build: Callable[..., None], title: str, propose: Proposal | None) -> None:
        self.name, self.title = build.__name__, title
        self._recipe = Recipe(self, build, propose)
        update_wrapper(self, build)

    def __call__(self, sheet: Sheet | None = None, /, **inputs: object) -> Any:
        if sheet is None:
            return Result(self._recipe.calculate(UserInputs(inputs)))
        return self._recipe.build(sheet, **inputs)

    def __reduce__(self) -> str:
        return self.name  # pickled by reference, like the function it stands for


class Recipe:
    """The record behind a `Method`: its function and options, and the sheets built so far."""

    def __init__(self, face: Method, build: Callable[..., None], propose: Proposal | None) -> None:
        self.name, self.title, self.build, self.propose = face.name, face.title, build, propose
        self.sizes_its_parts = False  # a range is then the method's own business
        self._face = face
        self._prepared: dict[Hashable, list[PreparedSheet]] = {}

    def __reduce__(self) -> tuple[Callable[[Method], Recipe], tuple[Method]]:
        return recipe_of, (self._face,)

    @property
    def description(self) -> str:
        return inspect.getdoc(self.build) or ""

    @cached_property
    def options(self) -> list[Setting]:
        hints = typing.get_type_hints(self.build, include_extras=True)
        options = []
        for name, parameter in [*inspect.signature(self.build).parameters.items()][1:]:
            required = parameter.default is parameter.empty
            hint, note = (hints.get(name, type(parameter.default)), name.replace("_", " ").capitalize())
            if typing.get_origin(hint) is Annotated:
                hint, note = typing.get_args(hint)[:2]
            if hint is not bool and typing.get_origin(hint) is not Literal:
                raise CalcError(f"the option {name} of {self.name} must be a Literal or a bool.")
            choices = (True, False) if hint is bool else typing.get_args(hint)
            default = None if required else parameter.default
            options.append(Setting(name, note, choices, default, required=required))
        return options

    def calculate(self, user_inputs: UserInputs) -> Calculation:
        calculation = self.prepared_for(user_inputs).calculate(user_inputs)
        calculation.origin = Origin(self.calculate, user_inputs)  # other keys may need another sheet
        return calculation

    def prepared_for(self, user_inputs: UserInputs) -> PreparedSheet:
        """The sheet for these options and keys."""
        faults = Faults()
        chosen = {option.key: _choice(option, user_inputs.raw, faults) for option in self.options}
        key = (*chosen.values(), outline_of(user_inputs.raw))
        for prepared in () if faults.found else self._prepared.get(key, ()):
            if prepared.fits(user_inputs):
                return prepared
        sheet = sheet_for(self.title, user_inputs)
        prepared = prepared_of(sheet)
        definition = prepared.definition
        definition.method, definition.fixed_units = self.name, False
        definition.settings += (
            replace(option, value=chosen[option.key], by_default=not sheet.given(option.key)) for option in self.options
        )
        with faults.at():
            self.build(sheet, **chosen)
        faults.raise_any()
        if definition.reusable:
            self._prepared[key] = [prepared, *self._prepared.pop(key, ())][:_SHAPES_KEPT]
        if len(self._prepared) > _SHEETS_KEPT:
            del self._prepared[next(iter(self._prepared))]  # the oldest
        return prepared


def recipe_of(method: Method) -> Recipe:
    """The record behind the face, for code inside the package."""
    return method._recipe


def method(title: str, *, propose: Proposal | None = None) -> Callable[[Callable[..., None]], Method]:
    """Make a function of a sheet and options into a method, known by the function's name.

    `propose(height, inputs)` may give `calcs new` a first set of inputs for a height; or a list of
    them, of which the first that passes is taken.

    Args:
        title: its heading in a report

    >>> @calcs.method("Lintel")
    ... def lintel(sheet):
    ...     sheet.input("span", "L", "m")
    ...     sheet.step("bearing", "L / 10", "mm")
    >>> lintel(span="2 m").text("bearing")
    '200 mm'
    """

    def register(build: Callable[..., None]) -> Method:
        made = Method(build, title, propose)
        if not build.__module__.startswith("calcs."):
            REGISTERED[made.name] = made
        return made

    return register


def _choice(option: Setting, raw: Mapping[str, Raw], faults: Faults) -> Choice | None:
    value = raw.get(option.key)
    if value is None:  # a required option is reported with the missing inputs
        return option.choices[0] if option.required else option.default
    if any(type(value) is type(choice) and value == choice for choice in option.choices):
        return option.choices[option.choices.index(value)]
    words = [str(c).lower() if isinstance(c, bool) else f'"{c}"' for c in option.choices]
    started = sum(word.lower().startswith(f'"{value}'.lower()) for word in words)
    advice = nearest(f'"{value}"', words) * (started < 2)  # "EC7" does not say which approach
    faults.add(f"must be one of {', '.join(words)}, not {value!r}.{advice}", option.key)
    return option.choices[0] if option.required else option.default


def outline_of(raw: object) -> Hashable:
    """Which keys there are and how long the lists: all that a sheet's shape can depend on."""
    if type(raw) is dict:
        return frozenset((key, outline_of(value)) for key, value in raw.items() if value is not None)
    return tuple(map(outline_of, raw)) if isinstance(raw, list | tuple) else None
