"""Read TeX, decide a claim, and find when it holds.

These names come from `stepcheck`, the one checker of the pages, the command and the browser.
"""

from stepcheck import Decision, condition, decide, read_tex

__all__ = ["Decision", "condition", "decide", "read_tex"]
