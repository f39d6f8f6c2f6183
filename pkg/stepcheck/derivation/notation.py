"""A derivation's whole notation: its declarations, its definitions and its random names."""

import re
from dataclasses import replace
from typing import Any

import sympy as sp

from stepcheck.context.laws import assumptions
from stepcheck.derivation.declarations import (
    KINDS,
    Declarations,
    Entry,
    between_commas,
    listed_names,
    name_at,
    outside_braces,
)
from stepcheck.derivation.laws import FORMS, MOST_RANDOM, law_of
from stepcheck.formulas.binders import Random
from stepcheck.formulas.claims import (
    Claim,
    Range,
    as_sympy,
    from_sympy,
)
from stepcheck.formulas.evaluation import Evaluation
from stepcheck.formulas.functions import Density, Distribution
from stepcheck.formulas.terms import Term, check_size
from stepcheck.tex import compacted, is_opaque, meaning
from stepcheck.tex.chances import unaveraged
from stepcheck.tex.dependence import guarded
from stepcheck.tex.names import Name, name_of
from stepcheck.tex.pieces import Piece, TexError, pieces
from stepcheck.tex.ranges import INTEGERS, MOST_VARIABLES, bounding
from stepcheck.tex.reading import only
from stepcheck.tex.rows import punctuated


