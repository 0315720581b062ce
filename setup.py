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
}
# No fused multiply-add: compiled and interpreted code must round alike to give the same plan.
FLAGS = [] if sys.platform == "win32" else ["-O2", "-g0", "-ffp-contract=off", "-DCYTHON_WITHOUT_ASSERTIONS"]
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


def extension(declarations: Path) -> Extension:
    name = ".".join(declarations.with_suffix("").parts[1:])
    return Extension(name, [declarations.with_suffix(".py").as_posix()], extra_compile_args=FLAGS)


if __name__ == "__main__":
    extensions = [extension(path) for path in sorted(Path("src").rglob("*.pxd"))]
    setup(
        cmdclass={"build_ext": AllOrNothing},
        ext_modules=cythonize(
            extensions,
            build_dir="build/c",
            include_path=["src"],
            compiler_directives=DIRECTIVES,
            nthreads=CORES if sys.platform == "linux" else 0,
            quiet=True,
        ),
    )
