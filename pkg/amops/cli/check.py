"""Check a derivation that is written as text, in TeX: prove each step, or refute it."""

import argparse


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments."""
    import stepcheck

    stepcheck.configure(parser)


def run(options: argparse.Namespace) -> int:
    """Run the command."""
    import stepcheck

    return stepcheck.run(options)
