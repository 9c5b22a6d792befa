"""The `mexstat` command: it parses, calls the library and prints."""

import gc
import os
import sys
from contextlib import suppress
from typing import NoReturn


def run() -> NoReturn:
    """Run the command line of this process, and end the process."""
    # We use one BLAS thread in each process, and idle ones would each take a buffer.
    # Apple's Accelerate can be limited in no other way.
    for variable in ("OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Modules leave no garbage, and searching them for it is a tenth of a short run.
    gc.disable()
    from mexstat.cli.main import main

    gc.freeze()
    gc.enable()
    status = main(sys.argv[1:])
    if not hasattr(os, "fork"):
        sys.exit(status)
    # The work was done in a child process, so here is nothing to clean up.
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError, AttributeError):
            stream.flush()
    os._exit(status)
