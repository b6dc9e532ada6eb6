"""Runs each notebook that is named, in place, with the kernel that it asks for."""

import sys
import time

import nbclient
import nbformat

start = time.monotonic()
for path in sys.argv[1:]:
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
    nbclient.execute(notebook, timeout=300)
    nbformat.write(notebook, path)
print(f"{len(sys.argv) - 1} notebooks in {time.monotonic() - start:.1f} s")
