"""Compile every module that has a `.pxd` beside it. Without a C compiler the package installs uncompiled."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "auto_pickle": False,
    "binding": False,
}
# No fused multiply-add: compiled and interpreted code must round alike to give the same plan.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off", "-DCYTHON_WITHOUT_ASSERTIONS"]
CORES = os.cpu_count() or 1


class AllOrNothing(build_ext):
    """Compiled modules call each other through C, so a partial build would not import."""

    def run(self) -> None:
        self.parallel = CORES
        try:
            super().run()
        except (BaseError, CCompilerError, OSError) as error:
            print(f"gare: the core was not compiled and will run slowly: {error}", file=sys.stderr)
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []


def extensions() -> list[Extension]:
    """The core comes first, since it takes longest. The smaller tools' modules are compiled one by one."""
    os.environ["GARE_INTERPRETED"] = "1"  # joining reads the constants' values from the modules themselves
    sys.path[:0] = [".", "src"]
    from gare.runtime.compiled import CORE, JOINED
    from join_core import join

    modules = {".".join(path.with_suffix("").parts[1:]): path for path in sorted(Path("src").rglob("*.pxd"))}
    core = Path("build/core/gare/_core.py")
    join({name: path for name, path in modules.items() if name.startswith(JOINED)}, core)
    apart = {name: path.with_suffix(".py") for name, path in modules.items() if not name.startswith(JOINED)}
    sources = {CORE: core, **apart}
    return [Extension(name, [path.as_posix()], extra_compile_args=FLAGS) for name, path in sources.items()]


if __name__ == "__main__":
    setup(
        cmdclass={"build_ext": AllOrNothing},
        ext_modules=cythonize(
            extensions(),
            build_dir="build/c",
            include_path=["src", "build/core"],
            compiler_directives=DIRECTIVES,
            nthreads=CORES if sys.platform == "linux" else 0,
            quiet=True,
        ),
    )
