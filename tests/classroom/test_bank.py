"""Every problem's answers are confirmed independently, over many draws."""

import inspect
import itertools
import re

import pytest
import yaml

from amops.classroom.bank import KINDS, chapters
from amops.cli import main
from amops.core.sources import PAPERS, source_root

from .solvers import (
    capacity,
    customization,
    foundations,
    life_cycle,
    retail,
    spare_parts,
    supply_chain,
    synthesis,
)

SOLVERS = {
    name: solver
    for module in (
        foundations,
        spare_parts,
        capacity,
        supply_chain,
        retail,
        customization,
        life_cycle,
        synthesis,
    )
    for name, solver in vars(module).items()
}
PROBLEMS = [problem for chapter in chapters().values() for problem in chapter.problems]
DRAWS = 25


def each(*kinds):
    chosen = [problem for problem in PROBLEMS if problem.kind in kinds]
    return pytest.mark.parametrize("problem", chosen, ids=lambda problem: problem.label)


@pytest.mark.filterwarnings("ignore:the printers' utilization")  # the logit model has no queue
@each(*KINDS)
def test_the_answers_agree_with_an_independent_solver(problem):
    solver = SOLVERS[f"problem_{problem.chapter}_{problem.number}"]
    assert problem.answers and list(inspect.signature(solver).parameters) == list(problem.ranges)
    draws = [problem.in_book(), *itertools.islice(problem.draws("test"), DRAWS)]
    assert len(draws) > DRAWS and len({str(posed.numbers) for posed in draws}) > 4
    for posed in draws:
        found = {
            name: value if isinstance(value, str) else pytest.approx(value, rel=2e-4, abs=1e-4)
            for name, value in solver(**posed.numbers).items()
        }
        assert {name: posed.values[name] for name in problem.answers} == found, posed.numbers


@each("derivation")
def test_each_displayed_step_of_a_solution_is_proved(problem, tmp_path, capsys):
    displays = re.findall(r"\$\$(.*?)\$\$", problem.solution)
    assert displays
    (tmp_path / "steps.txt").write_text(problem.model + "".join(f"check {d}\n" for d in displays))
    assert main(["check", str(tmp_path / "steps.txt")]) == 0, capsys.readouterr()


@each(*KINDS, "project")
def test_a_problem_is_whole_and_gives_nothing_away(problem):
    posed = problem.in_book()
    assert "".join(part.letter for part in posed.parts) == "abcd"[: len(posed.parts)]
    assert all(part.points for part in posed.parts)
    assert posed.points == (20 if problem.kind == "project" else 10)
    stated = set(re.findall(r"@(\w+)", problem.text))
    assert "@!" not in problem.text and not stated & problem.answers
    assert problem.kind == "derivation" or "$$" not in problem.solution  # it would go unchecked
    # A number that is drawn but not stated must reach the student through one that is.
    for name in set(problem.ranges) - stated:
        assert any(re.search(rf"(?m)^{s} = .*\b{name}\b", problem.values) for s in stated), name


def test_the_bank_follows_the_book():
    root = source_root()
    parts = yaml.safe_load((root / "_toc.yml").read_text())["parts"]
    entries = [entry.get("glob") or f"{entry['file']}.*" for p in parts for entry in p["chapters"]]
    pages = [f"{p.parent.name}/{p.stem}" for entry in entries for p in sorted(root.glob(entry))]
    taught = [page for page in pages if page.split("/")[0] in ("foundations", *PAPERS)]
    assert [c.page for c in chapters().values()] == [*taught, "synthesis/when-printing-pays"]
    assert list(chapters()) == list(range(1, len(taught) + 2))
    for chapter in chapters().values():
        assert [problem.kind for problem in chapter.problems][:3] == list(KINDS)
        assert [p.number for p in chapter.problems] == list(range(1, len(chapter.problems) + 1))
    with_project = {
        chapters()[p.chapter].page.split("/")[0] for p in PROBLEMS if p.kind == "project"
    }
    assert with_project == {"foundations", *PAPERS, "synthesis"}
