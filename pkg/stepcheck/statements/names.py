"""Working out the optima, solutions and expectations in a term. All else stays as written."""

from dataclasses import dataclass, field

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.formulas.binders import Chosen, Expectation, Random
from stepcheck.formulas.claims import Claim, Relation, unnamed
from stepcheck.formulas.evaluation import differentiated, substituted
from stepcheck.formulas.functions import OfLaw, Quantile, may_kink
from stepcheck.formulas.operators import is_routine, within
from stepcheck.formulas.proofs import Proof, by
from stepcheck.formulas.substitution import Values, at, put
from stepcheck.formulas.terms import (
    At,
    Formula,
    Named,
    Term,
    Unsupported,
    operands,
    ordered,
    ranged,
    relation,
)
from stepcheck.statements import laws
from stepcheck.statements.chosen import chosen, implicit_names
from stepcheck.statements.implicit import implicit_slope
from stepcheck.statements.scope import Resolved, Scope
from stepcheck.tex.chances import unaveraged


def resolve(term: Term, scope: Scope) -> Resolved:
    """Return a term with no optimum, solution or expectation in it, or raise `Unsupported`."""
    resolver = _Resolver(scope)
    value = resolver(term, {})
    return Resolved(
        value, tuple(dict.fromkeys(resolver.facts)), tuple(dict.fromkeys(resolver.proofs))
    )


