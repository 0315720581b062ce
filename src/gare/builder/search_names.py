"""Finding a place by the name that a user types."""

import re
import unicodedata
from collections.abc import Collection


def plain(name: str) -> str:
    """Without letter case, accents and punctuation."""
    letters = (c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"\w+", "".join(letters)))


def nearest_names(wanted: str, names: Collection[str]) -> list[str]:
    """Of plain names: those that hold it, and then those that are spelt much like it."""
    from rapidfuzz import fuzz, process

    near = sorted((name for name in names if wanted and wanted in name), key=len)
    near += [name for name, *_ in process.extract(wanted, list(names), scorer=fuzz.ratio, limit=5, score_cutoff=60)]
    return list(dict.fromkeys(near))
