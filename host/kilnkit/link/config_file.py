"""A kit's configuration as a file on this computer. The kit itself judges its content."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

from kilnkit.errors import InputError


def read_config_file(path: Path) -> dict[str, Any]:
    return parse_config(path.read_bytes(), str(path))


def parse_config(content: bytes | str, path: str) -> dict[str, Any]:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, count in Counter(key for key, _ in pairs).items():
            if count > 1:
                raise InputError(f"{path} has the key {key!r} twice in one table. Remove one of them.")
        return dict(pairs)

    def refuse(word: str) -> None:
        raise InputError(f"{path} has the value {word}. Give a number, or leave its key out.")

    try:  # it detects UTF-16 and a byte order mark
        config = json.loads(content, object_pairs_hook=without_repeats, parse_constant=refuse)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.msg}. A configuration is JSON.") from error
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from error
    if not isinstance(config, dict):
        raise InputError(f'{path} must hold one JSON object, such as {{"sampling": "stack"}}.')
    return config
