"""Reading the law of a random name."""

import re

from stepcheck.tex.pieces import Piece, TexError

#: Each law's usual name, its number of parameters, and its other names.
_LAWS = {
    "U": (2, "Unif", "Uniform"),
    "N": (2, "Normal"),
    "Exp": (1, "Exponential", "exp"),
    "Poisson": (1, "Pois"),
    "Bernoulli": (1, "Bern"),
}
MOST_RANDOM = 6
FORMS = (
    r"a law is U(a, b), N(\mu, \sigma^2), \text{Exp}(\lambda), \text{Poisson}(\lambda), "
    r"\text{Bernoulli}(p), or F, f \text{ on } [0, \infty)"
)


def law_of(found: list[Piece], tex: str) -> tuple[str, int, list[Piece], list[Piece]]:
    """Return a law's name, its number of parameters, and the pieces before and of its bracket."""
    at = next((i for i, p in enumerate(found) if p.text in ("(", "[", "on")), 0)
    if at and found[at].text == "on" and found[at + 1 :]:
        return "any", 2, found[:at], found[at + 1 :]
    word = "".join(p.text for p in found[:at] if p.text not in (r"\text", r"\mathcal"))
    for law, (count, *others) in _LAWS.items():
        if re.sub(r"[\\{}]", "", word) in (law, *others):
            return law, int(count), found[:at], found[at:]
    raise TexError(FORMS, tex, found[0].start if found else len(tex))
