"""Hold what the user supplied against what the sheet declares."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from calcs.core.errors import CalcError, Faults, KeyPath, nearest
from calcs.core.formula.arithmetic import COMPARISONS
from calcs.core.formula.lists import MAX_ITEMS
from calcs.core.formula.tree import quantity_text
from calcs.core.formula.unit_check import listed_words
from calcs.core.sheet.items import Definition, Input
from calcs.core.sheet.user_inputs import Context, Raw, UserInputs
from calcs.core.units.quantities import Given, read_as
from calcs.core.units.rounding import figures
from calcs.core.units.systems import in_system
from calcs.core.units.unit import NO_UNIT, Value, plain

Givens = dict[str, Given | list[Given]]
_BOUND_WORDS = {">": "above", ">=": "at least", "<": "below", "<=": "at most"}


def read_inputs(definition: Definition, user_inputs: UserInputs, faults: Faults) -> Givens:
    """The inputs by symbol. Faults are gathered, not raised."""
    givens: Givens = {}
    absent = {s.key for s in definition.settings if s.required and not s.record and s.key not in user_inputs.raw}
    for key in sorted(absent):
        faults.add("this is required.", key)
    for declared in definition.inputs:
        if declared.path[0] not in absent:
            with faults.at(*declared.path):
                raw = definition.sized.get(declared.path) or user_inputs.at(declared.path)
                if declared.choices and isinstance(raw, list | tuple) and user_inputs.context.lists_are_cases:
                    raw = np.array(raw, object)
                chosen = declared.choices and _read_choice(declared, raw, definition)
                givens[declared.symbol] = chosen or _read(declared, raw, user_inputs.context)
    return givens


def refuse_unknown_keys(definition: Definition, user_inputs: UserInputs, faults: Faults) -> None:
    used = {declared.path for declared in definition.inputs}
    used |= {setting.path for setting in definition.settings}
    unused = {declared.path: declared for declared in definition.unused_inputs}
    with_records = {path[0] for path in (*used, *unused) if len(path) > 1 and isinstance(path[2], str)}
    for path in _supplied_paths(user_inputs.raw, with_records):
        if path in unused and path not in used:
            faults.add(f"this is used only {unused[path].condition}.", *path)
        elif path not in used:
            siblings = (str(known[-1]) for known in (*used, *unused) if known[:-1] == path[:-1])
            advice = nearest(str(path[-1]), siblings)
            if not advice and definition.method != "sheet":
                advice = f" `calcs explain {definition.method}` lists the keys."
            faults.add(f"unknown key.{advice}", *path)


def _supplied_paths(raw: Mapping[str, Raw], with_records: set[str | int]) -> Iterator[KeyPath]:
    for key, value in raw.items():
        if value is not None:
            yield (key,)
        if key in with_records and value is not None:
            for index, record in enumerate(value):
                yield from ((key, index, name) for name in record if record[name] is not None)


def describe_range(declared: Input) -> str:
    return " and ".join(
        f"{_BOUND_WORDS[op]} {quantity_text(figures(limit), declared.unit)}" for op, limit in declared.bounds
    )


def violations(declared: Input, value: Value) -> Iterator[tuple[Value, str]]:
    """For each rule on an input, which cases break it, and the rule in words."""
    yield ~np.isfinite(value), "a finite number"
    for op, limit in declared.bounds:
        holds = COMPARISONS[op](value, np.float64(declared.unit.to_si(limit)))
        yield ~holds, describe_range(declared)
    if declared.whole:
        yield value != np.rint(value), "a whole number"


def _read(declared: Input, raw: object, context: Context) -> Given | list[Given]:
    if raw is None and declared.default is None:
        sample = f'"{declared.example}"' if isinstance(declared.example, str) else declared.example
        raise CalcError(
            f"this is required{' ' + declared.condition if declared.condition else ''}"
            + (f" ({declared.note[0].lower()}{declared.note[1:]})" if declared.note else "")
            + (f": add, say, {declared.path[-1]} = {sample}." if declared.example else ".")
        )
    if raw is None:
        return _default(declared, context)
    if isinstance(raw, list | tuple) and raw and context.lists_are_cases and not declared.many:
        return _read_cases(declared, raw, context)
    if not (declared.many and isinstance(raw, list | tuple)):
        return _read_one(declared, raw, context)
    if not 0 < len(raw) <= MAX_ITEMS:
        raise CalcError(f"a list must hold from 1 to {MAX_ITEMS} items.")
    faults, listed = Faults(), []
    for index, item in enumerate(raw):
        with faults.at(index):
            listed.append(_read_one(declared, item, context))
    faults.raise_any()
    return listed


def _read_cases(declared: Input, listed: Sequence[object], context: Context) -> Given:
    """As an array, in the unit of the first."""
    faults, read = Faults(), []
    for index, item in enumerate(listed):
        with faults.at(index):
            read.append(read_as(item, declared.unit, context.decimal))
            if np.ndim(read[-1].magnitude):
                raise CalcError("a list of cases holds single values, and no arrays.")
    faults.raise_any()
    unit = read[0].unit
    return Given(np.array([each.magnitude if each.unit == unit else unit.from_si(each.value) for each in read]), unit)


def _read_choice(declared: Input, raw: object, definition: Definition) -> Given:
    """Its magnitude is the number that stands for the word. An array of words gives an array."""
    origin = "default" * (raw is None) or (raw.origin if isinstance(raw, Given) else "")
    word = declared.default if raw is None else raw.typed if isinstance(raw, Given) else raw
    words = np.asarray(word if isinstance(word, str | np.ndarray) else None, object)
    for each in set(words.flat):
        if not isinstance(each, str) or plain(each) not in declared.choices:
            found = f", not '{each}'" if isinstance(each, str) else ", as text"
            raise CalcError(f"must be one of {listed_words(declared.choices)}{found}.")
    codes = np.array([definition.words[plain(each)] for each in words.flat], float).reshape(words.shape)
    return Given(codes[()], NO_UNIT, typed=word if isinstance(word, str) else "", origin=origin)


def _default(declared: Input, context: Context) -> Given:
    given = read_as(declared.default, declared.unit)
    unit = in_system(given.unit, context.system)
    if unit != given.unit:
        given = Given(unit.from_si(given.value), unit)
    return replace(given, origin="default")


def _read_one(declared: Input, raw: object, context: Context) -> Given:
    try:
        given = read_as(raw, declared.unit, context.decimal)
    except CalcError as error:
        sample = declared.example or declared.default
        if not isinstance(sample, str) or sample.startswith("=") or "cannot read" not in str(error):
            raise
        reason = re.sub(r"[:.] [Ww]rite .*", ".", str(error))
        raise CalcError(f'{reason} Write a number and its unit, such as "{sample}".') from None
    if np.ndim(given.magnitude) == 0:  # an array's bad rows are marked when it runs
        for broken, rule in violations(declared, given.value):
            if broken:
                shown = given.typed or quantity_text(figures(given.magnitude), given.unit)
                raise CalcError(f"must be {rule}, not {shown}.")
    return given
