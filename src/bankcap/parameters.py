"""Parameter sets that describe themselves and refuse values outside their domain."""

import dataclasses
import math
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from inspect import cleandoc
from numbers import Real
from typing import Any, Self, get_args, get_type_hints

from bankcap.errors import InputError, suggest

__all__ = ["Summary"]

_BOUNDS = {
    "above": operator.gt,
    "at_least": operator.ge,
    "below": operator.lt,
    "at_most": operator.le,
}
_SWITCH = {"true": True, "yes": True, "on": True, "1": True, "1.0": True}
_SWITCH |= {"false": False, "no": False, "off": False, "0": False, "0.0": False}


def parameter(
    default: Any,
    meaning: str,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
    choices: Sequence[object] | None = None,
) -> Any:
    """A field of a `ParameterSet`, with its meaning and its domain."""
    limits = {"above": above, "at_least": at_least, "below": below, "at_most": at_most}
    bounds = {word: limit for word, limit in limits.items() if limit is not None}
    metadata = {"meaning": meaning, "bounds": bounds, "choices": choices}
    return dataclasses.field(default=default, metadata=metadata)


def convert(name: str, value: object, kind: object) -> Any:
    """`value` as a bool, int, float or str. It may be text, as on a command line."""
    text = str(value).strip()
    if kind is bool:
        if text.lower() not in _SWITCH:
            raise InputError(f"{name} must be true or false, not {value!r}.")
        return _SWITCH[text.lower()]
    if kind is str:
        return text
    if kind not in (int, float):
        return value
    try:
        if isinstance(value, bool) or not isinstance(value, Real | str):
            raise ValueError
        number = float(value)
    except (ValueError, OverflowError):
        raise InputError(f"{name} must be a number, not {value!r}.") from None
    if not math.isfinite(number):
        raise InputError(f"{name} must be a finite number, not {text}.")
    if kind is float:
        return number
    if not number.is_integer():
        raise InputError(f"{name} must be a whole number, not {text}.")
    return int(text) if text.isdecimal() else int(number)


@cache
def _kinds(cls: type) -> dict[str, tuple[object, bool]]:
    """Each field's type, and whether it may be None."""
    kinds = {}
    for name, hint in get_type_hints(cls).items():
        optional = type(None) in get_args(hint)
        kinds[name] = (get_args(hint)[0] if optional else hint, optional)
    return kinds


def _domain(field: dataclasses.Field[Any]) -> str:
    if choices := field.metadata.get("choices"):
        return "one of " + ", ".join(map(str, choices))
    bounds = field.metadata.get("bounds", {})
    return " and ".join(f"{word.replace('_', ' ')} {limit:g}" for word, limit in bounds.items())


def _check_domain(field: dataclasses.Field[Any], value: Any) -> None:
    choices, bounds = field.metadata.get("choices"), field.metadata.get("bounds", {})
    if (choices and value not in choices) or not all(
        _BOUNDS[word](value, limit) for word, limit in bounds.items()
    ):
        raise InputError(
            f"{field.name} ({field.metadata['meaning']}) must be {_domain(field)}, not {value!r}."
            + suggest(value, choices or ())
        )


def _in_words(field: dataclasses.Field[Any]) -> str:
    meaning, domain = field.metadata["meaning"], _domain(field)
    limits = f" It must be {domain}." if domain else ""
    return f"{meaning[:1].upper()}{meaning[1:]}. The default is {field.default!r}.{limits}"


def _full_name(kind: type) -> str:
    """Such as rosen.Parameters."""
    ours = kind.__module__.startswith("bankcap.")
    return f"{kind.__module__.split('.')[1]}.{kind.__name__}" if ours else kind.__name__


