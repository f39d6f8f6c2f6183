"""What the site's worker is told of a text."""

import json

from stepcheck.service import respond

TEXT = r"""given c > 0
begin
  random D \sim \text{Exp}(1)
  define m = c E[D]
  check m = c
end"""


def test_every_kind_of_statement_is_shown():
    shown = json.loads(respond(json.dumps(["read", TEXT])))["statements"]
    keywords = [each["keyword"] for each in shown]
    assert keywords == ["given", "begin", "random", "define", "check", "end"]
