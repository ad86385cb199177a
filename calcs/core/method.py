"""A method is a function that builds a sheet for the options and keys it is given."""

from __future__ import annotations

import inspect
import typing
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import cached_property, update_wrapper
from typing import Annotated, Any, Literal

from calcs.core.errors import CalcError, Faults, nearest
from calcs.core.items import Setting
from calcs.core.result import Result
from calcs.core.running import run_sheet
from calcs.core.sheet import Sheet
from calcs.core.supply import Supply

REGISTERED: dict[str, Method] = {}
_SHEETS_KEPT = 64


class Method:
    """Call it with inputs to run it, or with a sheet to add its steps to that sheet."""

    def __init__(self, build: Callable[..., None], title: str, propose: Callable[..., Any] | None) -> None:
        self._build, self.title, self._propose = build, title, propose
        self.name = build.__name__
        self._sheets: dict[Hashable, Sheet] = {}
        update_wrapper(self, build)

    def __call__(self, sheet: Sheet | None = None, /, **inputs: Any) -> Any:
        return self._run(Supply(inputs)) if sheet is None else self._build(sheet, **inputs)

    def __reduce__(self) -> str:
        return self.name  # pickled by reference, like the function it stands for

    @cached_property
    def _options(self) -> list[Setting]:
        hints = typing.get_type_hints(self._build, include_extras=True)
        options = []
        for name, parameter in [*inspect.signature(self._build).parameters.items()][1:]:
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

    def _run(self, supply: Supply) -> Result:
        return run_sheet(self._sheet(supply), supply, self._run)

    def _sheet(self, supply: Supply) -> Sheet:
        faults = Faults()
        chosen = {option.key: _choice(option, supply.raw, faults) for option in self._options}
        key = (*chosen.values(), _outline(supply.raw))
        if key in self._sheets and not faults.found:
            return self._sheets[key]
        sheet = Sheet(self.title)
        sheet._supply, definition = supply, sheet._definition
        definition.method, definition.fixed_units = self.name, False
        definition.settings += (
            replace(option, value=chosen[option.key], by_default=not sheet.given(option.key))
            for option in self._options
        )
        with faults.at():
            self._build(sheet, **chosen)
        faults.raise_any()
        sheet._supply = Supply()  # let go of the caller's arrays
        if sheet._reusable and len(self._sheets) < _SHEETS_KEPT:
            self._sheets[key] = sheet
        return sheet


def method(title: str, *, propose: Callable[..., Any] | None = None) -> Callable[[Callable[..., None]], Method]:
    """Make a function of a sheet and options into a method, known by the function's name.

    `propose(height, inputs)` may give `calcs new` a first set of inputs for a height in metres.
    """

    def register(build: Callable[..., None]) -> Method:
        made = Method(build, title, propose)
        if not build.__module__.startswith("calcs."):
            REGISTERED[made.name] = made
        return made

    return register


def _choice(option: Setting, raw: Mapping[str, Any], faults: Faults) -> Any:
    value = raw.get(option.key)
    if value is None:  # a required option is reported with the missing inputs
        return option.choices[0] if option.required else option.default
    if any(type(value) is type(choice) and value == choice for choice in option.choices):
        return value
    words = [str(c).lower() if isinstance(c, bool) else f'"{c}"' for c in option.choices]
    started = sum(word.lower().startswith(f'"{value}'.lower()) for word in words)
    advice = nearest(f'"{value}"', words) * (started < 2)  # "EC7" does not say which approach
    faults.add(f"must be one of {', '.join(words)}, not {value!r}.{advice}", option.key)
    return option.choices[0] if option.required else option.default


def _outline(raw: Any) -> Hashable:
    """Which keys there are and how long the lists: all that a sheet's shape can depend on."""
    if type(raw) is dict:
        return frozenset((key, _outline(value)) for key, value in raw.items() if value is not None)
    return tuple(map(_outline, raw)) if isinstance(raw, list | tuple) else None
