"""The bundled notebook, in a real kernel."""

import nbformat
from nbclient import NotebookClient

from tests.support import ROOT


def test_it_runs_and_a_longer_headway_holds_more():
    notebook = nbformat.read(ROOT / "examples" / "headway.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("print(*sweep.minutes_held)"))
    NotebookClient(notebook, resources={"metadata": {"path": str(ROOT / "examples")}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any("application/vnd.plotly.v1+json" in output.get("data", ()) for output in outputs)
    minutes = list(map(float, outputs[-1].text.split()))
    assert minutes[0] < minutes[3] < minutes[-1]
