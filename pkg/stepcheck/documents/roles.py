"""The role of one relation. It defines a new name, or is tried as a step, or else is assumed."""

import re
from dataclasses import dataclass, replace

from stepcheck.derivation.wording import sentence
from stepcheck.documents import cues
from stepcheck.documents.displays import DEFINING, EQUAL, UNEQUAL, Chain, Link
from stepcheck.documents.facts import OPERATORS, Fact, Facts
from stepcheck.documents.findings import Finding
from stepcheck.documents.names import spelling
from stepcheck.documents.passages import Passage
from stepcheck.documents.prose import definition_of
from stepcheck.documents.referee import Referee
from stepcheck.documents.trials import Trial, reading_of
from stepcheck.tex.names import Name
from stepcheck.tex.pieces import TexError

_BEYOND = {
    r"\\begin\{[a-zA-Z]*(?:matrix|array)": "matrices are not checked",
    r"\\(?:mathbf|boldsymbol|bm|vec|top|det|nabla)\b": "vectors and matrices are not checked",
    r"\\endless": "a macro in it never ends",
    r"(?<![a-zA-Z\\_^{])[Oo]\s*(?:\\left)?\(": "orders of magnitude are not checked",
}
_OSCILLATES = re.compile(r"(e\s*\^|\\exp).{0,9}(?<![a-z\\])i")
_SLOPE = re.compile(r"\s*(\\left\.)?\s*\\frac\s*\{\s*\\(partial|mathrm\{d)|[^=(]*'\s*(\\left)?\(")


@dataclass(frozen=True)
class Setting:
    """Where a relation stands."""

    passage: Passage
    chain: Chain
    #: The first of the sides that its left side equals.
    first: str
    #: Whether it goes on from an equality, and whether an earlier chain of its display was proved.
    inner: bool
    after_proved: bool

    @property
    def lead(self) -> str:
        return "hence" if self.chain.after in ("arrow", "iff") else self.passage.lead


