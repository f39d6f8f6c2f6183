"""Working terms and proofs as a reader should see them. The results are for show only."""

import sympy as sp

from stepcheck.formulas.binders import Chosen, Random
from stepcheck.formulas.functions import Abstract
from stepcheck.formulas.proofs import Proof
from stepcheck.formulas.substitution import Values
from stepcheck.formulas.terms import At, Held, Named, Term, operands, ordered, ranged

_ROUTINE = ("assumption", "exact evaluation", "real arithmetic")


def presentable(node: Term, values: Values | None = None) -> Term:
    """Write the values that symbols were given in their place, and a prime for each derivative."""
    values = values or {}
    if not node.args or isinstance(node, Random | sp.CRootOf):
        return values.get(node, node)
    if isinstance(node, Held):
        return presentable(node.args[0], values)
    if isinstance(node, Named) and node.args[0] in (node.args[1], *node.args[1].args[:1]):
        return presentable(node.args[1], values)
    if isinstance(node, At):
        body, variables, point = node.args
        places = (presentable(each, values) for each in point)
        return presentable(body, {**values, **dict(zip(variables, places, strict=True))})
    if not node.has(Abstract, Held, At, *values):
        return node
    if isinstance(node, Named):
        label = node.args[0]
        hidden = node.free_symbols - label.free_symbols if label.is_Symbol else set()
        return _with_bar(Named(presentable(label, values), node.args[1]), hidden, values)
    if isinstance(node, sp.Derivative):
        moving = {*node.variables}
        body = presentable(node.expr, {x: v for x, v in values.items() if x not in moving})
        return _with_bar(sp.Derivative(body, *node.variable_count), moving, values)
    if isinstance(node, Chosen | sp.Limit | sp.Subs) and not node.has(Abstract):
        return _with_bar(node, node.free_symbols, values)
    if isinstance(node, sp.Integral | sp.Sum | sp.Product):
        body, x, *ends = operands(node)
        body = presentable(body, {**values, x: x})
        return ranged(node.func, body, x, *(presentable(end, values) for end in ends))
    function = _primed(node) if isinstance(node, Abstract) else node.func
    arguments = [presentable(argument, values) for argument in node.args]
    arithmetic = (
        node.is_Add or node.is_Mul or (node.is_Pow and node.exp == -1 and arguments[0] != 0)
    )
    with sp.evaluate(bool(arithmetic) and all(each.is_Rational for each in arguments)):
        return function(*arguments)


def tidy(proof: Proof) -> Proof:
    """Return a proof for a reader, with each step once, and its routine parts in one line."""
    claim, rule = proof.claim.mapped(presentable), proof.rule
    parts = tuple({str(each.claim): each for each in map(tidy, proof.parts)}.values())
    if len(parts) == 1 and parts[0].claim == claim:
        return Proof(f"{rule}, by {parts[0].rule}", claim, parts[0].parts)
    if rule == "each part in turn" and parts and all(each.rule in _ROUTINE for each in parts):
        return Proof("real arithmetic", claim)
    return Proof(rule, claim, parts)


def _with_bar(term: Term, symbols: set[sp.Symbol], values: Values) -> Term:
    shown = [x for x in ordered(symbols) if x in values and str(values[x]).strip("_") != x.name]
    return At(term, sp.Tuple(*shown), sp.Tuple(*(values[x] for x in shown))) if shown else term


def _primed(call: Abstract) -> sp.FunctionClass:
    marks = "'" * call.orders[0] if not call.orders[1:] else f"^{{{call.orders}}}"
    return sp.Function(f"{call.source}{marks}") if any(call.orders) else call.source
