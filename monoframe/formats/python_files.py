"""Importing a user's Python file. This runs it, as any import does."""

import importlib.util
import sys
import zlib
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

from monoframe.core.errors import InputError, unknown_name
from monoframe.core.problem import FunctionProblem, Problem
from monoframe.formats.files import PathLike, read_text

_files: dict[str, ModuleType] = {}


class _Loader(SourceFileLoader):
    """Compiles afresh each time, so that no __pycache__ appears beside the user's file."""

    def get_code(self, fullname: str) -> CodeType:
        source = self.get_data(self.path)
        # Some Windows tools save UTF-16, which Python itself cannot read.
        return compile(read_text(self.path) if b"\0" in source else source, self.path, "exec")


def import_file(path: PathLike) -> ModuleType:
    """The module in a file, imported once. It can import its neighbours."""
    file = Path(path).resolve()
    if not file.is_file():
        raise InputError(f"There is no file {path}.")
    # A name of its own, so that a file called random.py shadows nothing.
    name = f"_monoframe_file_{zlib.crc32(bytes(file)):x}"
    if name in sys.modules:
        return sys.modules[name]
    spec = importlib.util.spec_from_file_location(name, file, loader=_Loader(name, str(file)))
    if spec is None or spec.loader is None or file.suffix.lower() != ".py":
        raise InputError(f"{path} is not a Python file: its name must end in .py.")
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))
    module = sys.modules[name] = _files[str(file)] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    return module


def problem_from_file(path: PathLike, name: str, n: int | None) -> Problem:
    """The function, `Problem` or `Problem` class called `name` in a file."""
    module = import_file(path)
    if not hasattr(module, name):
        public = [key for key, value in vars(module).items() if callable(value) and key[0] != "_"]
        raise unknown_name(f"function or Problem in {path}", name, public)
    found = getattr(module, name)
    if isinstance(found, type) and issubclass(found, Problem):
        sized = n is not None and "n" in getattr(found, "__dataclass_fields__", ())
        found = found(**({"n": n} if sized else {}))
    if not isinstance(found, Problem):
        return FunctionProblem(found, name=f"{Path(path).name}:{name}", n=n, start=1.0)
    if n is not None and found.n not in (None, n):
        raise InputError(f"{path}:{name} has {found.n} unknowns, so n cannot be {n}.")
    return found


def imported_files() -> dict[str, ModuleType]:
    """The users' files that have been imported or tried, by path."""
    return dict(_files)
