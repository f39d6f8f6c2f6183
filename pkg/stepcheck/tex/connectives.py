"""Reading what joins claims. From loosest to tightest: rows, conditions, arrows, or, and."""

from collections.abc import Iterator

from lark import Token

from stepcheck.formulas.claims import Claim, Iff, Implies, either, every
from stepcheck.tex.ranges import Ranges
from stepcheck.tex.reading import Node, kind, only, start, tokens
from stepcheck.tex.words import CONDITIONS

_ARROWS = {r"\implies": Implies, r"\iff": Iff}
_SCOPE = r"how far does this reach past the commas? Use \land and brackets, or two statements"


def _split(children: list[Node], *joins: str) -> tuple[list[list[Node]], list[Token]]:
    """Cut a statement's children at some of its joins. Return the runs, and those joins."""
    cuts = [i for i in range(1, len(children), 2) if children[i] in joins]
    ends = zip([-1, *cuts], [*cuts, len(children)], strict=True)
    return [children[a + 1 : b] for a, b in ends], [children[i] for i in cuts]


def _is_list(run: list[Node]) -> bool:
    """Say whether a comma separates two claims. In ``a, b > 0`` it doesn't."""
    pairs = zip(run[::2], run[1::2], strict=False)
    return any(join == "," and (part.children[1:] or bracketed(part)) for part, join in pairs)


def bracketed(node: Node) -> Node:
    """Return the claim inside brackets that a node consists of, or None."""
    bracket = only(node, "bracket")
    if not bracket or bracket.children[0] not in ("(", "[", r"\{"):
        return None
    inside = bracket.children[1]
    return inside if not only(inside, "sum") or bracketed(inside) else None


