"""amops check, on files as people save them."""

import json

import pytest

from amops.cli import main

TEXT = r"""% Costs are 5\% up.
given \mu > 0, 0 < \rho < 1   % a stable queue
define W(\rho) = \frac{1}{\mu(1 - \rho)}
integer n
given n \ge 1
check \begin{align*}
  W'(\rho) &= \frac{1}{\mu(1 - \rho)^2} \label{slope} \\
           &> 0. \nonumber
\end{align*}
check W(ρ) > \frac{1}{μ} > 1
check \sum_{k=1}^{n} k \ge n
"""


@pytest.fixture
def check(tmp_path, capsys):
    def run(text, *options):
        path = tmp_path / "steps.txt"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        status = main(["check", str(path), *options])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_json_is_the_same_however_the_file_was_saved(check, encoding, newline):
    status, out, _ = check(TEXT.replace("\n", newline).encode(encoding), "--json")
    results = json.loads(out)
    assert status == 1
    assert [(r["line"], r["truth"]) for r in results] == [(6, True), (10, False), (11, True)]
    assert list(results[1]) == ["line", "claim", "truth", "witness", "read", "notes", "proof"]
    assert results[1]["proof"] is None and list(results[2]["proof"]) == ["rule", "claim", "parts"]
    assert {r"\mu", r"\rho"} <= results[1]["witness"].keys() and results[0]["witness"] is None


def test_a_false_step_shows_its_link_its_witness_and_its_condition(check):
    _, out, _ = check(TEXT)
    assert "Link 2 of 2 breaks" in out and "the left side is" in out
    assert r"exactly when \mu < 1" in out and out.endswith("2 proved, 1 false\n")


def test_a_proved_step_shows_its_reading_its_domain_and_its_proof(check):
    _, out, _ = check("real x\ncheck x/x = 1\ncheck x^2 < 0 \\implies 1 = 2", "--explain")
    assert r"Read as: \frac{x}{x} = 1" in out and "defined: x != 0" in out
    assert "Proof:\n      x/x = 1   [" in out and "This says nothing" in out


def test_the_template_is_proved_and_overwrites_nothing(tmp_path):
    path = str(tmp_path / "example.txt")
    assert main(["check", "--template", path]) == 0
    assert main(["check", path]) == 0
    assert main(["check", "--template", path]) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("real a, b\ncheck a/2b > 0", "line 2, column 10"),
        ("real a\ncheck a >\n  z", "line 3, column 3: z is not declared"),
        ("a > 0", "a statement starts with"),
        ("real a", "has no check"),
        ("given a > 1, a < 0\ncheck a > 0", "contradict"),
        ("given F(x) > 0\ncheck x = x", "function or a factor"),
        ("real a\ncheck a", "expected an equation"),
        ("real a\ndefine a = a + 1\ncheck a = a", "already in use"),
        ("check " + "(" * 99 + "1" + ")" * 99 + " = 1", "nested"),
        ("real a\n" * 2000, "at most 1000 statements"),
        ("%" * 900_000, "too long"),
        (b"\x89PNG\0\1\2", "not a text file"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_file_that_cannot_be_read_exits_with_2(check, text, message):
    status, _, error = check(text)
    assert status == 2 and message in error


@pytest.mark.parametrize(
    "text",
    [
        "check 9^{9^{9^{9}}} < 1",
        "real x\ncheck x^{9^{9^9}} = 2",
        "given x > 9^{9^{9^{9^9}}}\ncheck x < 1",
        "real x\ndefine f(x) = x^x\ncheck f(f(f(f(9)))) < 0",
    ],
)
def test_towers_of_powers_end_without_a_proof(check, text):
    assert check(text, "--time-limit", "5")[0] in (1, 2)


def test_a_symbol_can_be_defined_after_conditions_on_it(check):
    text = "given 0 < r < 1, m > 0\nreal l\ndefine r = l/m\ncheck l < m\n"
    assert check(text + r"check \frac{\partial r}{\partial l} = 1/m")[0] == 0
