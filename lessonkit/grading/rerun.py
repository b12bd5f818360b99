"""Run a saved notebook again, to recover the checks that it has lost."""

import shutil
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from lessonkit.checking.saved import Saved, read

_SILENCE = "import os, sys; sys.stdout = sys.stderr = open(os.devnull, 'w', encoding='utf-8')"


def rerun(saved: Saved, keys: Sequence[Path], seconds: int) -> Saved:
    """Execute the student's code in a scratch folder. Answers that it does not reach stand."""
    # Imported here, since nbformat doubles the time that grading takes to start.
    from lessonkit.publish import notebook_files

    notebook_files.need("nbclient")
    from nbclient.exceptions import CellTimeoutError, DeadKernelError
    from nbformat.v4 import new_code_cell, new_notebook

    notebook = new_notebook(cells=[new_code_cell(code) for code in (_SILENCE, *saved.code)])
    deadline = time.monotonic() + seconds
    problems = []

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for key in keys:
            shutil.copy(key, scratch)
        try:
            notebook_files.execute(
                notebook,
                Path(scratch),
                timeout_func=lambda _: max(deadline - time.monotonic(), 0.01),
                allow_errors=True,
                shutdown_kernel="immediate",
            )
        except CellTimeoutError:
            problems.append(f"stopped after {seconds} seconds")
        except DeadKernelError:
            problems.append("its kernel died")
        except (RuntimeError, TimeoutError):  # the kernel did not start in time, as after a pause
            saved.problems.append("it could not be run, so grade it again")
            return saved

    return saved.after_running(read(notebook), problems)
