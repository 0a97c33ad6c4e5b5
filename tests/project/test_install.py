"""The wheel, the source archive and a git URL, each installed and used outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import venv
import zipfile
from pathlib import Path

import pytest

from kilnkit import __version__
from tests.support import DATA, ROOT, kilnkit

PACKAGES = {"kilnkit": "host/kilnkit", "kilnfw": "firmware/kilnfw", "shared_formulas": "shared_formulas"}


def run(*command, cwd=None):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def routes(tmp_path_factory):
    """`build` makes the wheel from the source archive, so a good wheel vouches for both."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    return {
        "wheel": next(folder.glob("*.whl")),
        "archive": next(folder.glob("*.tar.gz")),
        "git": f"git+{ROOT.as_uri()}",
    }


def install(source, folder, *, borrow_libraries):
    venv.create(folder, symlinks=os.name != "nt")
    places = sysconfig.get_paths("venv", {"base": str(folder), "platbase": str(folder)})
    options = ["--no-deps", "--no-index", "--no-compile"] if borrow_libraries else []
    run(sys.executable, "-m", "pip", "--python", folder, "install", "--quiet", *options, source)
    if borrow_libraries:  # a plain path, so that the editable install's own .pth file is not read
        Path(places["purelib"], "libraries.pth").write_text(sysconfig.get_path("purelib"))
    home = run(shutil.which("python", path=places["scripts"]), "-c", "import kilnkit; print(kilnkit)", cwd=folder)
    assert folder.name in home
    return shutil.which("kilnkit", path=places["scripts"])


def reduces_and_flashes(program, folder):
    run(program, "reduce", DATA / "examples" / "kiln-stack" / "run.toml", "--out", "out", cwd=folder)
    assert "Plotly" in (folder / "out" / "report.html").read_text(encoding="utf-8")
    with subprocess.Popen([program, "simulate", "--folder", "kit"], cwd=folder, stdout=subprocess.PIPE) as kit:
        try:
            port = kit.stdout.readline().decode().strip()
            run(program, "flash", "--port", port, cwd=folder)
            assert json.loads(run(program, "status", "--json", "--port", port, cwd=folder))["logging"] is False
        finally:
            kit.terminate()
    assert (folder / "kit" / "flash" / "lib" / "kilnfw" / "app.mpy").exists()


def test_the_wheel_holds_every_file_of_the_packages_and_the_licence(routes):
    expected = {
        f"{name}/{path.relative_to(ROOT / folder).as_posix()}"
        for name, folder in PACKAGES.items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    packed = set(zipfile.ZipFile(routes["wheel"]).namelist())
    assert {name for name in packed if ".dist-info/" not in name} == expected
    assert {"kilnkit/py.typed", f"kilnkit-{__version__}.dist-info/licenses/LICENSE"} <= packed
    with tarfile.open(routes["archive"]) as archive:
        assert not any("/.venv/" in name for name in archive.getnames())


def test_the_wheel_works_outside_the_checkout(routes, tmp_path):
    pytest.importorskip("micropython_unix")
    reduces_and_flashes(install(routes["wheel"], tmp_path / "installed", borrow_libraries=True), tmp_path)


@pytest.mark.long
@pytest.mark.timeout(900)
@pytest.mark.parametrize("route", ["wheel", "archive", "git"])
def test_a_clean_install_runs_the_demo(routes, route, tmp_path):
    program = install(routes[route], tmp_path / "installed", borrow_libraries=False)
    assert "Against the simulated kiln" in run(program, "demo", cwd=tmp_path)
    reduces_and_flashes(program, tmp_path)


def test_the_citation_and_the_firmware_have_the_packages_version():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text()
    assert f'VERSION = "{__version__}"' in (ROOT / "firmware" / "kilnfw" / "__init__.py").read_text()


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_bash_completes_a_subcommand():
    script = kilnkit("completion", "bash").stdout
    ask = 'COMP_WORDS=(kilnkit plan ki); COMP_CWORD=2; _kilnkit_completion "$0"; echo "${COMPREPLY[@]}"'
    program = shutil.which("kilnkit", path=sysconfig.get_path("scripts"))
    assert run("bash", "-c", f"{script}\n{ask}", program).strip() == "kiln"