class Roles:
    def __init__(self, facts: Facts, seconds: float, is_complex: bool) -> None:
        self.facts, self.names, self.is_complex = facts, facts.names, is_complex
        self.referee = Referee(facts, seconds)
        #: The lead-in of each assumed equation, and the section of each name's definition.
        self.leads: dict[Fact, str] = {}
        self.sections: dict[Name, int] = {}

    def relation(self, link: Link, setting: Setting) -> Finding:
        passage, names = setting.passage, self.names
        if reason := self.beyond(link):
            return self.unread(link, passage, reason)
        if (variable := self.solved_for(link, setting)) is not None:
            return self.solution(link, variable, setting)
        if fact := self.definition(link, setting):
            return self.defined(fact, link, passage)
        bound = {use.name for use in names.uses(link.tex) if use.role in ("index", "varied")}
        fresh, use = names.of(link.tex) - self.facts.seen - bound, names.lone(link.left)
        derived = self.is_derived(link, setting)
        result = use and derived and not names.lone(link.right) and not fresh - {use.name}
        imposed = bool(cues.ASSUMES.search(setting.lead)) and not (setting.inner or result)
        finding = self.step(link, passage, briefly=imposed)
        if not (trial := finding.trial):
            return finding
        rearranged = trial.equations and link.sign in EQUAL and not (use or setting.inner)
        if rearranged and trial.decision.truth is not False:
            self.facts.latest = Fact("equation", link.tex, finding.place, section=passage.section)
        if finding.truth:
            return finding
        if link.sign in EQUAL:
            return self.equation(finding, link, setting, fresh, imposed=imposed, derived=derived)
        alone = all(sign in UNEQUAL for sign, _ in setting.chain.signs)
        if alone and (imposed or not (derived or OPERATORS.search(link.left))):
            local = cues.SUPPOSES.search(setting.lead) or not cues.RESTRICTS.search(setting.lead)
            paragraph = passage.paragraph if local else None
            self.facts.add(Fact("given", link.tex, finding.place, paragraph=paragraph))
            return replace(finding, role="assumption")
        self.referee.weigh(finding, link, setting.lead, asserted=setting.inner or derived)
        return finding

    def solved_for(self, link: Link, setting: Setting) -> Name | None:
        """Return the variable of an equation whose solution a relation names, as q^* or q(w)."""
        fact = definition_of(self.facts, link, setting.passage)
        if not fact or link.sign != "=" or setting.inner or self.facts.definition(fact.subjects[0]):
            return None
        name = fact.subjects[0]
        plain = replace(
            name, above=(), base=re.sub(r"\\(?:hat|bar|tilde)\{(.*)\}", r"\1", name.base)
        )
        if name in self.facts.seen if plain != name else not fact.arguments:
            return None
        for equation in filter(self.facts.holds, self.facts.equations):
            used = self.facts.reached(equation.tex)
            fixes = plain in equation.subjects or (not equation.subjects and plain in used)
            if fixes and self.names.of(link.right) <= used - {plain}:
                self.facts.fix(equation, plain)
                return plain
        return None

    def solution(self, link: Link, variable: Name, setting: Setting) -> Finding:
        """Check such a relation as one about the variable, and then define its name."""
        passage, about = setting.passage, replace(link, left=spelling(variable))
        finding, fact = self.step(about, passage), definition_of(self.facts, link, passage)
        equations = [each for each in self.facts.equations if variable in each.subjects]
        if finding.trial and not finding.truth:
            self.referee.weigh(
                finding, about, setting.lead, asserted=self.is_derived(link, setting)
            )
        elif finding.truth and len(equations) == 1:
            finding.notes += self.referee.second_order(
                equations[0], self.leads.get(equations[0], "")
            )
        if finding.trial and fact:
            self.facts.retire(variable)
            self.facts.add(
                replace(fact, section=passage.section if fact.subjects[0] == variable else None)
            )
            self.facts.doubted |= set() if finding.truth else {*fact.subjects}
        return replace(finding, claim=link.tex)

    def beyond(self, link: Link) -> str:
        """Say why a relation is not for this checker, if it isn't."""
        if link.sign not in (*EQUAL, *UNEQUAL):
            return "approximations, arrows and sets are not checked"
        roles = {use.role for use in self.names.uses(link.tex) if use.name == Name("i")}
        if roles and "index" not in roles and (self.is_complex or _OSCILLATES.search(link.tex)):
            return "complex numbers are not checked"
        return next((why for pattern, why in _BEYOND.items() if re.search(pattern, link.tex)), "")

    def is_new(self, name: Name) -> bool:
        """Say whether nothing fixes a name yet: no definition, and no equation."""
        equations = filter(self.facts.holds, self.facts.equations)
        return not self.facts.definition(name) and all(name not in e.subjects for e in equations)

    def definition(self, link: Link, setting: Setting) -> Fact | None:
        """Return the definition that a relation is, of its left side or of a new name."""
        facts, passage = self.facts, setting.passage
        fact = definition_of(facts, link, passage)
        if fact and (name := fact.subjects[0]) not in facts.reached(fact.tex):
            if link.sign in DEFINING and not setting.inner:
                return fact
            if self.is_new(name) and not self.rearranges(link, name, setting):
                return fact
        if link.sign == "=" and not setting.inner and cues.ASSUMES.search(setting.lead):
            return None
        fact = definition_of(facts, replace(link, left=link.right, right=setting.first), passage)
        known = facts.seen | facts.conditions.keys()
        return fact if fact and fact.subjects[0] not in known else None

    def rearranges(self, link: Link, name: Name, setting: Setting) -> bool:
        """Say whether a relation solves a recent equation for one of its names."""
        facts, used = self.facts, self.names.of(link.tex)
        if facts.latest and facts.holds(facts.latest) and used <= self.names.of(facts.latest.tex):
            return True
        for equation in filter(facts.holds, facts.equations[-3:]):
            own = name in self.names.of(equation.tex) and used <= facts.reached(equation.tex)
            if own and cues.DERIVES.search(setting.lead):
                facts.fix(equation, name)
                return True
        return False

    def is_derived(self, link: Link, setting: Setting) -> bool:
        """Say whether the prose offers a relation as following from what came before."""
        use = self.names.lone(link.left)
        old = self.facts.definition(use.name) if use else None
        just_named = old and 0 <= setting.passage.place().line - old.place.line < 2
        return bool(
            cues.DERIVES.search(setting.lead)
            or (just_named and not cues.ASSUMES.search(setting.lead))
        )

    def equation(
        self,
        finding: Finding,
        link: Link,
        setting: Setting,
        fresh: set[Name],
        *,
        imposed: bool,
        derived: bool,
    ) -> Finding:
        """Say what an equation is that was not proved. Later steps may rest on it all the same."""
        facts, lead, inner, trial = self.facts, setting.lead, setting.inner, finding.trial
        assert trial
        use, fact = self.names.lone(link.left), definition_of(facts, link, setting.passage)
        derived, fails = derived or setting.after_proved, trial.decision.truth is False
        goes_on = not (use or inner or fresh) and (derived or lead in ("", "#"))
        if goes_on and self.referee.misses(trial):
            return replace(finding, truth=False)
        solves = bool(use and any(use.name in each.subjects for each in trial.equations))
        anew = not (solves or inner or imposed or derived) and (fails or cues.DEFINES.search(lead))
        if fact and anew and fact.subjects[0] not in facts.reached(fact.tex):
            facts.doubted |= facts.resting_on(fact.subjects[0])
            return self.defined(fact, link, setting.passage)
        vanishes = link.right == "0" and not trial.equations
        slope = bool(_SLOPE.match(link.left)) and not vanishes
        value = bool(use and use.arguments and facts.definition(use.name)) and not (
            fact or imposed or fresh
        )
        first_order = (
            vanishes and not value and bool(OPERATORS.search(setting.first) or fresh or not inner)
        )
        names_factor = link.sign != "=" and bool(fresh)  # as in "... := w A"
        said = imposed or not derived or bool(fresh and not use)
        if first_order or names_factor or (said and not (inner or solves or slope or value)):
            tex = f"{setting.first} = {link.right}" if names_factor else link.tex
            self.assume(Fact("equation", tex, finding.place), setting, fresh)
            return replace(finding, role="assumption")
        follows = (
            inner or slope or solves or value or (derived and self.is_result(link, trial, setting))
        )
        asserted = follows and not (imposed or fresh)
        self.referee.weigh(finding, link, lead, asserted=asserted, computed=inner or slope)
        if (
            finding.truth is None
            and fails
            and not (inner or fact or slope or value or finding.condition)
        ):
            self.assume(Fact("equation", link.tex, finding.place), setting, fresh)
            facts.doubted |= set() if trial.equations else self.names.of(link.tex)
        return finding

    def is_result(self, link: Link, trial: Trial, setting: Setting) -> bool:
        """Say whether the left side has a value already, and not one of another section's model."""
        section, left = setting.passage.section, link.left
        if use := self.names.lone(left):
            return self.sections.get(use.name, section) == section or "@" in setting.lead
        return bool(
            trial.equations
            or OPERATORS.search(left)
            or self.names.of(left) & self.facts.definitions.keys()
        )

    def assume(self, equation: Fact, setting: Setting, fresh: set[Name]) -> None:
        """Add an equation. It fixes its new names, or else the variable of its derivative."""
        uses = self.names.uses(setting.first)
        varied = {use.name for use in uses if use.role == "varied"}
        varied |= {x for use in uses if use.primes for x in self.names.of(" ".join(use.arguments))}
        equation = self.facts.assume(equation, fresh, varied)
        self.leads[equation] = setting.passage.lead

    def step(self, link: Link, passage: Passage, *, briefly: bool = False) -> Finding:
        try:
            trial = self.referee.tried(link.tex, briefly=briefly)
        except TexError as error:
            return self.unread(link, passage, error.reason)
        truth = trial.decision.truth or None  # only the referee calls a step false
        return Finding(passage.place(link.offset), link.tex, "step", truth, trial=trial)

    def defined(self, fact: Fact, link: Link, passage: Passage) -> Finding:
        facts, name = self.facts, fact.subjects[0]
        imposed = name in facts.seen and cues.ASSUMES.search(passage.lead)
        try:
            reading_of(facts, f"0 = {fact.tex}")
            facts.add(fact)
            trial = reading_of(facts, link.tex)
        except TexError as error:
            facts.definitions.pop(name, None)
            return self.unread(link, passage, error.reason)
        facts.slips.pop(name, None)
        facts.doubted.discard(name)
        self.sections[name] = passage.section
        return Finding(fact.place, link.tex, "assumption" if imposed else "definition", trial=trial)

    def unread(self, link: Link, passage: Passage, reason: str) -> Finding:
        """List a relation as unread. What an equation says of its names is then in doubt."""
        if link.sign in EQUAL:
            use = self.names.lone(link.left)
            self.facts.doubted |= {use.name} if use else self.names.of(link.tex)
        reason = reason.partition("; write ")[0] if "not declared" in reason else reason
        note = sentence(reason) if reason[:2].isalpha() else f"{reason}."
        return Finding(passage.place(link.offset), link.tex, "unread", notes=[note])
