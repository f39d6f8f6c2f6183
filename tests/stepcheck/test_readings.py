"""A text has one reading, or is refused with what to write."""

import pytest

from stepcheck import ScriptError, plain, read_script


def last(text):
    return read_script(text.replace(" ⏎ ", "\n"))[-1]


def read(text):
    return "; ".join(map(plain, last(text).read))


READINGS = {
    "given x > 1 and y > 2": "x > 1; y > 2",
    "real a, n, d ⏎ given a > 1 and d > 2": "a > 1; d > 2",
    "given x < 1 or x > 2": "x < 1 or x > 2",
    "given p > c where c > 0": "p > c; c > 0",
    r"given p > c \text{ with } c > 0": "p > c; c > 0",
    "real x ⏎ check x^2 > x if x > 1": "x > 1 implies x**2 > x",
    "real x ⏎ check if x > 1 then x > 0": "x > 1 implies x > 0",
    r"function u ⏎ given u(x) > 0 \quad \text{for all } x > 0": "for all x > 0: u(x) > 0",
    "real a, b, x, y ⏎ check ax + by > 0": "a*x + b*y > 0",
    "given x != 1": "x != 1",
    "check 3! = 6": "factorial(3) = 6",
    "check 1{,}200 > 0{,}5 > 0{,}125": "1200 > 1/2; 1/2 > 1/8",
    "given 0<x<1,0<y<1": "0 < x; x < 1; 0 < y; y < 1",
    r"check 20\% < 12.5\,\% < 150\%": "1/5 < 1/8; 1/8 < 3/2",
    "given r = 5 % a comment": "r = 5",
    "given x > 0 ⏎ check √(4x²) = x∙x⁻¹ + （½）": "sqrt(4*x**2) = x/x + 1/2",
    r"real a, b ⏎ check {a \over a + b} \overset{?}{=} \boxed{1}": "a/(a + b) = 1",
    r"real a ⏎ check \underbrace{a + 1}_{\text{cost}} > a \quad \text{(by (3))}": "a + 1 > a",
    r"real a ⏎ check a^2 \ge 0 \quad \text{since } a > 0": "a**2 >= 0",
    r"real x ⏎ check x = 1 \\ x > 1 &\implies x > 0": "x = 1; x > 1 implies x > 0",
    r"real x ⏎ check x > 1 \land (x > 2 \lor x < 0)": "x > 1; x > 2 or x < 0",
    r"real x ⏎ check x > 1 \land x > 2 \lor x < 0": "(x > 1 and x > 2) or x < 0",
    r"given 0 < x < \pi, x > \mathrm{e}": "0 < x; x < pi; x > E",
    r"given 0 < e < 1, \pi > 0, e^2 < \pi": r"0 < e; e < 1; \pi > 0; e**2 < \pi",
    "given c > 0, w^c > 0, w^h > 0": "c > 0; w^c > 0; w^h > 0",
    "given 0 < p^L < p^H": "0 < p^L; p^L < p^H",
    "given x > 0, x^n > 1": "x > 0; x**n > 1",
    r"check 1/{2 \cdot 3} = \ln{2 \cdot 3}": "1/(2*3) = log(2*3)",
    r"real a ⏎ check \lim_{x \to 2a^+} x = 0": "Limit(x, x, 2*a, dir='+') = 0",
    r"check \lim_{x \to -1^-} x = 0": "Limit(x, x, -1, dir='-') = 0",
    r"sequence y ⏎ check \forall t \in \mathbb{Z}: y_{t+1} = y_0": (
        "for all whole t: y_{t + 1} = y_{0}"
    ),
    r"given c > 0 ⏎ check 1 = \arg\max_q 2cq - cq^2": "1 = argmax(2*c*q - c*q**2 over real q)",
    r"check \max_x -x^2 + 2x = 1": "max(-x**2 + 2*x over real x) = 1",
    r"check \max_{0 \le e \le 1} e = 1": "max(e over 0 <= e <= 1) = 1",
    r"given c_p > 0 ⏎ check \sup_{p < 1} (p - c_p) > 0": "sup(p - c_p over p < 1) > 0",
    r"random D \sim N(0, 1) ⏎ check \Pr(D > 0) < \mathbb{E}[D^2]": "P(D > 0) < E[D**2]",
}


@pytest.mark.parametrize("text", READINGS)
def test_is_read_as_meant(text):
    assert read(text) == READINGS[text]


