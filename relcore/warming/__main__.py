"""A process that does the exercises named on its input, and answers each with a line: empty, or an error."""

import gc
import importlib
import os
import queue
import signal
import sys
import threading

from relcore.kernel_cache import giving_way
from relcore.warming.exercises import EXERCISES, FIRST_RUN

# On Windows a library with Fortran in it cannot load while another thread waits on standard input.
_WITH_FORTRAN = ("numpy", "scipy.linalg", "scipy.optimize", "scipy.special", "scipy.stats")


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    names: queue.SimpleQueue[str] = queue.SimpleQueue()

    def listen() -> None:
        for line in sys.stdin:
            names.put(line.strip())
        os._exit(0)  # the parent is done, or dead

    for module in _WITH_FORTRAN:
        importlib.import_module(module)
    threading.Thread(target=listen, daemon=True).start()
    gc.disable()  # Numba makes millions of objects, and collecting as it goes takes a fifth of its time
    while True:
        name = names.get()
        if "--give-way" in sys.argv and name not in FIRST_RUN and hasattr(os, "nice"):
            giving_way.set()
            os.nice(19)
        try:
            EXERCISES[name]()
            print(flush=True)
        except Exception as error:
            print(ascii(error), flush=True)
        gc.collect()
        gc.freeze()


if __name__ == "__main__":
    main()