class Connectives(Ranges):
    """Adds the connectives. A subclass reads the claims that they join."""

    def chain(self, parts: list[Node]) -> Iterator[Claim]:
        raise NotImplementedError

    def links(self, node: Node) -> list[Claim]:
        """Return the claims that a statement makes, in order: one for each link of a chain."""
        children = only(node, "statement").children
        self.side_condition(children)
        rows = _split(children, ";")[0]
        return [link for row in rows for link in self.conditional(row)]

    def side_condition(self, children: list[Node]) -> None:
        r"""Say that the bound in ``A, \quad x > 0`` is claimed, for papers may mean it as given."""
        joins = children[1::2]
        if self.declare or not joins or any(join not in (",", ";") for join in joins):
            return
        last = children[-1]
        aside = bracketed(last)
        set_off = aside or self.gaps.get(start(last)) == "quad"
        bound = aside.children[0] if aside else last
        if set_off and kind(bound) == "chain" and len(bound.children) == 3:
            name, sign, _ = bound.children
            if only(name, "NAME") and sign != "=":
                self.notes.append("The last relation is checked too. To assume it, use a given.")

    def conditional(self, children: list[Node]) -> list[Claim]:
        """Read "A if B". Among conditions, "A where B" is two of them."""
        runs, words = _split(children, *CONDITIONS)
        if not words:
            return self.arrows(children)
        if self.declare and all(word == "where" for word in words):
            return [link for run in runs for link in self.arrows(run)]
        if words[1:] or _is_list(runs[0]) or (self.declare and _is_list(runs[1])):
            raise self.refuse(_SCOPE, words[0])
        if self.declare and words[0] == "for":
            raise self.refuse(
                r"for one value or for all? Write a comma, or \forall x > 0:", words[0]
            )
        premise = every(*self.arrows(runs[1]))
        return [Implies(premise, link) for link in self.arrows(runs[0])]

    def arrows(self, children: list[Node]) -> list[Claim]:
        runs, arrows = _split(children, *_ARROWS)
        if arrows and any(map(_is_list, runs if self.declare else runs[1:-1])):
            raise self.refuse(_SCOPE, arrows[0])
        if arrows and any(map(_is_list, runs)):
            self.notes.append("The arrow joins all that is before it to all that is after it.")
        if {*arrows} == {*_ARROWS}:
            self.notes.append("Each arrow joins the two claims beside it.")
        sides = [self.alternatives(run) for run in runs]
        pairs = zip(sides, arrows, sides[1:], strict=False)
        return [_ARROWS[arrow](every(*a), every(*b)) for a, arrow, b in pairs] or sides[0]

    def alternatives(self, children: list[Node]) -> list[Claim]:
        runs, joins = _split(children, r"\lor")
        if joins and any(map(_is_list, runs)):
            raise self.refuse(_SCOPE, joins[0])
        options = [self.conjunction(run) for run in runs]
        return [either(*(every(*each) for each in options))] if joins else options[0]

    def conjunction(self, children: list[Node]) -> list[Claim]:
        """Read claims that all hold. In ``a, b > 0`` the relation holds for both."""
        for left, join, right in zip(children[::2], children[1::2], children[2::2], strict=False):
            unfinished = not (left.children[1:] and right.children[1:])
            chained = (
                len(left.children) == len(right.children) == 3 and self.tex[start(right)] != "0"
            )
            self.refuse_in_number(join, surely=unfinished or chained)
        links: list[Claim] = []
        waiting, last = [], None
        for part in children[::2]:
            first, *rest = part.children
            if kind(part) != "chain":
                links.append(getattr(self, kind(part))(first, *rest))
            elif inside := bracketed(part):
                self.match(*only(part, "bracket").children[::2])
                links.append(every(*self.links(inside)))
            elif not rest:
                waiting.append(first)
                continue
            else:
                self.shared_range(last, part)
                self.run_together(part)
                if number := next((each for each in waiting if only(each, "NUMBER")), None):
                    raise self.refuse("give this number a relation of its own", number)
                for subject in [*waiting, first]:
                    links += self.chain([subject, *rest])
                waiting, last = [], part
            if waiting:
                break
        if waiting:
            raise self.refuse("expected an equation or an inequality", waiting[0])
        return links

    def shared_range(self, first: Node, second: Node) -> None:
        """Refuse ``0 < x, y < 1``, and say how its like with other bounds was read."""
        if not first:
            return
        signs = {each[0] for each in (*first.children[1::2], *second.children[1::2])}
        plain = len(first.children) == len(second.children) == 3
        plain = plain and only(first.children[2], "NAME") and only(second.children[0], "NAME")
        if not plain:
            inner = tokens(first.children[-1], "NAME") and tokens(second.children[0], "NAME")
            outer = only(first.children[0], "NUMBER") and only(second.children[-1], "NUMBER")
            if signs in ({"<"}, {">"}) and inner and outer:
                self.notes.append("Each side of the comma has only the bounds beside it.")
            return
        (low, sign, one), (other, also, high) = first.children, second.children
        x, y = only(one, "NAME"), only(other, "NAME")
        if not (x and y) or x.value == y.value or sign[0] != also[0] or sign[0] not in "<>":
            return
        if only(low, "NUMBER") and only(high, "NUMBER"):
            raise self.refuse("do both bounds hold for both names? Give each name its own range", y)
        if not only(low, "NAME") or not only(high, "NUMBER") or sign[0] == "<":
            names = f"{self.spelled(x)} and {self.spelled(y)}"
            self.notes.append(f"{names} each have only the bound beside them.")

    def run_together(self, chain: Node) -> None:
        """Refuse a side between two relations that may end one and start another."""
        for side in chain.children[2:-1:2]:
            for at, child in enumerate(side.children):
                if kind(child) == "term":
                    for left, right in zip(child.children, child.children[1:], strict=False):
                        if kind(left) == kind(right) == "item":
                            self.apart(chain, left, right)
                elif at and child == "-" and (gap := self.gaps.get(start(child))):
                    tight = not self.gaps.get(start(side.children[at + 1]))
                    wide = gap in ("line", "quad") and not self.continues(child)
                    if (wide and (tight or self.declare)) or (tight and self.declare):
                        reason = "is this a difference or a new condition? Write a - b, or a comma"
                        raise self.refuse(reason, child)

    def continues(self, sign: Token) -> bool:
        """Say whether a sign starts a row of a display, which then goes on from the last."""
        before = self.tex[: start(sign)].rpartition("\\\\")
        return bool(before[1]) and not before[2].replace(r"\qquad", "").replace(r"\quad", "").strip(
            "& \n"
        )

    def apart(self, chain: Node, left: Node, right: Node) -> None:
        gap, number = self.gaps.get(start(right)), only(left, "NUMBER")
        if not gap or only(left, "FUNCTION") or left.children[0] in (r"\sum", r"\prod", r"\lim"):
            return
        possible = tokens(chain.children[0], "NAME") or not number
        if number in ("0", "1") or (self.declare and gap != "blank" and possible):
            raise self.refuse(
                r"this could be a factor or a new condition; write \cdot or a comma", right
            )
        if self.declare and number and possible:
            self.notes.append("A space between two relations joins factors, not conditions.")
