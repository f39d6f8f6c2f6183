import nbformat
import pytest


@pytest.fixture
def write_page(tmp_path):
    """Return a function that writes a notebook of the given code cells into a scratch book."""

    def write(name, *sources):
        path = tmp_path / "book" / "song-zhang" / f"{name}.ipynb"
        path.parent.mkdir(parents=True, exist_ok=True)
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
        return path

    return write
