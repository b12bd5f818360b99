"""One kernel for several notebooks, since starting it takes longer than most of them run."""

import contextlib
import os

from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell


@contextlib.contextmanager
def shared_kernel(folder, environment=os.environ, allow_errors=True):
    """Gives run(notebook), which forgets the last notebook's names."""
    manager = AsyncKernelManager()
    run_sync(manager.start_kernel)(cwd=str(folder), env=dict(environment))
    connection = manager.client()
    connection.start_channels()
    run_sync(connection.wait_for_ready)(timeout=60)

    def run(notebook):
        notebook.cells.insert(0, new_code_cell("%reset -f"))
        client = NotebookClient(
            notebook,
            km=manager,
            allow_errors=allow_errors,
            store_widget_state=False,
            coalesce_streams=True,
        )
        client.kc = connection
        client.execute()
        notebook.cells.pop(0)

    try:
        yield run
    finally:
        connection.stop_channels()
        run_sync(manager.shutdown_kernel)(now=True)
