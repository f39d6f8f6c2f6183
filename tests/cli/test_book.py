import pytest

from amops.cli import extras, main
from amops.cli.book import export
from amops.core.sources import notebooks, source_root


def test_the_notebooks_are_written_without_the_solutions(tmp_path):
    assert main(["book", str(tmp_path), "--no-build"]) == 0
    assert len(notebooks(tmp_path)) == len(notebooks(source_root()))
    assert not (tmp_path / "book" / "assignments").exists()


def test_an_upgrade_refreshes_untouched_pages_and_keeps_edited_ones(tmp_path):
    root, copy = tmp_path / "source", tmp_path / "copy"
    (root / "book").mkdir(parents=True)
    names = ["_config.yml", "_toc.yml", "book/a.ipynb", "book/b.ipynb"]
    for edition in ("first", "second", "third"):
        for name in names:
            (root / name).write_text(edition)
        assert export(root, copy) == ([] if edition == "first" else ["book/b.ipynb"])
        if edition == "first":
            (copy / "book/b.ipynb").write_text("my work")
        assert [(copy / name).read_text() for name in names[2:]] == [edition, "my work"]


@pytest.mark.parametrize(
    ("arguments", "extra"),
    [(["verify"], "book"), (["book", "x"], "book"), (["assign", "retail", "-o", "x"], "classroom")],
)
def test_a_missing_extra_is_named(arguments, extra, monkeypatch, capsys):
    monkeypatch.setattr(extras, "find_spec", lambda name: None)
    assert main(arguments) == 2
    assert f'pip install ".[{extra}]"' in capsys.readouterr().err
