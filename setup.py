import multiprocessing
import os
import runpy
from pathlib import Path

from Cython.Build import cythonize
from Cython.Compiler.Errors import CompileError
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

# The import name "codecs" belongs to the standard library, so that folder installs as
# fgraph.codecs. The link fgraph/codecs gives mypy and a bare clone the same view, but an sdist
# and a clone on Windows lack it.
PACKAGES = {
    *find_packages(include=["fgraph", "fgraph.*"]),
    "fgraph.codecs",
    *(f"fgraph.codecs.{name}" for name in find_packages("codecs")),
}
COMPILED = runpy.run_path("fgraph/core/compiled.py")
# Elsewhere a new process would run this file again.
CORES = os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0
IS_WANTED = os.environ.get("FGRAPH_INTERPRETED", "") in ("", "0")


def source_of(module):
    path = module.replace(".", "/") + ".py"
    return path if module.startswith("codecs.") else f"fgraph/{path}"


class Compile(build_ext):
    """With no compiler there is a warning, and the install goes on."""

    def get_ext_filename(self, name):
        return os.path.join(*name.split(".")) + COMPILED["suffix"]()

    def run(self):
        for folder in [self.build_lib, *["fgraph", "codecs"] * self.inplace]:
            for old in Path(folder).rglob("*" + Path(COMPILED["suffix"]()).suffix):
                if COMPILED["suffix"]()[:9] not in old.name:
                    old.unlink()
        self.parallel = True
        super().run()

    def build_extensions(self):
        try:
            self.try_compiler()
            self.translate()
        except (BaseError, CCompilerError, CompileError) as error:
            self.warn(f"fgraph will not be compiled, and so will be slower: {error}")
            self.extensions = []
        super().build_extensions()

    def try_compiler(self):
        probe = Path(self.build_temp, "probe.c")
        probe.parent.mkdir(parents=True, exist_ok=True)
        probe.write_text("#include <Python.h>\n")
        self.compiler.compile([str(probe)], self.build_temp)

    def translate(self):
        directives = {
            "language_level": 3,
            "annotation_typing": False,
            "auto_pickle": False,
            "nonecheck": True,
        }
        translated = cythonize(
            self.extensions,
            build_dir="build/c",
            compiler_directives=directives,
            quiet=True,
            nthreads=CORES,
        )
        for extension, made in zip(self.extensions, translated):
            extension.sources = made.sources
            if self.compiler.compiler_type == "unix":
                level = [] if "-O" in os.environ.get("CFLAGS", "") else ["-O2"]
                extension.extra_compile_args = [*level, "-g0", "-w"]


setup(
    packages=sorted(PACKAGES),
    package_dir={"fgraph.codecs": "codecs"},
    ext_modules=[
        Extension(f"fgraph.{name}", [source_of(name)], optional=True)
        for name in COMPILED["MODULES"]
        if IS_WANTED
    ],
    cmdclass={"build_ext": Compile},
)
