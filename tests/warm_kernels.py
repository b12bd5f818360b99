"""Start each kernel as a copy of one process that has already loaded the big libraries.

Loading them takes longer than most notebooks run. Every kernel is still a new process, and has not
loaded sirkit. The kernels behind the browser and install tests start in the ordinary way.
"""

import gc
import multiprocessing
import os
import sys

from jupyter_client.launcher import launch_kernel
from jupyter_client.provisioning import local_provisioner

# Our own two are found when pytest is run from the project's folder, as run.py does.
LIBRARIES = [
    "tests.quick_start",
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "ipywidgets",
    "matplotlib.pyplot",
    "matplotlib.backends.backend_agg",
    "pandas",
    "scipy.integrate",
    "scipy.interpolate",
    "scipy.optimize",
    "sympy",
    "sympy.codegen.rewriting",
    "sympy.physics.units",  # simplify loads it
    "tests.first_figure",
]
OUR_PATH = os.environ.get("PYTHONPATH")


def use():
    if sys.platform == "linux":
        multiprocessing.set_forkserver_preload(LIBRARIES)
        local_provisioner.launch_kernel = launch


def launch(command, env, cwd=None, **options):
    is_our_python = command[0] == sys.executable and env.get("PYTHONPATH") == OUR_PATH
    if not is_our_python:
        return launch_kernel(command, env=env, cwd=cwd, **options)
    arguments = command[command.index("ipykernel_launcher") :]
    return Kernel(arguments, dict(env), cwd or os.getcwd())


class Kernel:
    """As much of a Popen as jupyter_client uses."""

    stdin = stdout = stderr = None

    def __init__(self, *arguments):
        context = multiprocessing.get_context("forkserver")
        has_own_group = context.Event()
        self.process = context.Process(target=be_a_kernel, args=(*arguments, has_own_group))
        self.process.daemon = True
        self.process.start()
        self.pid = self.process.pid
        self.kill = self.process.kill
        self.terminate = self.process.terminate
        # jupyter_client signals the kernel's whole process group, which must not be ours.
        assert has_own_group.wait(60)

    def poll(self):
        return self.process.exitcode

    def wait(self):
        self.process.join()
        return self.process.exitcode

    def send_signal(self, number):
        os.kill(self.pid, number)


def be_a_kernel(arguments, environment, folder, has_own_group):
    import matplotlib
    from ipykernel.kernelapp import launch_new_instance
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    gc.freeze()  # the libraries hold no garbage, so do not search them for it
    os.setsid()
    has_own_group.set()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    matplotlib.rcParams["backend"] = "module://matplotlib_inline.backend_inline"
    # After a cell, pyplot draws each figure for a window that is not there. It is drawn again,
    # in full, for the notebook.
    FigureCanvasAgg.draw_idle = lambda canvas: None
    sys.argv = [*arguments, "--HistoryManager.enabled=False"]
    launch_new_instance()
