"""A paper of 50 displays, and one ten times as long."""

from stepcheck.documents.document import Document
from stepcheck.documents.sources import Sources

SECTION = r"""\section{Model N}
Let $a_{N} > c > 0$. The profit is
\[ \Pi_{N}(q) = (a_{N} - N q - c) q. \]
The best quantity $q_{N}^*$ satisfies
\[ \Pi_{N}'(q_{N}^*) = 0, \]
so that
\[ q_{N}^* = \frac{a_{N} - c}{2 \cdot N}. \]
It falls with the cost, since
\[ \frac{\partial q_{N}^*}{\partial c} = -\frac{1}{2 \cdot N} < 0. \]
Substituting gives
\[ \Pi_{N}(q_{N}^*) = \frac{(a_{N} - c)^2}{SLIP \cdot N}. \]
"""


def truths(sections):
    parts = (
        SECTION.replace("SLIP", "4" if n % 5 else "2").replace("N", str(n + 2))
        for n in range(sections)
    )
    found = Document("".join(parts), Sources("paper.tex")).findings(budget=3600)
    return [finding.truth for display in found for finding in display if finding.role == "step"]


def test_time_grows_with_the_length(timed):
    truths(1)  # starts the checker
    (short, seconds), (long, more) = timed(lambda: truths(10)), timed(lambda: truths(100))
    print(f"\n50 displays: {seconds:.1f} s. 500 displays: {more / seconds:.1f} times as long.")
    assert (short.count(True), short.count(False), long.count(False)) == (38, 2, 20)
    assert seconds < 60 and more < 12 * seconds
