"""The files that go on the board. Bytecode spares it the compiler's peak of memory."""

import importlib.util
import subprocess
from collections.abc import Iterator
from pathlib import Path

from kilnkit.errors import KitError

PACKAGES = ("kilnfw", "shared_formulas", "microdot")
AT_PROMPT = "at_prompt.py"
_PAGE_SUFFIXES = (".html", ".css", ".js")


def package_folder(name: str) -> Path:
    """Where a package's files are, without importing it."""
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise KitError(f"The package {name} is missing. Install kilnkit again.")
    return Path(spec.origin).parent


def _sources() -> Iterator[tuple[Path, Path]]:
    """Each file, and its name under /lib."""
    firmware, formulas, microdot = map(package_folder, PACKAGES)
    chosen = {
        firmware: [
            path for path in firmware.rglob("*") if path.suffix in (".py", *_PAGE_SUFFIXES) and path.name != AT_PROMPT
        ],
        formulas: list(formulas.glob("*.py")),  # its sub-packages are the host's
        microdot: [microdot / "__init__.py", microdot / "microdot.py"],
    }
    for folder, paths in chosen.items():
        for path in paths:
            yield path, path.relative_to(folder.parent)


def compile_firmware(lib: Path) -> None:
    """Fill `lib` as the board's /lib: the firmware, the formulas and microdot as .mpy, and the phone page as it is."""
    import mpy_cross

    for source, name in _sources():
        target = lib / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.suffix != ".py":
            target.write_bytes(source.read_bytes())
            continue
        # The source goes in by a pipe and the result is named from its folder: on Windows mpy-cross cannot open a
        # path with letters outside the code page, as a user's home may have.
        arguments = ("-s", name.as_posix(), "-o", f"{source.stem}.mpy", "-")
        process = mpy_cross.run(*arguments, cwd=target.parent, stdin=subprocess.PIPE, stderr=subprocess.PIPE)
        complaint = process.communicate(source.read_bytes())[1].decode(errors="replace")
        if process.returncode:
            raise KitError(f"mpy-cross cannot compile {source}. Install kilnkit again.\n{complaint}")
