"""The firmware's files, and their bytecode, which spares the board the compiler's peak of memory."""

import importlib.util
import subprocess
from pathlib import Path

from kilnkit.errors import KitError


def package_folder(name: str) -> Path:
    """Where a package's files are, without importing it."""
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise KitError(f"The package {name} is missing. Install kilnkit again.")
    return Path(spec.origin).parent


def compile_firmware(lib: Path) -> None:
    """Fill `lib` as the board's /lib: kilnfw, and the top level of shared_formulas, as .mpy files."""
    import mpy_cross

    for package, pattern in (("kilnfw", "**/*.py"), ("shared_formulas", "*.py")):
        folder = package_folder(package)
        for source in folder.glob(pattern):
            name = source.relative_to(folder.parent)
            target = (lib / name).with_suffix(".mpy")
            target.parent.mkdir(parents=True, exist_ok=True)
            process = mpy_cross.run("-s", name.as_posix(), "-o", str(target), str(source), stderr=subprocess.PIPE)
            complaint = process.communicate()[1].decode(errors="replace")
            if process.returncode:
                raise KitError(f"mpy-cross cannot compile {source}. Install kilnkit again.\n{complaint}")
