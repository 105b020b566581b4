"""Lets pip build eddy2d (PEP 517): the wheel holds what `cmake --install` would install, but for the C++ library.

Debian 12 has no scikit-build-core, and setuptools would need a second build folder. This uses that of `./dev build`,
so a checkout that is built is not compiled again.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
from pathlib import Path

from wheel.wheelfile import WheelFile

PROJECT = tomllib.loads(Path("pyproject.toml").read_text())["project"]
VERSION = re.findall(r"project\(eddy2d VERSION ([\d.]+)", Path("CMakeLists.txt").read_text())[0]
STEM = f"{PROJECT['name']}-{VERSION}"


def metadata() -> str:
    lines = ["Metadata-Version: 2.1", f"Name: {PROJECT['name']}", f"Version: {VERSION}", f"Summary: {PROJECT['description']}",
             f"Requires-Python: {PROJECT['requires-python']}", *(f"Requires-Dist: {name}" for name in PROJECT["dependencies"])]
    return "\n".join(lines) + "\n"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    folder = Path(metadata_directory, f"{STEM}.dist-info")
    folder.mkdir()
    (folder / "METADATA").write_text(metadata())
    return folder.name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-{sysconfig.get_platform().replace('-', '_')}"
    # pip should not change the system, nor ask for a password where nobody sees it.
    subprocess.run(["./dev", "build"], env=os.environ | {"EDDY2D_INSTALL_PACKAGES": "no"}, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        prefix, tree = Path(scratch, "prefix"), Path(scratch, "wheel")
        subprocess.run(["cmake", "--install", "build", "--strip", "--prefix", prefix], stdout=subprocess.DEVNULL, check=True)
        for installed, in_wheel in {"lib/python3/dist-packages/eddy2d": "eddy2d", "bin": f"{STEM}.data/scripts",
                                    "share": f"{STEM}.data/data/share"}.items():
            shutil.copytree(prefix / installed, tree / in_wheel)
        if not (tree / "eddy2d" / f"_core{sysconfig.get_config_var('EXT_SUFFIX')}").exists():
            raise SystemExit("eddy2d was built for another version of Python; make the environment with /usr/bin/python3")
        information = tree / prepare_metadata_for_build_wheel(str(tree))
        (information / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: eddy2d\nRoot-Is-Purelib: false\nTag: {tag}\n")
        name = f"{STEM}-{tag}.whl"
        with WheelFile(Path(wheel_directory, name), "w") as wheel:
            wheel.write_files(str(tree))
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"{STEM}.tar.gz"
    subprocess.run(["git", "archive", f"--prefix={STEM}/", f"--add-virtual-file={STEM}/PKG-INFO:{metadata()}",
                    "--output", Path(sdist_directory, name), "HEAD"], check=True)
    return name
