"""The files that go on the board. Bytecode spares it the compiler's peak of memory."""

import importlib.util
import subprocess
from pathlib import Path

from kilnkit.errors import KitError
from kilnkit.link.trimming import needed_formulas, without_typing

PACKAGES = ("kilnfw", "shared_formulas", "microdot")
AT_PROMPT = "at_prompt.py"
_PAGE_SUFFIXES = (".html", ".css", ".js")


def package_folder(name: str) -> Path:
    """Where a package's files are, without importing it."""
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise KitError(f"The package {name} is missing. Install kilnkit again.")
    return Path(spec.origin).parent


def _files() -> dict[Path, bytes]:
    """What the board needs of each file, by its name under /lib."""
    firmware, formulas, microdot = map(package_folder, PACKAGES)
    programs = {
        path.relative_to(firmware.parent): without_typing(path.read_text("utf-8"))
        for path in firmware.rglob("*.py")
        if path.name != AT_PROMPT
    }
    offered = {path.stem: path.read_text("utf-8") for path in formulas.glob("*.py")}  # its sub-packages are the host's
    for module, source in {"__init__": "", **needed_formulas(offered, programs.values())}.items():
        programs[Path(formulas.name, f"{module}.py")] = source
    files = {name: source.encode() for name, source in programs.items()}
    page = [path for path in firmware.rglob("*") if path.suffix in _PAGE_SUFFIXES]
    files |= {path.relative_to(firmware.parent): path.read_bytes() for path in page}
    return files | {
        Path(microdot.name, name): (microdot / name).read_bytes() for name in ("__init__.py", "microdot.py")
    }


def compile_firmware(lib: Path) -> None:
    """Fill `lib` as the board's /lib: the firmware, its formulas and microdot as .mpy, and the phone page as it is."""
    import mpy_cross

    for name, content in _files().items():
        target = lib / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if name.suffix != ".py":
            target.write_bytes(content)
            continue
        # Crash reports name a module by its path on the board, a string that the board holds anyway.
        compiled = name.with_suffix(".mpy")
        # The source goes in by a pipe and the result is named from its folder: on Windows mpy-cross cannot open a
        # path with letters outside the code page, as a user's home may have.
        arguments = ("-s", f"/lib/{compiled.as_posix()}", "-o", compiled.name, "-")
        process = mpy_cross.run(*arguments, cwd=target.parent, stdin=subprocess.PIPE, stderr=subprocess.PIPE)
        complaint = process.communicate(content)[1].decode(errors="replace")
        if process.returncode:
            raise KitError(f"mpy-cross cannot compile {name}. Install kilnkit again.\n{complaint}")
