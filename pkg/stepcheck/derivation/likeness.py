"""Whether a claim that was written as text, and read back, still means the same."""

from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import BooleanFunction

from stepcheck.context.laws import assumptions
from stepcheck.derivation.checker import decide
from stepcheck.derivation.notation import Notation
from stepcheck.derivation.typesetting import as_read
from stepcheck.derivation.writing import Unwritable, in_known_terms
from stepcheck.formulas.binders import Chosen
from stepcheck.formulas.claims import Claim, Relation, as_sympy, has_binder, related, unnamed
from stepcheck.formulas.evaluation import Evaluation
from stepcheck.formulas.functions import restored
from stepcheck.formulas.terms import Term, TooLarge, Unsupported, relation
from stepcheck.tex import is_opaque
from stepcheck.tex.names import name_of

#: What a sympy symbol may assume, but a text can't say.
_UNSAID = ("even", "odd", "prime", "composite", "irrational", "noninteger")


def is_plain(thing: Claim | Term) -> bool:
    """Say whether sympy can hold a claim or a term: it has no range and no random name."""
    return not (isinstance(thing, Claim) and has_binder(thing)) and not is_opaque(thing)


def near_to(things: list[Any], conditions: list[Claim]) -> list[Claim]:
    """Return the conditions that bear on some claims or terms."""
    return related([x if isinstance(x, Claim) else Relation(x, "==") for x in things], conditions)


class Likeness:
    """Compares formulas of ``ours``, whose names are ``spellings``, with those of ``theirs``."""

    def __init__(self, ours: Notation, spellings: Mapping[Any, str], theirs: Notation) -> None:
        self.ours, self.theirs = ours, theirs
        by_name = {name_of(tex): thing for thing, tex in spellings.items()}
        named = {thing: name_of(tex) for thing, tex in theirs.spellings.items()}
        self.back = {thing: by_name[name] for thing, name in named.items() if name in by_name}

    def require(self, links: list[Any], read: list[Any]) -> None:
        """Raise `Unwritable` unless the claims agree, and so do the conditions on them."""
        try:
            if all(map(is_plain, [*links, *near_to(links, self.ours.conditions)])):
                self._require(links, read)
            else:
                self._require_whole(links, read)
        except (Unsupported, TooLarge) as error:
            raise Unwritable(str(error)) from None

    def _require_whole(self, links: list[Any], read: list[Any]) -> None:
        """Compare what sympy gave by its value, and what was typed by how it is typeset."""

        def shown(notation: Notation, claims: list[Any]) -> list[str]:
            near = (c for c in near_to(claims, notation.conditions) if not is_plain(c))
            chosen = (node for node in unnamed(*claims) if isinstance(node, Chosen))
            return sorted({as_read(notation, each) for each in (*claims, *near, *chosen)})

        if shown(self.ours, links) != shown(self.theirs, read):
            raise Unwritable("a whole statement does not read back the same")
        for entry in self.ours.entries:
            if entry.value is not None and entry.name in self.theirs.names:
                pair = (each.names[entry.name] for each in (self.ours, self.theirs))
                ours, theirs = (x.expr if isinstance(x, sp.Lambda) else x for x in pair)
                if isinstance(ours, sp.Expr) and is_plain(ours):
                    self._require([ours], [theirs])
        plain = [c for c in near_to(links, self.ours.conditions) if is_plain(c)]
        self._require(
            plain, [*filter(is_plain, near_to(read, self.theirs.conditions))], claims=False
        )

    def _require(self, links: list[Any], read: list[Any], *, claims: bool = True) -> None:
        near = [*map(as_sympy, filter(is_plain, near_to(links, self.ours.conditions)))]
        their_near = [*map(as_sympy, filter(is_plain, near_to(read, self.theirs.conditions)))]
        links, read = (
            [as_sympy(x) if isinstance(x, Claim) else x for x in xs] for xs in (links, read)
        )
        symbols = sp.Tuple(*links, *near).free_symbols
        for x in symbols:
            if unsaid := [word for word in _UNSAID if getattr(x, f"is_{word}")]:
                raise Unwritable(f"a text can't say that {x} is {unsaid[0]}")
        for x in sp.Tuple(*read, *their_near).free_symbols:
            if x not in self.back or bool(x.is_integer) != bool(self.back[x].is_integer):
                raise Unwritable(f"{x} reads back as another kind of number")
        claim, their_claim = self._parts(links, {}), self._parts(read, self.back)
        given = self._parts([*near, *(sign for x in symbols for sign in assumptions(x))], {})
        their_given = self._parts(their_near, self.back)
        claim, their_claim = (claim, their_claim) if claims else ([], [])
        signs = [sign for x in self.back.values() if x.is_Symbol is True for sign in assumptions(x)]
        allowed = given + self._parts(signs, {})
        for some, others in (
            (claim, their_claim),
            (their_claim, claim),
            (given, their_given),
            (their_given, allowed),
        ):
            for part in some:
                if part not in others and not self._is_among(part, others):
                    raise Unwritable(f"{restored(part)} does not read back the same")

    def _is_among(self, part: Any, others: list[Any]) -> bool:
        return any(_same(part, other, quickly) for quickly in (True, False) for other in others)

    def _parts(self, formulas: list[Any], back: Mapping[Any, Any]) -> list[Any]:
        """Return formulas in our symbols, with their definitions written out, split at "and"."""
        parts: list[Any] = []
        for formula in formulas:
            values = {x: ours for x, ours in back.items() if isinstance(x, sp.Symbol)}
            for call in unnamed(formula):
                if isinstance(call, AppliedUndef) and call.func in back:
                    variables = tuple(sp.Dummy() for _ in call.args)
                    values[call.func] = sp.Lambda(variables, back[call.func](*variables))
            value = _standard(Evaluation()(formula, values))
            parts += value.args if isinstance(value, sp.And) else [value]
        return parts


def _standard(node: Any) -> Any:
    """Point each inequality one way, and write "and" inside "or"."""
    if node.is_Relational:
        sides = [in_known_terms(side) for side in node.args][:: -1 if ">" in node.rel_op else 1]
        if node.rel_op in ("==", "!="):
            sides = sorted(sides, key=sp.default_sort_key)
        return relation(sides[0], node.rel_op.replace(">", "<"), sides[1])
    if isinstance(node, sp.Implies | sp.Equivalent):
        return node.func(*map(_standard, node.args), evaluate=False)
    if isinstance(node, BooleanFunction):
        node = sp.to_dnf(sp.to_nnf(node))
        return node.xreplace({each: _standard(each) for each in node.atoms(sp.Rel)})
    return in_known_terms(node)


def _same(a: Any, b: Any, quickly: bool) -> bool:
    """Say whether two formulas differ at most in how sympy has arranged their terms."""
    if a == b:
        return True
    if isinstance(a, sp.Expr) and isinstance(b, sp.Expr):
        if a.free_symbols != b.free_symbols:
            return False
        if quickly:
            return bool(sp.expand_mul(a) == sp.expand_mul(b))
        return bool(decide(relation(restored(a), "==", restored(b))).truth)
    if a.func != b.func or len(a.args) != len(b.args):
        return False
    if isinstance(a, sp.And | sp.Or | sp.Equivalent | sp.Eq | sp.Ne):
        pairs = ((a.args, b.args), (b.args, a.args))
        return all(any(_same(x, y, quickly) for y in ys) for xs, ys in pairs for x in xs)
    return all(_same(x, y, quickly) for x, y in zip(a.args, b.args, strict=True))
