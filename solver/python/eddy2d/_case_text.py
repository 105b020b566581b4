"""Writes a dict as a case file."""

import json
import os
from collections.abc import Mapping

import numpy as np

from .errors import BadInput

SOURCE = "<dict>"  # stands for the file in messages
# The keys whose texts name files, which the case file would look for beside itself.
PATH_KEYS = {"file", "material_folders", "bh_curve", "loop", "table"}


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _entry(key: object, value: object, parents: tuple[str, ...]) -> str:
    return f"{_quoted(str(key))} = {_value(value, (*parents, str(key)))}"


def _value(value: object, keys: tuple[str, ...]) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, os.PathLike):
        value = os.fsdecode(value)
    if isinstance(value, complex):
        value = {"re": value.real, "im": value.imag}
    if isinstance(value, str):
        is_path = keys[-1] in PATH_KEYS and keys[0] not in ("parameters", "sweep")
        return _quoted(os.path.join(os.getcwd(), value) if is_path else value)
    if isinstance(value, (bool, int, float)):
        return repr(value).lower()
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_entry(key, item, keys) for key, item in value.items()) + " }"
    if isinstance(value, (list, tuple, range)):
        return "[" + ", ".join(_value(item, keys) for item in value) + "]"
    raise BadInput(f"{SOURCE}: {'.'.join(keys)}: a case cannot hold {value!r}; give a number, a text, a list or a dict")


def case_text(case: Mapping[str, object]) -> str:
    return "".join(_entry(key, value, ()) + "\n" for key, value in case.items())
