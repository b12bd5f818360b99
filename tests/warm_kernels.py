"""A pytest plugin that gets each kernel from kernel_server.py, where the big libraries are loaded.

Loading them takes longer than most notebooks run. Every kernel is still a new process, and has not
loaded sirkit. The kernels behind the browser and install tests start in the ordinary way.
"""

import json
import os
import select
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import partial
from pathlib import Path

import pytest
from jupyter_client.launcher import launch_kernel
from jupyter_client.provisioning import local_provisioner

SERVER = Path(__file__).with_name("kernel_server.py")
ADDRESS = pytest.StashKey[str]()
OUR_PATH = os.environ.get("PYTHONPATH")


def pytest_configure(config):
    if sys.platform != "linux":
        return
    is_a_worker = hasattr(config, "workerinput")
    address = config.workerinput["kernel_server"] if is_a_worker else start_server(config)
    config.stash[ADDRESS] = address
    local_provisioner.launch_kernel = partial(launch, address)


def pytest_configure_node(node):
    node.workerinput["kernel_server"] = node.config.stash.get(ADDRESS, None)


def start_server(config):
    """Returns its address, which is in a folder that no other user can open."""
    folder = tempfile.TemporaryDirectory()
    config.add_cleanup(folder.cleanup)
    address = os.path.join(folder.name, "kernels")
    with (
        Path(address).with_name("log").open("wb") as log,
        socket.create_server(address, family=socket.AF_UNIX) as listener,
    ):
        server = subprocess.Popen(
            [sys.executable, SERVER, str(listener.fileno())],
            pass_fds=[listener.fileno()],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
        )
    config.add_cleanup(server.communicate)
    return address


def launch(address, command, env, cwd=None, **options):
    is_our_python = command[0] == sys.executable and env.get("PYTHONPATH") == OUR_PATH
    if not is_our_python:
        return launch_kernel(command, env=env, cwd=cwd, **options)
    arguments = command[command.index("ipykernel_launcher") :]
    return Kernel(address, [arguments, dict(env), os.path.abspath(cwd or ".")])


class Kernel:
    """As much of a Popen as jupyter_client uses."""

    stdin = stdout = stderr = None

    def __init__(self, address, request):
        self.connection = socket.socket(socket.AF_UNIX)
        self.connection.connect(address)
        with self.connection.makefile("rw", encoding="utf-8") as stream:
            print(json.dumps(request), file=stream, flush=True)
            answer = stream.readline()
        assert answer, Path(address).with_name("log").read_text(encoding="utf-8")
        self.pid = int(answer)

    def poll(self):
        """None while the kernel lives. Its end closes the connection."""
        has_ended, _, _ = select.select([self.connection], [], [], 0)
        return 0 if has_ended else None

    def wait(self):
        with self.connection:
            self.connection.recv(1)
        return 0

    def send_signal(self, number):
        with suppress(ProcessLookupError):  # it has ended
            os.kill(self.pid, number)