@dataclass(frozen=True, repr=False)
class ParameterSet:
    """The base of every model's parameters. An instance is always inside its domain."""

    def __init_subclass__(cls) -> None:
        """Give `help` each field's meaning, and keep the dataclass from writing its own repr."""
        cls.__repr__ = ParameterSet.__repr__  # type: ignore[method-assign]
        lines = [
            f"{name}\n    {_in_words(field)}"
            for name, field in vars(cls).items()
            if isinstance(field, dataclasses.Field) and field.metadata
        ]
        if lines:
            section = "\n".join(["Parameters", "----------", *lines])
            cls.__doc__ = f"{cleandoc(cls.__doc__ or '')}\n\n{section}\n"

    @classmethod
    def given(cls, parameters: object, changes: Mapping[str, object]) -> Self:
        """What a caller means by a parameter set, or none, and some changes to it.

        Parameters
        ----------
        parameters
            An instance, a mapping of changes to the defaults, or None for the defaults.
        changes
            Values that replace those, by name.
        """
        if parameters is None or isinstance(parameters, Mapping):
            return cls().replace(**{**(parameters or {}), **changes})
        if not isinstance(parameters, cls):
            raise InputError(
                f"This takes {_full_name(cls)}, not {_full_name(type(parameters))}. "
                "Single values go by name."
            )
        return parameters.replace(**changes) if changes else parameters

    def __post_init__(self) -> None:
        cls: type = type(self)
        kinds = _kinds(cls)
        for field in dataclasses.fields(self):
            kind, optional = kinds[field.name]
            value = getattr(self, field.name)
            unset = value is None or (isinstance(value, str) and value.lower() in ("none", "off"))
            if optional and unset:
                value = None
            else:
                if type(value) is not float or kind is not float or not math.isfinite(value):
                    value = convert(field.name, value, kind)
                _check_domain(field, value)
            object.__setattr__(self, field.name, value)
        self.check()

    def check(self) -> None:
        """Raise `InputError` if values that are valid alone cannot hold together."""

    def replace(self, /, **overrides: object) -> Self:
        """A copy with some values changed.

        Parameters
        ----------
        **overrides
            The new values, by name. Text is converted, as on a command line.
        """
        names = [field.name for field in dataclasses.fields(self)]
        for name in overrides:
            if name not in names:
                hint = suggest(name, names) or f" The parameters are {', '.join(names)}."
                raise InputError(f"There is no parameter '{name}'.{hint}")
        return dataclasses.replace(self, **overrides)

    def to_dict(self) -> dict[str, Any]:
        """The values by name."""
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def describe(self) -> list[dict[str, Any]]:
        """One record a parameter: its name, value, domain and meaning."""
        return [
            {
                "name": field.name,
                "value": getattr(self, field.name),
                "domain": _domain(field),
                "meaning": field.metadata.get("meaning", ""),
            }
            for field in dataclasses.fields(self)
        ]

    def _rows(self) -> list[tuple[str, str, str]]:
        """Values are in full, so that two sets that differ never look the same."""
        return [(one["name"], repr(one["value"]), one["meaning"]) for one in self.describe()]

    def __repr__(self) -> str:
        pairs = [(f"{name}={value},", meaning) for name, value, meaning in self._rows()]
        width = max((len(setting) for setting, _ in pairs), default=0)
        lines = [f"    {setting:{width}}  # {meaning}" for setting, meaning in pairs]
        return "\n".join([f"{type(self).__name__}(", *lines, ")"])

    def _repr_html_(self) -> str:
        import pandas as pd

        table = pd.DataFrame(self._rows(), columns=["parameter", "value", "meaning"])
        left = "<style>.bankcap-parameters td {text-align: left !important}</style>"
        return left + table.to_html(index=False, justify="left", classes="bankcap-parameters")


@dataclass(frozen=True)
class Summary:
    """One solved model in plain values, as `bankcap solve --json` prints it.

    Attributes
    ----------
    parameters, results, diagnostics
        Each by name. A result that is undefined is None.
    """

    parameters: dict[str, Any]
    results: dict[str, Any]
    diagnostics: dict[str, Any]
