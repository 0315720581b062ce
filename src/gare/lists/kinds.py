"""The three lists, by the names that the command and the library take."""

from enum import StrEnum


class SheetKind(StrEnum):
    PLATFORMS = "platforms"
    SHUNTING = "shunting"
    UNITS = "units"