TIED = "given q^2 = c ⏎ define g = q + c ⏎ "
REFUSALS = {
    "given price > cost": "is price one name",
    "given x > 0 hence x > -1": "words can't be read",
    r"given x > 0 \text{ dollars}": "can't be read here",
    "function u ⏎ given u(x) > 0 for x > 0": "for one value or for all",
    "given x!=0": "is this a factorial",
    "check 1,200 < 500": "part of a number",
    "given K > 1,200, h > 0": "part of a number",
    "given x > 0,5": "part of a number",
    r"real x ⏎ check \max(x, 1,200) > 0": "part of a number",
    "given i = 20%": "percent sign or a comment",
    r"check 20 = 20 % \cdot 50": "percent sign or a comment",
    "given y < 1 ⏎ -1 < x < 1": "new condition",
    r"given y < 1 \qquad -1 < x < 1": "new condition",
    r"given x > 2 \; y > 3": "new condition",
    "given x > 0 y > 0": "new condition",
    r"given x > 0, y < 1 \lor y > 2": "past the commas",
    r"given x > 0, y > 1 \implies z > 0": "past the commas",
    r"real x ⏎ check x > 2 \implies x > 1, x < 0 \implies x < 1": "past the commas",
    r"real x ⏎ check x > 0 \\ x < 1 \\ \implies x^2 < x": "which rows",
    "given x > e": "the number or a variable",
    r"given \pi > x > 0": "the number or a variable",
    r"define C(q) = q^2 ⏎ check \frac{dC}{dq}(q + 1) = 0": "a point or a factor",
    r"function f ⏎ real x ⏎ check \frac{df(0)}{dx} = 0": "value at a point",
    "real x ⏎ define W = x + 1 ⏎ check W(0) = 0": "value at a point",
    r"check \prod_{k=1}^3 k / 6 = 1": "under the product",
    r"real d_i ⏎ define C(i) = d_i ⏎ check \sum_{i=1}^3 C(i) = 3d_i": "can't follow i",
    r"real t, D_t ⏎ check \frac{d}{dt}(t D_t) = D_t": "can't follow t",
    r"real a_n ⏎ define b = a_n + 1 ⏎ check \lim_{n \to \infty} b = b": "can't follow n",
    r"real a_n ⏎ check \forall n > 0: a_n > 0": "can't follow n",
    TIED + r"check \frac{\partial g}{\partial c} = 1": "ties q to c",
    TIED + r"check \int_0^1 g \, dc = q + 1/2": "ties q to c",
    TIED + r"check \lim_{c \to 0} g = q": "ties q to c",
    TIED + r"check g \text{ is increasing in } c": "ties q to c",
    TIED + r"check \max_{c \le 1} g = q + 1": "ties q to c",
    r"real q, c ⏎ check q^2 = c \implies \frac{\partial}{\partial c}(q + c) = 1": "ties q to c",
    r"given y = 2z, z = x^2 ⏎ check \frac{d}{dx}(xy) = y": "ties y to x",
    "given q = 10 - p ⏎ define R(p) = pq ⏎ check R'(p) = q": "ties q to p",
    "given q = 10 - p ⏎ define R(p) = pq ⏎ check R(0) = 0": "ties q to p",
    r"real x, y ⏎ define s = \frac{d}{dx}(xy) ⏎ given y = x ⏎ check s = y": "ties y to x",
    r"function F ⏎ given \forall x: F(x) = cx ⏎ check \frac{d}{dc}(2F(1)) = 0": "ties F to c",
    r"given x > 0 ⏎ check \forall x: x^2 > 0": "Write its range",
    r"check \forall n \in \mathbb{N}: n > 0": "is 0 in it",
    r"check \exists x > 0, x < 1": "a colon",
    r"real K ⏎ check 0 = \arg\min_x x^2 - K": "part of the objective",
    "given cost > 0": "is cost one name",
    "given x < 1,5 < y": "part of a number",
    "given p + q = 10 ⏎ define R(p) = pq ⏎ check R'(p) = q": "ties q to p",
    r"given q^2 = c ⏎ define g(c) = q + c ⏎ check \frac{dg}{dc} = 1": "ties q to c",
    r"real x ⏎ check x^2 > 0 \quad \text{if x is not zero}": "words can't be read",
    r"check \max_{x < 0} x = x": "not declared",
    r"check \forall a, b, c, f, g, h, k: a > 0": "at most 6 variables",
    "check " + "".join(rf"\forall {x}: " for x in "abcfghk") + "a > 0": "at most 6 deep",
    r"random A, B, C, D, G, H, K \sim U(0, 1)": "at most 6 random",
    r"random D \sim U(0, 1) ⏎ check D > 0": "D is random",
    r"random D \sim U(0, 1) ⏎ check E[D | D > 0] > 0": "conditional",
    r"random D \sim \text{Gamma}(1, 2)": "a law is",
    r"sequence y ⏎ real t ⏎ check y_t > 0": "is whole",
    r"sequence y ⏎ integer t ⏎ check \frac{d y_t}{dt} > 0": "no derivative",
    "check (a+b)^2 > 0": "write real a",
}


