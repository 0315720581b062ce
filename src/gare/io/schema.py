"""The shapes that nested data must have, whether a file holds it or a program built it.

pydantic does the checking, and finds every fault in one call, each with its path. Its core schemas are quicker to build
than its models, and can take the names that a file declares. This module gives them short names, and words the faults.
"""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from pydantic_core import ErrorDetails, SchemaValidator, ValidationError
from pydantic_core import core_schema as core

from gare.errors import Fault
from gare.io.faults import MAX_LISTED, Faults, shown, suggestion

Schema: TypeAlias = core.CoreSchema
KeyPath: TypeAlias = tuple[str | int, ...]

LARGE = 2**19  # characters. A larger file may have millions of faults, which would take long to list.
MISSING = ...  # stands for a key that was left out, so that the fault can say what was expected


def validated(schema: Schema, value: object, fault_at: Callable[[KeyPath, str], Fault], size: int = 0) -> Any:
    """The value as the schema converts it, or an InputError with what `fault_at` makes of each path and cause.

    `size` is that of the file, if there is one.
    """
    try:
        return SchemaValidator(_hasty(schema) if size > LARGE else schema).validate_python(value)
    except ValidationError as failure:
        errors = failure.errors(include_url=False)
    faults = Faults()
    for error in errors:
        faults.add(fault_at(error["loc"], _cause(error)) if len(faults) < MAX_LISTED else Fault(""))
    return faults.raise_any()


def format_path(path: KeyPath, first: int = 0) -> str:
    """`trains[3].route`, where a list's items are counted from `first`."""
    steps = (f"[{step + first}]" if isinstance(step, int) else f".{shown(step)[1:-1]}" for step in path)
    return "".join(steps).removeprefix(".")


def expecting(what: str, *choices: Schema) -> Schema:
    """The first choice that fits. If none does, the one fault says `what` was expected."""
    return core.union_schema([*choices], mode="left_to_right", auto_collapse=False, custom_error_type="expected",
                             custom_error_message=what)  # fmt: skip


def then(schema: Schema, convert: Callable[[Any], Any]) -> Schema:
    """`convert` may refuse the value with a ValueError, whose message is the cause."""
    return core.no_info_after_validator_function(convert, schema)


def prepared(prepare: Callable[[Any], Any], schema: Schema) -> Schema:
    return core.no_info_before_validator_function(prepare, schema)


def of_type(kind: Any, what: str, *further: Schema) -> Schema:
    return core.chain_schema([expecting(what, core.is_instance_schema(kind)), *further])


def one_of(*values: object) -> Schema:
    return expecting(" or ".join(map(repr, values)), core.literal_schema([*values]))


def integer(least: int, most: int, *further: Schema) -> Schema:
    """Python's own int. numpy's overflow without a word, and compiled code takes no float."""
    exact = core.int_schema(ge=least, le=most, strict=True)
    return expecting(f"a whole number from {least:,} to {most:,}", exact, *further)


def whole(least: int, most: int) -> Schema:
    """A file may also write 300 as 300.0 or 3e2."""
    exact_float = core.float_schema(ge=-(2**53), le=2**53, strict=True)
    return integer(least, most, core.chain_schema([exact_float, core.int_schema(ge=least, le=most)]))


def number(least: int, most: int) -> Schema:
    """The Fraction that a file's decimal stands for."""
    within = core.float_schema(ge=least, le=most, allow_inf_nan=False, strict=True)
    return then(expecting(f"a number from {least:,} to {most:,}", within), lambda value: Fraction(str(value)))


def fraction(most: int) -> Schema:
    """An exact number that a program gave."""

    def within(value: Fraction) -> Fraction:
        if not 0 <= value <= most:
            raise ValueError(f"it must be from 0 to {most:,}")
        return value

    exact = core.int_schema(strict=True), core.is_instance_schema(Fraction)
    return then(expecting('an int, or a Fraction such as Fraction("0.5")', *exact), within)


TEXT = expecting("a name in quotes", core.str_schema(strict=True))
NAME = expecting("a name in quotes", core.str_schema(strict=True, pattern=r"\S"))
NUMBER = core.float_schema(strict=True)
ANYTHING = core.any_schema()
or_none = core.nullable_schema


def list_of(item: Schema, most: int | None = None, least: int = 0) -> Schema:
    """A list or a tuple, which comes back as a tuple."""
    items = then(core.list_schema(item, min_length=least, max_length=most), tuple)
    return of_type((list, tuple), "a list", items)


def named(entry: Schema, most: int | None = None, least: int = 0, key: Schema = TEXT) -> Schema:
    """A table whose keys are the user's own."""
    return of_type(Mapping, "a table", core.dict_schema(key, entry, min_length=least, max_length=most))


def optional(schema: Schema, default: object = None) -> Schema:
    return core.with_default_schema(schema, default=default)


def table(what: str = "a table", /, **keys: Schema) -> Schema:
    """A table with these keys and no others. Each must be there unless it is `optional`."""
    fields = {
        key: core.typed_dict_field(
            schema
            if schema["type"] == "default"
            else core.with_default_schema(schema, default=MISSING, validate_default=True)
        )
        for key, schema in keys.items()
    }
    # Forbidding other keys outright would not tell the fault which keys are known.
    never = core.is_instance_schema(type("Never", (), {}))
    others = core.custom_error_schema(never, "unknown_key", custom_error_message=" ".join(keys))
    return of_type(dict, what, core.typed_dict_schema(fields, extra_behavior="allow", extras_schema=others))


def record(kind: type, /, **attributes: Schema) -> Schema:
    """An object of one of the models' classes. It is only checked: what comes back is of no use."""
    fields = {name: core.model_field(schema) for name, schema in attributes.items()}
    what = f"{kind.__module__.partition('.model')[0]}.model.{kind.__name__}"
    return of_type(kind, f"a {what}", core.model_fields_schema(fields, from_attributes=True))


def refuse(flaws: Iterable[tuple[str, str]], file: str | None = None) -> None:
    """Raise an InputError of these places and causes, if there are any."""
    faults = Faults()
    for place, cause in flaws:
        faults.add(Fault(cause, file, column=place))
    faults.raise_any()


def ensure_shape(schema: Schema, value: object, name: str) -> None:
    """For an argument of a library call."""
    validated(schema, value, lambda path, cause: Fault(cause, column=format_path((name, *path))))


def _hasty(schema: Any) -> Any:
    """The schema with each list given up at its first faulty item."""
    if isinstance(schema, list):
        return [_hasty(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    return {key: _hasty(part) for key, part in schema.items()} | (
        {"fail_fast": True} if "items_schema" in schema else {}
    )


def _cause(error: ErrorDetails) -> str:
    message, value, context = error["msg"], error["input"], error.get("ctx", {})
    match error["type"]:
        case "expected" if value is MISSING:
            return f"missing; expected {message}"
        case "expected":
            return f"expected {message}, found {described(value)}"
        case "unknown_key":
            hint = suggestion(str(error["loc"][-1]), message.split())
            return f"unknown key{hint or '; the keys are ' + message.replace(' ', ', ')}"
        case "too_short":
            return "it is empty"
        case "too_long":
            return f"its entries are past the limit of {context['max_length']:,}"
    return str(context.get("error", message))


def described(value: object) -> str:
    if type(value).__module__ == "numpy":
        return f"numpy's {type(value).__name__}; convert it to Python's own type"
    match value:
        case str():
            return f"the text {shown(value)}"
        case int() if abs(value) > 2**64:
            return "a huge number"
        case int() | float() | None:
            return str(value)
    return "a table" if isinstance(value, dict) else f"a {type(value).__name__}"
