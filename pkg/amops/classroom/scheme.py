"""An assignment's marking scheme, and running one of its tests on a student's answers.

Handed-out notebooks and autograders store a scheme as JSON, so a field can be added, with a
default, but none renamed.
"""

import ast
import functools
import inspect
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any, Self

from amops.classroom.answers import COMPARISONS, Comparison, record, shown
from amops.classroom.draws import draw
from amops.classroom.steps import CHAINS

if TYPE_CHECKING:
    from stepcheck import StepMarks

#: The arguments of a test that are not answers.
_SUPPLIED = ("STUDENT_ID", "given", "env")


@dataclass(frozen=True)
class Case:
    """One test: a function whose arguments are named after the answers that it needs."""

    question: str
    source: str
    points: float = 0
    hidden: bool = False
    #: How the right answer is reached, for a student who missed it.
    lesson: str = ""

    @property
    def arguments(self) -> list[str]:
        """The names that the test takes."""
        return [node.arg for node in self._function().args.args]

    @property
    def answers(self) -> list[str]:
        """The names that the student must define."""
        return [name for name in self.arguments if name not in _SUPPLIED]

    def compiled(self) -> Callable[..., None]:
        """Return the test, with each ``assert a == b`` made to record what it compared."""
        function = self._function()
        for node in ast.walk(function):
            if not isinstance(node, ast.Assert):
                continue
            match node.test:
                case ast.Compare(left, [ast.Eq() | ast.Is() as operator], [right]):
                    name = ast.Name(f"_{type(operator).__name__}", ast.Load())
                    node.test = ast.Call(name, [left, right], [])
        scope: dict[str, Any] = {
            "_Eq": lambda a, b: record(a, b, "" if a == b else "they differ"),
            "_Is": lambda a, b: record(a, b, "" if a is b else "they differ"),
        }
        exec(compile(ast.fix_missing_locations(ast.Module([function], [])), "test", "exec"), scope)
        return scope[function.name]

    def _function(self) -> ast.FunctionDef:
        function = ast.parse(self.source).body[0]
        assert isinstance(function, ast.FunctionDef)
        return function


@dataclass(frozen=True)
class Outcome:
    """How one test went, in words for the student."""

    passed: bool
    yours: str = ""
    right: str = ""
    why: str = ""
    #: For a chain of steps that did not pass, the share of the points that it earns.
    share: float = 0
    #: What the instructor should look at, because it could not be read or decided.
    doubt: str = ""

    @property
    def credit(self) -> float:
        """The share of its points that the test earns."""
        return 1 if self.passed else self.share

    def lines(self, case: Case) -> list[str]:
        """Return their value, the right one, and why they differ."""
        why = self.why * bool(self.doubt) if self.passed else f"{self.why} {case.lesson}".strip()
        parts = {"Yours": self.yours, "Right": self.right, "Why": why}
        return [f"{label}: {text}" for label, text in parts.items() if text]


