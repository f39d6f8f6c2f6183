"""What a check returns when it succeeds, and what it raises when it doesn't."""

from dataclasses import dataclass

from amops.notebook.output import publish


class CheckFailed(AssertionError):
    """A check could not establish its claim. The message has the residual or a witness."""


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """One established step, to be handed to a verdict."""

    #: The step, in words.
    says: str
    #: Whether sympy established it exactly.
    symbolic: bool
    #: Whether it speaks against the paper: a counterexample, or numbers that differ.
    against: bool = False

    def _ipython_display_(self) -> None:
        """Show nothing: the check has already shown its result."""


def established(says: str, *, symbolic: bool, against: bool = False, tex: str = "") -> Evidence:
    """Show a step, with its formula if it has one, and return it as evidence."""
    mark = "✗" if against else "✓"
    how = "" if symbolic else " *(numerically)*"
    maths = f"\n\n$$\n{tex}\n$$" if tex else ""
    publish(f"{mark} {says}", {"text/markdown": f"**{mark}** {says}{how}{maths}"})
    return Evidence(says=says, symbolic=symbolic, against=against)
