import pytest

from amops.core.files import replacing


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("old")
    with pytest.raises(OSError), replacing(path) as scratch:
        scratch.write_text("half")
        raise OSError("disk full")
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("plan.csv", "old")]


@pytest.mark.parametrize("link", ["symlink_to", "hardlink_to"])
def test_a_replaced_file_keeps_its_mode_and_its_links(tmp_path, link):
    target, path = tmp_path / "private.csv", tmp_path / "plan.csv"
    target.write_text("old")
    target.chmod(0o640)
    mode = target.stat().st_mode  # Windows keeps only whether it can be written
    getattr(path, link)(target)
    with replacing(path) as scratch:
        scratch.write_text("new")
    assert path.samefile(target) and target.read_text() == "new"
    assert target.stat().st_mode == mode