@dataclass(frozen=True)
class Scheme:
    """All that marking needs to know of an assignment."""

    cases: list[Case]
    #: The code that draws ``given`` from ``STUDENT_ID``.
    drawing: str = ""
    #: The name in that code's call of ``draw``.
    model: str = ""
    #: The points of each question that the instructor marks, and the first line of its prompt.
    written: dict[str, float] = field(default_factory=dict)
    prompts: dict[str, str] = field(default_factory=dict)
    #: The questions that give their points only if every test passes.
    all_or_nothing: list[str] = field(default_factory=list)
    #: The Markdown cells as they were handed out.
    text: list[str] = field(default_factory=list)
    #: How each written answer is marked. A handout holds none of this.
    rubrics: dict[str, str] = field(default_factory=dict)

    @property
    def points(self) -> dict[str, float]:
        """The points of each question that the tests mark."""
        return self.earned([True] * len(self.cases))

    @property
    def total(self) -> float:
        """The points of all the questions, written answers included."""
        return round(sum((self.points | self.written).values()), 6)

    def earned(self, passed: Sequence[float]) -> dict[str, float]:
        """Return each question's points, given which tests passed, or each test's share."""
        points = dict.fromkeys((case.question for case in self.cases), 0.0)
        failed = {case.question for case, ok in zip(self.cases, passed, strict=True) if ok < 1}
        for case, ok in zip(self.cases, passed, strict=True):
            if ok and case.question not in failed.intersection(self.all_or_nothing):
                points[case.question] += ok * case.points
        return {question: round(total, 6) for question, total in points.items()}

    def to_json(self) -> str:
        """Return the form in which a scheme is stored."""
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """Read a stored scheme."""
        fields = json.loads(text)
        return cls(**fields | {"cases": [Case(**case) for case in fields["cases"]]})

    def run(self, case: Case, variables: Mapping[str, Any], student_id: str = "") -> Outcome:
        """Run a test on a notebook's variables. Its ``given`` is drawn afresh."""
        values = {name: variables.get(name, ...) for name in case.answers}
        calls: list[tuple[str, Any]] = []
        compared: list[Comparison] = []
        functions = {n: _watched(n, v, calls) for n, v in values.items() if inspect.isfunction(v)}
        plain = {name: value for name, value in values.items() if name not in functions}
        stated = [f"{name} = {shown(value)}" for name, value in plain.items()]
        missing = [name for name, value in values.items() if value is ...]
        chains: list[tuple[StepMarks, str]] = []
        token, chain_token, error = COMPARISONS.set(compared), CHAINS.set(chains), None
        try:
            scope = {"STUDENT_ID": student_id or variables.get("STUDENT_ID"), "draw": draw}
            if "given" in case.arguments:
                exec(self.drawing, scope)
            scope |= {"env": variables} | plain | functions
            case.compiled()(**{name: scope[name] for name in case.arguments})
        except (Exception, SystemExit) as raised:
            error = raised
        finally:
            COMPARISONS.reset(token)
            CHAINS.reset(chain_token)
        if chains and (outcome := _for_chains(chains, error)):
            return outcome
        yours = ", ".join(stated + [text for text, _ in calls[-1:]])
        last = compared[-1] if compared else Comparison(object(), None, "")
        answers = [*plain.values(), *(result for _, result in calls[-1:])]
        direct = any(last.answer is answer for answer in answers)
        right = shown(last.expected) if direct else ""
        if error is None:
            return Outcome(True, yours, right)
        if missing and case.hidden:
            hint = error if isinstance(error, AssertionError) else ""
            why = f"No value was given to {' or '.join(missing)}. {hint}".strip()
        elif not isinstance(error, AssertionError):
            why = f"Testing it raised {type(error).__name__}: {str(error)[:200]}."
        elif str(error) or not last.fault:
            why = str(error) or "It fails the test."
        elif direct:
            why = f"{last.fault[0].upper()}{last.fault[1:]}."
        else:
            why = f"It leads to {shown(last.answer)} for {shown(last.expected)}: {last.fault}."
        return Outcome(False, yours, right if last.fault else "", why)


def _for_chains(
    chains: list[tuple["StepMarks", str]], error: BaseException | None
) -> Outcome | None:
    """Return a test's outcome from the chains that it marked, unless something else failed."""
    share = sum(marks.share for marks, _ in chains) / len(chains)
    if error is not None and (share == 1 or not isinstance(error, AssertionError)):
        return None
    doubts = (doubt.splitlines()[0] for marks, _ in chains for doubt in marks.doubts)
    right = "; ".join(answer for _, answer in chains)
    why = "\n".join(marks.feedback for marks, _ in chains)
    return Outcome(share == 1, "", right, why, share, " ".join(doubts)[:300])


def _watched(name: str, function: Any, calls: list[tuple[str, Any]]) -> Callable[..., Any]:
    """Wrap a student's function so that feedback can quote the call that went wrong."""

    @functools.wraps(function)
    def watched(*values: Any, **named: Any) -> Any:
        listed = [*map(shown, values), *(f"{key}={shown(value)}" for key, value in named.items())]
        call = f"{name}({', '.join(listed)})"
        calls.append((call, ...))
        result = function(*values, **named)
        calls[-1] = (f"{call} = {shown(result)}", result)
        return result

    return watched
