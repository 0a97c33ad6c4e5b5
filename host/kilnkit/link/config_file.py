"""A kit's configuration as a file on this computer. The kit itself judges its content."""

import json
from pathlib import Path
from typing import Any

from kilnkit.errors import InputError


def read_config_file(path: Path) -> dict[str, Any]:
    try:
        config = json.loads(path.read_bytes())  # it detects UTF-16 and a byte order mark
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.msg}. A configuration is JSON.") from error
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from error
    if not isinstance(config, dict):
        raise InputError(f'{path} must hold one JSON object, such as {{"sampling": "stack"}}.')
    return config
