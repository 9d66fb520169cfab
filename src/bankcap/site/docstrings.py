"""One function, class or constant, as an entry of the API reference."""

import dataclasses
import inspect
import re
import reprlib
from collections.abc import Mapping
from functools import cached_property
from html import escape
from textwrap import indent
from typing import Any

from sphinx.ext.napoleon import Config, NumpyDocstring

from bankcap.parameters import ParameterSet
from bankcap.report.tables import html_table
from bankcap.report.views import with_code
from bankcap.results import Result

Homes = Mapping[int, str]  # the public name of each object, by its id
_STYLE: Any = Config(
    napoleon_use_param=False,  # so that arguments with one description share a line
    napoleon_use_rtype=False,
    napoleon_custom_sections=[("Attributes", "params_style"), ("Raises", "params_style")],
)


def is_parameters(member: object) -> bool:
    """Whether it is a set of parameters with a default for each."""
    if not (inspect.isclass(member) and issubclass(member, ParameterSet)):
        return False
    return all(
        each.default is not each.empty for each in inspect.signature(member).parameters.values()
    )


def _docstring(member: object) -> str:
    text = (member.__doc__ if inspect.isclass(member) else inspect.getdoc(member)) or ""
    written_by_python = inspect.isclass(member) and text.startswith(f"{member.__name__}(")
    linked = re.sub(r"(?<![`\w/\"])(docs/\w+)\.md", r":doc:`/\1`", inspect.cleandoc(text))
    return "" if written_by_python else linked


def opening(member: object) -> str:
    """The first paragraph of a docstring, on one line."""
    return " ".join(_docstring(member).partition("\n\n")[0].split())


def as_rst(member: object) -> str:
    """A docstring, in which a class of the same package or a name from `bankcap` is a link."""
    text = str(NumpyDocstring(_docstring(member), _STYLE)).replace("* -- ", "*: ")
    return re.sub(r"(?<![`:\w])`(bankcap\.[\w.]+|[A-Z][a-z]\w+)`(?!`)", r":py:obj:`\1`", text)


class _Shown(str):
    """A default, as a signature shows it."""

    __repr__ = str.__str__


def _signature(function: Any) -> str:
    """Names and defaults. The docstring says in words what each argument may be."""
    shown = []
    for each in inspect.signature(function).parameters.values():
        plain = each.default is each.empty or (
            len(repr(each.default)) < 30 and "<" not in repr(each.default)
        )
        if each.name != "self":
            default = each.default if plain else _Shown("...")
            shown.append(each.replace(annotation=each.empty, default=default))
    return str(inspect.Signature(shown))


def _directive(kind: str, head: str, *blocks: str) -> str:
    return "\n\n".join(
        [f".. py:{kind}:: {head}", *(indent(text, "   ") for text in blocks if text)]
    )


def _result(function: Any, homes: Homes) -> str:
    """A link to the class that a function returns, if that is public."""
    function = inspect.unwrap(function)
    returned = getattr(function, "__annotations__", {}).get("return")
    if isinstance(returned, str):
        returned = function.__globals__.get(returned)
    return f" -> ~{homes[id(returned)]}" if id(returned) in homes else ""


def _function(kind: str, name: str, function: Any, homes: Homes) -> str:
    head = name + _signature(function) + _result(function, homes)
    return _directive(kind, head, as_rst(function))


def _table(header: list[str], rows: list[list[str]]) -> str:
    """Its first column is names."""
    cells = [
        [f"<code>{name}</code>", *(with_code(escape(c)) for c in rest)] for name, *rest in rows
    ]
    markup = html_table([header, *cells], [False] * len(header), fold=False)
    return f".. raw:: html\n\n{indent(markup, '   ')}" if rows else ""


def _parameters(cls: Any) -> str:
    rows = [
        [each["name"], repr(each["value"]), each["meaning"], each["domain"]]
        for each in cls().describe()
    ]
    return _table(["Parameter", "Default", "Meaning", "Domain"], rows)


def _fields(cls: type) -> str:
    """The fields that the docstring leaves out, each with the comment beside it."""
    if not dataclasses.is_dataclass(cls):
        return ""
    described = re.findall(r"^(\w+(?:, \w+)*)(?: :.*)?\n    ", _docstring(cls), re.MULTILINE)
    names = [field.name for field in dataclasses.fields(cls) if not field.name.startswith("_")]
    if not (names := [name for name in names if name not in ", ".join(described).split(", ")]):
        return ""
    comments = dict(re.findall(r"^    (\w+): .*?  # (.*)", inspect.getsource(cls), re.MULTILINE))
    if not comments.keys() & names:
        return f"Its fields include {', '.join(f'``{name}``' for name in names)}."
    return _table(["Field", "Holds"], [[name, comments.get(name, "")] for name in names])


def _members(cls: type, homes: Homes) -> list[str]:
    """Its methods and properties, inherited ones included."""
    own = (base for base in reversed(cls.__mro__) if base.__module__.startswith("bankcap"))
    found = {name: each for base in own for name, each in vars(base).items() if name[0] != "_"}
    entries = []
    for name, member in found.items():
        if cls is not Result and member is vars(Result).get(name):
            continue
        if isinstance(member, property | cached_property):
            entries.append(_directive("attribute", name, as_rst(member)))
        elif inspect.isroutine(member):
            entries.append(_function("method", name, getattr(cls, name), homes))
    return entries


def _class(name: str, cls: type, homes: Homes) -> str:
    if issubclass(cls, BaseException):
        base = homes.get(id(cls.__base__), getattr(cls.__base__, "__name__", ""))
        return _directive("exception", name, as_rst(cls), f"It is a :py:exc:`~{base}`.")
    if is_parameters(cls):
        head = f"{name}(**values)"
        return _directive("class", head, as_rst(cls), _parameters(cls), *_members(cls, homes))
    head, shared = name if issubclass(cls, Result) else name + _signature(cls), ""
    if issubclass(cls, Result) and cls is not Result:
        methods = (
            f":py:meth:`~bankcap.results.Result.{each}`" for each in ("summary", "to_frame", "plot")
        )
        shared = "Like every result, it has {}, {} and {}.".format(*methods)
    return _directive("class", head, as_rst(cls), _fields(cls), shared, *_members(cls, homes))


def entry(path: str, member: object, homes: Homes) -> str:
    """The entry for the object at `path`, or a pointer if its home is under another name."""
    name = path.rpartition(".")[2]
    if (home := homes.get(id(member), path)) != path:
        kind = "class" if inspect.isclass(member) else "function"
        return _directive(kind, f"{name}(...)", f"The same as :py:obj:`{home}`.")
    if inspect.isclass(member):
        return _class(name, member, homes)
    if inspect.isroutine(member):
        return _function("function", name, member, homes)
    shown = reprlib.Repr()
    shown.maxtuple = shown.maxlist = shown.maxdict = 30
    shown.maxstring = shown.maxother = 200
    return _directive("data", name, f"``{shown.repr(member)}``")