@pytest.mark.parametrize("text", REFUSALS)
def test_is_refused_with_what_to_write(text):
    with pytest.raises(ScriptError) as refusal:
        last(text)
    assert REFUSALS[text] in refusal.value.reason


NOTES = {
    "given -1 < x, y < 1 ⏎ check x > -1": "only the bound beside them",
    "given w^c > 0 ⏎ check w^c > -1": "one name, and no power",
    "given TC > 0 ⏎ check TC > -1": "product of its letters",
    r"real x ⏎ check x > 2, x < 5 \implies x > 0": "all that is before it",
    "given a - 2q = 0 ⏎ define P(q) = (a - q)q ⏎ check P'(q) = 0": "a is held fixed",
    r"given c_m, m > 0 ⏎ check \frac{d}{dm}(m c_m) = c_m": "does not depend on m",
    r"real x ⏎ check \sqrt{x^2} = x, \quad x \ge 0": "To assume it, use a given",
}


@pytest.mark.parametrize("text", NOTES)
def test_a_plausible_reading_says_what_it_assumed(text):
    assert NOTES[text] in " ".join(last(text).notes)


@pytest.mark.parametrize(
    "text",
    [
        r"define C(q) = q^2 + q ⏎ check \frac{dC}{dq}(0) = 1",
        r"define C(q) = q^2 + q ⏎ check \frac{dC(2)}{dq} = 5",
        r"define C(x, y) = xy ⏎ check \frac{\partial C}{\partial x}(1, 2) = 2",
        r"check \prod_{k=1}^3 k \prod_{j=1}^2 j = 12",
        r"check \prod_{k=1}^2 (k+1) / \prod_{k=1}^2 k = 3",
        r"check \prod_{k=1}^3 k \prod_{j=1}^k 2 = 384",
        r"given q^2 = c ⏎ define g(q, c) = q + c ⏎ check \frac{\partial g}{\partial c} = 1",
        "real x ⏎ define a_0 = x ⏎ "
        + "".join(f"define a_{{{n + 1}}} = a_{{{n}}} + x a_{{{n}}} ⏎ " for n in range(25))
        + "check a_{25} = x \\cdot (1 + x)^{25}",
    ],
    ids=lambda text: text[-40:],
)
def test_is_proved_as_meant(text):
    assert last(text).check(120).truth is True


@pytest.mark.parametrize(
    "both",
    [
        "x > 1, y > 2",
        "x > 1 and y > 2",
        r"x > 1 \text{ and } y > 2",
        r"x > 1, \text{ and } y > 2",
        r"x > 1 \land y > 2",
        "x > 1 ∧ y > 2",
        "x > 1; y > 2",
        "x > 1,y > 2",
        r"x > 1 \\ y > 2",
        r"x &> 1 & y &> 2",
        "(x > 1) and (y > 2)",
        "x > 1 with y > 2",
        "x > 1 ⏎ y > 2",
        r"x > 1 \quad y > 2",
        r"x > 1 \, y > 2",
        "x > 1 y > 2",
        "x > 1 & y > 2",
        "x > 1 && y > 2",
        "x > 1 AND y > 2",
        "x > 1 also y > 2",
        "x > 1. y > 2",
    ],
)
def test_one_claim_in_many_ways_has_one_reading_or_none(both):
    try:
        assert read(f"given {both}") == "x > 1; y > 2"
    except ScriptError as refusal:
        assert refusal.line <= 2


def test_all_errors_come_at_once_and_none_follows_from_another():
    text = "given a > 0, b/2c > 1\ndefine P(q) = aq\nchek P'(1) = a\ncheck z > b\ncheck z > 1\n"
    with pytest.raises(ScriptError) as caught:
        read_script(text + "real y\nf(y) = y^2\n")
    errors = [(each.line, each.reason) for each in (caught.value, *caught.value.others)]
    assert [line for line, _ in errors] == [1, 3, 4, 7]
    assert "write check" in errors[1][1] and "a statement starts with" in errors[3][1]


def test_a_lemma_lasts_until_its_block_ends_or_its_symbol_is_replaced():
    text = (
        "given x > 1\ncheck x > 0\nbegin\ngiven x > 3\ncheck x > 2\ncheck x > 9\ncheck 1 < 2\nend"
    )
    statements = read_script(text + "\ncheck 2 < 3\ndefine x = 5\ncheck 3 < 4")
    known = []
    for check in (each for each in statements if each.keyword == "check"):
        known.append([plain(claim) for claim in check.notation.proved()])
        check.check(60)
    assert known[3:] == [["x > 0", "x > 2"], ["x > 0"], ["2 < 3"]]
