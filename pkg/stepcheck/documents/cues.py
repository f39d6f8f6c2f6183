"""The English by which an author says what a formula is. The manual lists these."""

import re


def _any(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(words.split())})\b".replace("~", r"\s+"), re.I)


#: It follows from what came before. An @ stands for a reference to an equation.
DERIVES = re.compile(
    _any(
        """hence thus therefore so then gives? giving yields? obtain(?:s|ed)? gets? becomes?
        that~is i\\.e follows? impl(?:y|ies) simplif\\w+ substitut\\w+ rearrang\\w+ solving
        solution works~out reduces? we~have we~find we~see equivalently comes~to turns~into
        differentiat\\w+ integrating collecting multiplying dividing plug\\w* rewrit\\w+ left~with
        after~some equals leads~to results~in or"""
    ).pattern
    + "|@",
    re.I,
)
#: It is imposed.
ASSUMES = _any(
    """suppos\\w+ assum\\w+ impos\\w+ requir\\w+ satisf\\w+ solves? first.order FOCs? conditions?
    indifferen\\w+ clear(?:s|ing)? must constraints? characteri[sz]ed found~from determined
    such~that (?:is|are|be|to)~zero vanish\\w* according~to conjectur\\w+ guess restrict\\w*"""
)
#: It gives a name a meaning.
DEFINES = _any("let defin\\w+ denot\\w+ write set call put take choose normali[sz]\\w+")
#: It holds only in a case.
SUPPOSES = _any("if when whenever unless case otherwise example instance either for~which setting")
#: It may rest on more than the formulas say.
HEDGES = _any(
    """if when case special example symmetr\\w+ limit large small normali[sz]\\w+ without~loss now
    instead equilibrium steady optim\\w+ similar\\w* analog\\w+ recall"""
)
#: It is not offered as exact, or not as right.
DISOWNS = _any(
    """approx\\w+ neglect\\w* ignor\\w+ lineari[sz]\\w+ Taylor wrong incorrect\\w* naive\\w* false
    mistake\\w* erroneous\\w* tempting roughly rounded would"""
)
#: An inequality in this sentence is a standing assumption.
RESTRICTS = _any(
    """where with assum\\w+ suppos\\w+ let restrict\\w* requir\\w+ satisf\\w+ throughout recall
    given impose"""
)
#: An inequality in this sentence is only claimed, or is denied.
ARGUES = _any("since because hence thus therefore implies follows show not never necessary whether")
#: The optimum that is sought, and the sign of its second derivative.
OPTIMIZES, SENSES = re.compile(r"\b(max|min)im", re.I), {"max": "<", "min": ">"}
