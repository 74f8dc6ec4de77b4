"""Declares a typed parameter, with the getter and setter that PySpark's users expect."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable, Protocol, TypeVar, cast

from pyspark.ml.param import Param, Params, TypeConverters

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
Stage = TypeVar("Stage", bound=Params)


class OptionalGetter(Protocol[T_co]):
    """Such a method, as its callers see it."""

    def __call__(self) -> T_co | None: ...


def param(name: str, doc: str, convert: Callable[[Any], T]) -> Param[T]:
    return Param(Params._dummy(), name, doc, convert)


def text(name: str, doc: str) -> Param[str]:
    return param(name, doc, TypeConverters.toString)


def integer(name: str, doc: str) -> Param[int]:
    return param(name, doc, TypeConverters.toInt)


def number(name: str, doc: str) -> Param[float]:
    return param(name, doc, TypeConverters.toFloat)


def getter(declared: Param[T]) -> Callable[[Params], T]:
    """For a parameter that has a default."""

    def get(self: Params) -> T:
        value: T = self.getOrDefault(declared.name)
        return value

    get.__doc__ = f"Gets {declared.name}: {declared.doc}."
    return get


def optional_getter(declared: Param[T]) -> OptionalGetter[T]:
    """For a parameter whose default only the JVM knows."""

    def get(self: Params) -> T | None:
        return self.getOrDefault(declared.name) if self.isDefined(declared.name) else None

    get.__doc__ = f"Gets {declared.name}, or None if it is not set: {declared.doc}."
    return cast("OptionalGetter[T]", get)


def setter(declared: Param[T]) -> Callable[[Stage, T], Stage]:
    def set_value(self: Stage, value: T) -> Stage:
        return set_all(self, {declared.name: value})

    set_value.__doc__ = f"Sets {declared.name}: {declared.doc}."
    return set_value


def set_all(stage: Stage, values: Mapping[str, object]) -> Stage:
    """Sets parameters by name. None leaves one as it is."""
    for name in values:
        if not stage.hasParam(name):
            known = ", ".join(each.name for each in stage.params)
            raise TypeError(f"{type(stage).__name__} has no parameter {name!r}; it has {known}")
    return stage._set(**{name: value for name, value in values.items() if value is not None})
