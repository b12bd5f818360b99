"""Settings that save time in every process of a test run. pytest loads them before nbval."""

import gc
import os
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests fill the cores already

# Search for garbage after this many new objects. Python's own number is 700 or 2,000.
gc.set_threshold(50_000)

# jsonschema spends over a second on this grammar of web addresses, which it can do without.
sys.modules["rfc3987_syntax"] = None