class Notation(Declarations):
    """Adds the statements that give a name a meaning."""

    def define(self, tex: str) -> Term:
        """Give each name on the left its meaning, and return that as written, or a tuple."""
        found = pieces(tex)
        signs = (
            i for i, p in enumerate(found) if p.text in ("=", ":") and outside_braces(found, i)
        )
        if (at := next(signs, None)) is None:
            raise TexError("a definition reads: name = formula, or name : equations", tex, 0)
        trial, left = self.copy(), [p for p in found[:at] if p.text != "&"]
        if left[2:] and (left[0].text, left[-1].text) == ("(", ")"):
            left = left[1:-1]
        heads = (
            [trial._head(run, tex) for run in between_commas(left, tex)]
            if left
            else [trial._head([], tex)]
        )
        own = {name_of(trial.spellings[x]) for _, xs in heads for x in xs if x in trial.spellings}
        arguments, trial.arguments = trial.arguments, trial.arguments - own
        if found[at].text == ":":
            spelled = [
                re.split(r"[(\[]|\\left", tex[run[0].start : run[-1].end])[0].strip()
                for run in between_commas(left, tex)
            ]
            values = trial._solution(tex, found[at].end, heads, spelled)
        else:
            values = trial._formula(tex, found[at].end, len(heads))
        trial.arguments = arguments
        trial.earlier_notes += [(note, values[0].free_symbols) for note in trial.notes]
        for (name, variables), value in zip(heads, values, strict=True):
            trial._bind(name, variables, compacted(value), Entry("define", tex, name))
        vars(self).update(vars(trial))
        return sp.Tuple(*values) if values[1:] else values[0]

    def _formula(self, tex: str, start: int, count: int) -> list[Term]:
        with self._reading(tex, start) as (reader, tree):
            if not only(tree, "sum"):
                raise reader.refuse("define takes one formula; check the rest", tree)
            if not (items := reader.best(tree)) and count == 1:
                check_size(value := reader.value(tree))
                guarded(reader.scope, reader.names, reader.notes).term(value)
                return [value]
            if items:
                head, *scripts = items[0].children
                over, objective = reader.optimum(head, scripts, items[1:])
            if not items or len(over.variables) != count:
                reason = r"write as many names as the \arg\max has variables, or : and equations"
                raise reader.refuse(reason, tree)
            return [reader.chosen(head[1:], over, objective, head, i) for i in range(count)]

    def _solution(
        self, tex: str, start: int, heads: list[tuple[Name, list[sp.Symbol]]], spelled: list[str]
    ) -> list[Term]:
        """Read the equations whose only solution some names are."""
        if heads[MOST_VARIABLES:] or len(dict(heads)) < len(heads):
            raise TexError(f"define at most {MOST_VARIABLES} names at once, each once", tex, 0)
        unknowns = {}
        for (name, _), spelling in zip(heads, spelled, strict=True):
            old = self.names.get(name)
            unknowns[name] = old if isinstance(old, sp.Symbol) else KINDS["real"](spelling)
        trial = self.copy()
        trial.names |= unknowns
        with trial._reading(tex, start) as (reader, tree):
            reader.bound, reader.unknowns = dict(unknowns), dict(heads)
            variables, sets = tuple(unknowns.values()), reader.memberships(tree)
            reader.whole = {
                x for n, x in unknowns.items() if x.is_integer or sets.get(n) == INTEGERS
            }
            whole = tuple(x for x in variables if x in reader.whole)
            over = Range(variables, bounding(reader.links(tree)), whole)
            values = [
                reader.chosen("solution", over, sp.S.Zero, tree, i) for i in range(len(heads))
            ]
            check_size(values[0])
        self.notes = trial.notes
        return values

    def random(self, tex: str) -> list[Term]:
        r"""Read "D \sim U(a, b)", and return the names that it makes random."""
        found = punctuated(pieces(tex), tex)
        if not (at := next((i for i, piece in enumerate(found) if piece.text == r"\sim"), 0)):
            raise TexError(rf"write the name, \sim and a law; {FORMS}", tex, 0)
        law, count, before, bracket = law_of(found[at + 1 :], tex)
        names = listed_names(found[:at], tex)
        functions = listed_names(before, tex) if law == "any" else []
        trial = self.copy()
        start = bracket[0].start
        with trial._reading(tex, start, declaring=True) as (reader, tree):
            inside = only(tree, "bracket")
            parameters = reader.arguments(inside) if inside else []
            if len(parameters) != count or len(functions) not in (0, 2):
                raise reader.refuse(FORMS, tree)
            if any(map(unaveraged, parameters)):
                raise reader.refuse("a law's parameters can't be random", tree)
        if functions and names[1:]:
            raise TexError("give each name its own F and f", tex, names[1][1])
        labels = tuple(part for part, _ in functions)
        made = [Random.of(part, law, *parameters, functions=labels) for part, _ in names]
        t = sp.Dummy("t", real=True)
        meanings = [*made, *(sp.Lambda(t, each(t, made[0])) for each in (Distribution, Density))]
        for (part, place), value in zip([*names, *functions], meanings, strict=False):
            if (name := name_at(part, tex, place)) in trial.names:
                raise TexError(f"{part} already has another meaning", tex, place)
            trial.names[name] = value
            trial.entries.append(Entry("random", tex, name))
        if sum(isinstance(each, Random) for each in trial.names.values()) > MOST_RANDOM:
            raise TexError(f"a derivation may have at most {MOST_RANDOM} random names", tex, 0)
        vars(self).update(vars(trial))
        return made

    def let(self, tex: str, value: Any) -> None:
        """Give a name, which may have arguments, to a sympy expression."""
        value = meaning(value)
        if isinstance(value, sp.Expr) and not value.is_Symbol:
            self.derived |= self.own(value).atoms(sp.Sum, sp.Product, sp.Integral, sp.Limit)
        name, variables = self._head(pieces(tex), tex)
        if isinstance(value, sp.FunctionClass | sp.Lambda):
            self.names[name] = value
            return self.entries.append(Entry("define", tex, name, value))
        if value.is_Symbol and not variables and value not in self.spellings:
            self._add("integer" if value.is_integer else "real", tex, value)
        elif value != self.names.get(name) or variables:
            self._bind(name, variables, self.own(value), Entry("define", tex, name, value))
        return None

    def _head(self, found: list[Piece], tex: str) -> tuple[Name, list[Any]]:
        """Read ``f(x, y)`` or ``W``, and declare the arguments that are new."""
        if not found:
            raise TexError("the name is missing", tex, 0)
        opens = (
            i for i, p in enumerate(found) if p.text in ("(", "[") and outside_braces(found, i)
        )
        at = next(opens, len(found))
        if not at or (found[at:] and found[-1].text != {"(": ")", "[": "]"}[found[at].text]):
            raise TexError("expected a name, and perhaps its arguments", tex, found[0].start)
        name = name_at(tex[found[0].start : found[at - 1].end], tex, found[0].start)
        variables = []
        for part, start in listed_names(found[at + 1 : -1], tex) if found[at:] else []:
            symbol = self.names.get(name_at(part, tex, start))
            if symbol is None:
                symbol = self._add("real", part, KINDS["real"](part))
                self.arguments.add(name_of(part))
                self.entries[-1] = replace(self.entries[-1], argument=True)
            if not isinstance(symbol, sp.Symbol) or symbol in variables:
                raise TexError(f"{part} is not a free variable", tex, start)
            variables.append(symbol)
        return name, variables

    def _bind(self, name: Name, variables: list[Any], value: Any, entry: Entry) -> None:
        old = self.names.get(name)
        if old in self.spellings and name_of(self.spellings[old]) == name:
            others = [*self.conditions, *(v for v in self.names.values() if v is not old)]
            if isinstance(old, sp.Symbol) and not variables and old not in value.free_symbols:
                if old.is_integer and (is_opaque(value) or not Evaluation()(value, {}).is_integer):
                    raise TexError(f"{old} is an integer; give it its value by given", entry.tex, 0)
                terms = [t for c in self.conditions for t in c.terms()]
                terms += [v for v in self.names.values() if isinstance(v, sp.Basic)]
                for node in (
                    n
                    for t in terms
                    for n in t.atoms(sp.Derivative, sp.Integral, sp.Sum, sp.Product)
                ):
                    if old in node.free_symbols and value.free_symbols & {*node.variables}:
                        raise TexError(
                            f"{old} was held fixed earlier; define it first", entry.tex, 0
                        )
                self.conditions += map(from_sympy, assumptions(old))
                self._replace(old, value)
            elif any(_mentions(each, old) for each in (value, *others)):
                raise TexError(f"{self.spellings[old]} is already in use", entry.tex, 0)
        self.names[name] = sp.Lambda(tuple(variables), value) if variables else value
        self.arguments.discard(name)
        self.entries.append(entry)

    def tex(self, formula: Any, *, as_read: bool = False) -> str:
        """Typeset a formula with the names as they were declared."""
        names = {x: tex for x, tex in self.spellings.items() if isinstance(x, sp.Symbol)}
        formula = as_sympy(formula) if isinstance(formula, Claim) else formula
        return sp.latex(formula, symbol_names=names, order="none" if as_read else None)


def _mentions(thing: object, old: sp.Symbol | sp.FunctionClass) -> bool:
    if not isinstance(thing, sp.Basic | Claim):
        return False
    return old in thing.free_symbols if isinstance(old, sp.Symbol) else thing.has(old)
