"""Quantities for the caller: in the caller's own pint registry, and able to meet those of any other."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import cache
from typing import Any

from calcs.core.units.spellings import full_registry

Quantity = Any  # pint's; its class belongs to a registry, which is loaded late
_MEETINGS = [f"__{way}{op}__" for op in ("add", "sub", "mul", "truediv", "floordiv", "mod") for way in ("", "r", "i")]
_MEETINGS += ["__eq__", "__ne__", "__lt__", "__le__", "__gt__", "__ge__", "__array_ufunc__", "__array_function__"]


def is_quantity(value: object) -> bool:
    return hasattr(value, "magnitude") and hasattr(value, "unit_items")


def registry_of(quantity: Quantity) -> Any:
    return getattr(quantity, "_REGISTRY")  # noqa: B009  pint offers no other way


def chosen_registry() -> Any:
    """The one given to `pint.set_application_registry`, else None."""
    pint = sys.modules.get("pint")
    registry = pint and pint.get_application_registry().get()
    return None if registry is None or registry is getattr(pint, "_DEFAULT_REGISTRY", None) else registry


def quantity_in(registry: Any, magnitude: Any, unit: str) -> Quantity:
    """With None, in the package's own registry."""
    own = _sociable(full_registry())(magnitude, unit)
    return own if registry is None else _adopted(own, _sociable(registry))


def _adopted(quantity: Quantity, kind: type) -> Quantity:
    import pint

    if registry_of(quantity) is registry_of(kind):
        return quantity
    if not all(name in registry_of(kind) for name, _ in quantity.unit_items()):  # pint itself has no psf
        quantity = quantity.to_base_units()
    return kind(quantity.magnitude, pint.util.UnitsContainer(dict(quantity.unit_items())))


@cache
def _sociable(registry: Any) -> type:
    """The registry's class of quantity, but one that first brings a stranger into that registry."""

    def welcomed(value: Any) -> Any:
        if isinstance(value, list | tuple):
            return type(value)(map(welcomed, value))
        return _adopted(value, kind) if is_quantity(value) and not isinstance(value, type) else value

    def meeting(method: Callable[..., Any]) -> Callable[..., Any]:
        return lambda self, *args, **options: method(self, *map(welcomed, args), **options)

    base = registry.Quantity
    methods = {name: meeting(getattr(base, name)) for name in _MEETINGS if hasattr(base, name)}
    kind = type("Quantity", (base,), methods | {"__hash__": base.__hash__})
    return kind
