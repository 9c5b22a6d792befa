"""Running a user's file as a module, here and in the workers that get tasks from it."""

import sys
from dataclasses import dataclass
from types import ModuleType

_PREFIX = "_mexstat_user_"


@dataclass(frozen=True)
class UserFile:
    """A user's file, which workers can run again."""

    filename: str
    # The folder from which the code imports its neighbours.
    folder: str
    code: bytes = b""

    @property
    def module_name(self) -> str:
        """A name that is the same in every process, so that pickles can refer to the module."""
        import hashlib  # Only a user's own file pays for this import.

        return _PREFIX + hashlib.sha256(self.folder.encode() + self.code).hexdigest()[:16]

    def run(self) -> ModuleType:
        if self.folder not in sys.path:
            sys.path.append(self.folder)
        module = sys.modules[self.module_name] = ModuleType(self.module_name)
        module.__file__ = self.filename
        # Windows' Notepad and PowerShell can save as UTF-16, which Python itself does not read.
        is_utf16 = self.code[:2] in (b"\xff\xfe", b"\xfe\xff")
        code = self.code.decode("utf-16") if is_utf16 else self.code
        exec(compile(code, self.filename, "exec"), vars(module))
        vars(module)[_PREFIX] = self
        return module

    @property
    def has_run(self) -> bool:
        return hasattr(sys.modules.get(self.module_name), _PREFIX)


def loaded_sources() -> list[UserFile]:
    """Return the users' files that this process has run."""
    modules = [module for name, module in sys.modules.copy().items() if name.startswith(_PREFIX)]
    return [getattr(module, _PREFIX) for module in modules if hasattr(module, _PREFIX)]
