import pytest

from amops.notebook import CheckFailed, Evidence, Paper, verdicts

PROOF = Evidence(says="", symbolic=True)
NUMBER = Evidence(says="", symbolic=False)
FAILURE = Evidence(says="", symbolic=False, against=True)
FORMS = {"printed": "a", "mended": "b"}
paper = Paper("example")


@pytest.mark.parametrize(
    ("method", "evidence", "forms"),
    [
        (paper.proved, [NUMBER], {}),
        (paper.proved, [PROOF, FAILURE], {}),
        (paper.supported, [], {}),
        (paper.corrected, [PROOF], FORMS),
        (paper.corrected, [FAILURE], FORMS),
        (paper.refuted, [PROOF], FORMS),
        (paper.reproduced, [NUMBER, FAILURE], {}),
        (paper.differs, [NUMBER], {}),
    ],
)
def test_a_verdict_needs_evidence_of_its_kind(method, evidence, forms):
    with pytest.raises(CheckFailed, match="cannot be called"):
        method("Lemma 1", "A note.", *evidence, **forms)


def test_the_record_follows_from_the_evidence(monkeypatch):
    records = []
    monkeypatch.setattr(verdicts, "publish", lambda _, rich: records.append(rich[verdicts.VERDICT]))
    paper.corrected("Lemma 1", "A note.", FAILURE, PROOF, **FORMS)
    paper.reproduced("Table 1", "A note.", NUMBER)
    assert [(r["kind"], r["verdict"], r["symbolic"]) for r in records] == [
        ("statement", "corrected", True),
        ("exhibit", "reproduced", False),
    ]