@dataclass
class _Resolver:
    scope: Scope
    #: The value and the law of each random name that is being averaged over.
    averaging: dict[str, tuple[sp.Symbol, Random]] = field(default_factory=dict)
    facts: list[Claim] = field(default_factory=list)
    proofs: list[Proof] = field(default_factory=list)

    def __call__(self, node: Term, values: Values) -> Term:
        examples, sequences = self.scope.work.examples, self.scope.work.sequences
        if not any(
            isinstance(n, Chosen | Expectation | Random)
            or n.func in examples
            or n.func in sequences
            for n in unnamed(node)
        ):
            return at(node, values)
        if isinstance(node, Named):
            return self(node.args[1], values)
        if isinstance(node, At | sp.Subs):
            return self._at(node, values)
        if isinstance(node, Chosen):
            return self._chosen(node, values)
        if isinstance(node, Expectation):
            return self._expectation(node, values)
        if isinstance(node, Random):
            if self.averaging.get(node.name, (None, None))[1] != self._law(node, values):
                raise Unsupported("a random name stands outside its expectation, or has two laws")
            return self.averaging[node.name][0]
        if isinstance(node, OfLaw):
            return self._of_law(node, values)
        if isinstance(node, sp.Derivative):
            return self._derivative(node, values)
        if isinstance(node, sp.Integral | sp.Sum | sp.Product | sp.Limit):
            return self._operator(node, values)
        if isinstance(node, sp.Piecewise):
            return self._cases(node, values)
        arguments = [self(argument, values) for argument in node.args]
        if isinstance(node, AppliedUndef) and node.func in examples:
            function = examples[node.func]
            return At(function.expr, sp.Tuple(*function.variables), sp.Tuple(*arguments))
        if isinstance(node, AppliedUndef) and node.func in sequences:
            formula, start = sequences[node.func]
            index = substituted(arguments[0], {})
            if index.is_integer and self.scope.implies(relation(index, ">=", start)):
                return At(formula.expr, sp.Tuple(*formula.variables), sp.Tuple(index))
        return node.func(*arguments, evaluate=False)

    def _keep(self, found: Resolved) -> Term:
        self.facts += found.facts
        self.proofs += found.proofs
        self.scope = self.scope.where(*found.facts)
        return found.value

    def _under(self, scope: Scope, node: Term, values: Values, *bound: sp.Symbol) -> Term:
        """Resolve a part under more conditions, outside which its names need not exist."""
        inner = _Resolver(scope, self.averaging, proofs=self.proofs)
        value = inner(node, values)
        if not inner.facts:
            return value
        known = len(self.facts)
        value = self(node, values)  # a name with no closed form must exist without them
        if any(fact.free_symbols & {*bound} for fact in self.facts[known:]):
            raise Unsupported("found no closed form for a name that depends on a bound variable")
        return value

    def _at(self, node: Term, values: Values) -> Term:
        body, variables, point = node.args
        places = [self(each, values) for each in point]
        value = self(body, {**values, **dict(zip(variables, places, strict=True))})
        unused = sp.Tuple(*(sp.Dummy() for _ in places))  # the arguments must be defined too
        plain = all(each.is_Atom for each in places)
        return value if plain else At(value, unused, sp.Tuple(*places))

    def _cases(self, node: sp.Piecewise, values: Values) -> Term:
        rows = []
        earlier: list[Formula] = []
        for branch, case in node.args:
            sides = {
                r: relation(self(r.lhs, values), r.rel_op, self(r.rhs, values))
                for r in case.atoms(sp.Rel)
            }
            case = case.xreplace(sides)
            rows.append((self._under(self.scope.where(*earlier, case), branch, values), case))
            earlier.append(~case)
        return sp.Piecewise(*rows, evaluate=False)

    def _operator(self, node: Term, values: Values) -> Term:
        is_limit = isinstance(node, sp.Limit)
        body, x, *ends = node.args[:3] if is_limit else operands(node)
        ends = [self(end, values) for end in ends]
        counting = isinstance(node, sp.Sum | sp.Product)
        y = sp.Dummy(
            x.name,
            **{
                "integer"
                if counting or (is_limit and x.is_integer and ends[0].is_infinite)
                else "real": True
            },
        )
        if not is_limit:
            inside = within(y, *ends, counting=counting)
        elif ends[0].is_infinite:
            inside = relation(sp.sign(ends[0]) * y, ">", 10**6)
        else:
            inside = relation(y, {"+": ">", "-": "<"}.get(str(node.args[3]), "!="), ends[0])
            inside &= relation((10**6 * (y - ends[0])) ** 2, "<", 1)
        body = self._under(self.scope.where(inside), body, {**values, x: y}, y)
        if is_limit:
            return sp.Limit(body, y, ends[0], node.args[3])
        return ranged(node.func, body, y, *ends)

    def _chosen(self, node: Chosen, values: Values) -> Term:
        if unaveraged(node):  # it is a function of their values
            names = {each: sp.Dummy(each.name, real=True) for each in unaveraged(node)}
            values = {**values, **{y: self(each, values) for each, y in names.items()}}
            node = node.xreplace(names)
        place = {
            x: self._keep(self.scope.value(at(x, values)))
            for x in ordered(node.free_symbols)
            if x in values
        }
        return self._keep(chosen(node, place, self.scope))

    def _law(self, name: Random, values: Values) -> Random:
        parameters = (
            self._keep(self.scope.value(self(p, values))) if not p.is_infinite else p
            for p in name.parameters
        )
        law = Random.of(name.name, name.law, *parameters, functions=name.functions)
        if not self.scope.implies(laws.requirements(law)):
            raise Unsupported(f"state that the law of {name.name} has {laws.requirements(law)}")
        return law

    def _of_law(self, node: OfLaw, values: Values) -> Term:
        point, law = self(node.args[0], values), self._law(node.args[1], values)
        if (example := self.scope.work.examples.get(law.name)) is None:
            return node.func(point, law, evaluate=False)
        x = sp.Dummy("x", real=True)
        formula = example.formula(node.func, x, *law.parameters)
        if isinstance(node, Quantile):
            formula = sp.Piecewise((formula, relation(0, "<", x) & relation(x, "<", 1)))
        return At(formula, sp.Tuple(x), sp.Tuple(point))

    def _expectation(self, node: Expectation, values: Values) -> Term:
        names: dict[sp.Symbol, Random] = {}
        for each in ordered({*unaveraged(node.args[0])}):
            kind = "integer" if each.law in ("Poisson", "Bernoulli") else "real"
            names[sp.Dummy(each.name, **{kind: True})] = self._law(each, values)
        scope = self.scope.where(*(laws.support(name, x) for x, name in names.items()))
        averaging = {name.name: (x, name) for x, name in names.items()}
        outer, self.averaging = self.averaging, averaging
        body = scope.value(self._under(scope, node.args[0], values, *names)).value
        self.averaging = outer
        total = sp.Add(*(_mean(term, names, self.scope) for term in sp.Add.make_args(body)))
        self.proofs.append(
            by("the definition of an expectation", Relation(at(node, values), "==", total))
        )
        return total

    def _derivative(self, node: sp.Derivative, values: Values) -> Term:
        """Resolve the term near the point, since a derivative looks at the points around it too."""
        if not all(x.is_Symbol for x, _ in node.variable_count):
            raise Unsupported("differentiate with respect to a symbol")
        point = {x: self._keep(self.scope.value(at(x, values))) for x, _ in node.variable_count}
        new = {x: sp.Dummy(x.name, real=True) for x in point}
        near = self.scope
        for x, value in point.items():
            near = near.where(*near.context.around(value, new[x]))
        inner = _Resolver(near, self.averaging, proofs=self.proofs)
        body = inner(node.expr, {**values, **new})
        orders = [(new[x], count) for x, count in node.variable_count]
        back = {new[x]: value for x, value in point.items()}
        if not any(fact.free_symbols & back.keys() for fact in inner.facts):
            self._keep(Resolved(body, tuple(inner.facts)))
            return At(sp.Derivative(body, *orders), sp.Tuple(*back), sp.Tuple(*back.values()))
        return self._implicitly(inner.scope.value(body).value, orders, back, inner.scope)

    def _implicitly(
        self, body: Term, orders: list[tuple[sp.Symbol, int]], back: Values, near: Scope
    ) -> Term:
        """Differentiate by the chain rule, through the names that have no closed form."""
        rates: list[Resolved] = []
        for x in (x for x, count in orders for _ in range(count)):
            names = [each for each in implicit_names(body, near) if x in each.depends_on]
            if any(
                each.depends_on & near.work.implicit.keys() for each in implicit_names(body, near)
            ):
                raise Unsupported("one name with no closed form depends on another")
            moving = [x, *(each.symbol for each in names)]
            if may_kink(body, *moving) or not all(is_routine(body, y) for y in moving):
                raise Unsupported("a term with a kink is differentiated through an implicit name")
            slope = differentiated(body, x)
            for name in names:
                rates.append(rate := implicit_slope(name.implicit, x, near))
                slope += differentiated(body, name.symbol) * rate.value
            body = slope
        at_point = dict(back)
        for name in implicit_names(sp.Tuple(body, *(rate.value for rate in rates)), near):
            place = {x: substituted(value, back) for x, value in name.place.items()}
            at_point[name.symbol] = self._keep(chosen(name.node, place, self.scope))
        for rate in rates:
            facts = (put(fact, at_point) for fact in rate.facts)
            self._keep(Resolved(rate.value, tuple(facts), rate.proofs))
        return at(body, at_point)


def _mean(term: Term, names: dict[sp.Symbol, Random], scope: Scope) -> Term:
    """Return a term's mean over independent names.

    That of a product of terms in different names is the product of their means. Otherwise the names
    may be taken one by one if the term has one sign (Tonelli), or converges absolutely (Fubini).
    """
    if not (names := {x: name for x, name in names.items() if term.has(x)}):
        return term
    for x in names:
        others, own = term.as_independent(x, as_Add=False)
        if others != 1 and not own.has(*(names.keys() - {x})):
            return _mean(others, names, scope) * _mean(own, names, scope)
    term, names = laws.merged(term, names)
    if len(names) > 1 and not laws.grows_slowly(term, *names):
        inside = scope.where(*(laws.support(name, x) for x, name in names.items()))
        if not any(inside.implies(relation(term, sign)) for sign in (">=", "<=")):
            raise Unsupported("could not show that an expectation exists")
    for x, name in names.items():
        term = laws.mean(term, x, name, scope.work.examples.get(name.name))
    if (key := (substituted(term, {}), scope.given)) not in scope.work.means:
        scope.work.means[key] = scope.value(term).value
    return scope.work.means[key]
