"""Load the big libraries once, and then split off a copy of this process for each kernel.

warm_kernels.py runs this, and gives it the number of a socket on which requests arrive.
It ends when its standard input is closed, and its kernels end with it.
"""

import gc
import io
import json
import os
import select
import signal
import socket
import sys
from functools import cache
from importlib import import_module

LIBRARIES = [
    "quick_start",
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "ipywidgets",
    "matplotlib.pyplot",
    "pandas",
    "scipy.integrate",
    "scipy.interpolate",
    "scipy.optimize",
    "sympy",
    "sympy.codegen.rewriting",
    "sympy.physics.units",  # simplify loads it
]


def serve(listener):
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        connection, _ = listener.accept()
        load_libraries()
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that an ended kernel leaves no trace
        if os.fork() == 0:
            listener.close()
            be_a_kernel(connection)
            return
        connection.close()


@cache
def load_libraries():
    for name in LIBRARIES:
        import_module(name)
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    # The first figure loads the fonts and the reader of formulas.
    figure = Figure(layout="constrained")
    figure.add_subplot(xlabel="t", ylabel=r"$\beta S I$")
    figure.savefig(io.BytesIO(), format="png")
    # After a cell, pyplot draws each figure for a window that is not there. It is then drawn
    # again, in full, for the notebook.
    FigureCanvasAgg.draw_idle = lambda canvas: None
    gc.freeze()  # the libraries hold no garbage, so do not search them for it


def be_a_kernel(connection):
    """The connection stays open while the kernel lives."""
    import matplotlib
    from ipykernel.kernelapp import launch_new_instance

    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.setsid()  # jupyter_client signals the kernel's whole process group
    with connection.makefile("rw", encoding="utf-8") as stream:
        arguments, environment, folder = json.loads(stream.readline())
        print(os.getpid(), file=stream)
    sys.path.remove(os.path.dirname(__file__))
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    matplotlib.rcParams["backend"] = "module://matplotlib_inline.backend_inline"
    sys.argv = [*arguments, "--HistoryManager.enabled=False"]
    launch_new_instance(parent_handle=os.getppid())


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
