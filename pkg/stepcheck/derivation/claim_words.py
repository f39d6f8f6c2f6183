"""Writing a claim, in TeX or in plain words. The caller writes its terms."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

from stepcheck.formulas import claims
from stepcheck.formulas.claims import Claim, Range, Relation
from stepcheck.formulas.terms import Term

TEX_SIGNS = {">": ">", ">=": r"\ge", "<": "<", "<=": r"\le", "!=": r"\ne", "==": "="}


@dataclass(frozen=True)
class ClaimWriter:
    """Writes claims and ranges."""

    term: Callable[[Term], str]
    tex: bool

    def either(self, tex: str, plain: str) -> str:
        return tex if self.tex else plain

    def words(self, text: str) -> str:
        return self.either(rf"\text{{{text}}}", text)

    def __call__(self, claim: Claim) -> str:
        match claim:
            case Relation(left, sign, right):
                shown = self.either(TEX_SIGNS[sign], sign.replace("==", "="))
                return f"{self.term(left)} {shown} {self.term(right)}"
            case claims.And(parts):
                return self.joined(parts, r" \land ", " and ") or self.words("true")
            case claims.Or(parts):
                return self.joined(parts, r" \lor ", " or ") or self.words("false")
            case claims.Implies(left, right):
                return self.joined((left, right), r" \implies ", " implies ")
            case claims.Iff(left, right):
                return self.joined((left, right), r" \iff ", " exactly when ")
            case claims.ForAll(over, body):
                return self.either(r"\forall ", "for all ") + self.governed(over, body)
            case claims.Exists(over, body, unique):
                plain = "for exactly one " if unique else "for some "
                return self.either(rf"\exists{'!' * unique}\, ", plain) + self.governed(over, body)
            case claims.Shape(term, kind, strict, x, over):
                text = self.term(term) + self.words(f" is {'strictly ' * strict}{kind} in ")
                return (
                    text + self.term(x) + (self.words(" for ") + self.range(over) if over else "")
                )
            case claims.Optimal(point, sense, objective, over, only):
                values = ", ".join(map(self.term, point))
                values = self.bracketed(values) if point[1:] else values
                among = "=" if only else self.either(r"\in", "is in")
                return f"{values} {among} {self.best('arg' + sense, over, objective)}"
        raise TypeError(f"expected a claim, got {claim!r}")

    def bracketed(self, text: str) -> str:
        return self.either(rf"\left({text}\right)", f"({text})")

    def inner(self, claim: Claim) -> str:
        bare = isinstance(claim, Relation) or claim in (claims.TRUE, claims.FALSE)
        return self(claim) if bare else self.bracketed(self(claim))

    def joined(self, parts: Iterable[Claim], tex: str, plain: str) -> str:
        return self.either(tex, plain).join(map(self.inner, parts))

    def governed(self, over: Range, body: Claim) -> str:
        return self.range(over) + self.either(r" :\; ", ": ") + self(body)

    def range(self, over: Range) -> str:
        """Write a range. Each variable is named, unless the conditions show which they are."""
        parts = []
        for x in over.variables:
            first = len(over.variables) == 1 and over.conditions[:1]
            evident = first and all(c.free_symbols == {x} for c in over.conditions)
            if x in over.whole or not evident:
                among, word = ("Z", "whole") if x in over.whole else ("R", "real")
                name = self.term(x)
                parts.append(self.either(rf"{name} \in \mathbb{{{among}}}", f"{word} {name}"))
        for before, each in pairwise([claims.TRUE, *over.conditions]):
            if isinstance(before, Relation) and isinstance(each, Relation):
                if before.right == each.left in over.variables and before.sign[0] == each.sign[0]:
                    parts[-1] += self(each).removeprefix(self.term(each.left))
                    continue
            parts.append(self.inner(each))
        return self.either(r",\, ", ", ").join(parts)

    def best(self, kind: str, over: Range, objective: Term) -> str:
        """Write a maximum, a maximizer, or their like."""
        body, where = self.term(objective), self.range(over)
        if not self.tex:
            return f"{kind}({body} over {where})"
        body = self.bracketed(body) if objective.is_Add or body.startswith("-") else body
        head = rf"\operatorname*{{arg\,{kind[3:]}}}" if kind.startswith("arg") else "\\" + kind
        return f"{head}_{{{where}}} {body}"
