"""Numbers as students give them: rounded, as percentages, or with a unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import sympy as sp

from stepcheck.derivation.checker import decide
from stepcheck.formulas.claims import Claim
from stepcheck.formulas.terms import Term, relation

_UNIT = (
    r"(?:dollar|pound|euro|usd|unit|part|item|print(?:er)?|variant|order|customer|job|time"
    r"|hour|day|week|month|year|period|season)s?"
)
_UNITS = re.compile(
    rf"(?i)(?<=[0-9)}}])\s*(?:\\text\{{\s*)?{_UNIT}(?:(?:\s+(?:an?|per)\s+|\s*/\s*){_UNIT})*\}}?\.?$"
)
_NUMERAL = re.compile(r"\s*([-−]?)\s*([0-9]{0,30}(?:\.([0-9]{1,30}))?)\s*(\\?%)?\s*")


def bare_number(text: str) -> str:
    """Take the currency, the unit and the commas off an answer that ends in a number.

    >>> bare_number("k ≈ $1,458.33 a week"), bare_number("20 units"), bare_number("2,78")
    ('k = 1458.33', '20', '2.78')
    """
    text = re.sub(r"≈|\\approx\b|(?i:^\s*about\b)", "=", text.strip())
    text = re.sub(rf"(?i)(?<=[0-9])\s+(?:an?|per)\s+{_UNIT}$", "", _UNITS.sub("", text))
    text = re.sub(r"(?i)(?<=[0-9])\s*per ?cent$", "%", text)
    left, equals, right = text.rpartition("=")
    if re.fullmatch(r"[-\s\\$£€0-9,.%/]+", right):
        right = re.sub(r"\\?\$|[£€]|\.$", "", right)
        if re.fullmatch(r"\s*-?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?\s*", right):
            right = right.replace(",", "")
        right = re.sub(r"^(\s*-?[0-9]+),([0-9]+\s*%?)$", r"\1.\2", right)
    return left + equals + right


@dataclass(frozen=True)
class Numeral:
    """A number in decimals, which may have been rounded."""

    tex: str
    value: sp.Rational
    #: What its last digit counts.
    unit: sp.Rational
    #: Its significant digits, and whether it has a decimal point.
    digits: int
    is_whole: bool

    @classmethod
    def read(cls, text: str) -> Self | None:
        """Return the numeral that a text is, if it is one."""
        found = _NUMERAL.fullmatch(text)
        if not found or not found[2]:
            return None
        sign, number, decimals, percent = ("-" * bool(found[1]), *found.groups("")[1:])
        scale = sp.Rational(1, 100 if percent else 1)
        digits = len(number.replace(".", "").lstrip("0"))
        tex = sign + number + r"\%" * bool(percent)
        value = sp.Rational(sign + number) * scale
        return cls(tex, value, scale / 10 ** len(decimals), digits, not decimals)

    def against(
        self, exact: Term, given: Sequence[Claim], time_limit: float
    ) -> tuple[bool | None, str] | None:
        """Return the reply if this is near a value that it does not equal."""

        def within(below: sp.Rational, above: sp.Rational) -> bool:
            low, high = self.value - below, self.value + above
            claim = relation(low, "<=", exact) & relation(exact, "<=", high)
            return bool(decide(claim, given, time_limit=time_limit).truth)

        # Digits that were cut off leave the value up to one unit farther from zero.
        half, whole = self.unit / 2, self.unit * sp.Rational(999, 1000)
        cut = (half, whole) if self.value >= 0 else (whole, half)
        if self.digits >= 3 and within(*((half, half) if self.digits == 3 else cut)):
            return True, "Right, to the digits that you gave."
        if self.digits < 3 and self.digits > self.is_whole and within(*cut):
            return None, "That is close. Give at least three digits, or the exact value."
        slack = whole if self.is_whole else max(whole, abs(self.value) / 500)
        if self.digits >= 3 and within(slack, slack):
            return None, "That is close. Check how you rounded."
        return None


def with_decimals(formula: Term, tex: str) -> Term:
    """Return a formula for display, in which each number that was typed in decimals stays so."""
    shown: dict[Term, Term] = {}
    for typed in re.findall(r"[0-9]*\.[0-9]+", tex):
        if not (value := sp.Rational(typed)).is_Integer:
            shown |= {value: sp.Symbol(typed), -value: sp.Symbol(f"-{typed}")}
    with sp.evaluate(False):
        return formula.xreplace(shown)
