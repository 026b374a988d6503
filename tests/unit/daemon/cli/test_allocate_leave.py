"""`radshift allocate-leave`."""

import pytest

from tests.support.cli import read_csv_rows, run_radshift
from tests.support.harness import WARD

BIDS = """Name,From,To,Rank
Ana Ruiz,2027-12-20,2027-12-26,1
Ana Ruiz,2027-07-05,2027-07-11,2
Cara Lind,2027-12-20,2027-12-26,1
"""


def allocate_bids(tmp_path, text, *options):
    (tmp_path / "bids.csv").write_text(text)
    arguments = WARD, tmp_path / "bids.csv", "--out", tmp_path / "out", "--no-db"
    return run_radshift("allocate-leave", *arguments, *options)


def test_granted_rows_keep_a_qualified_person_on_each_day(tmp_path):
    result = allocate_bids(tmp_path, BIDS)
    assert result.status == 0
    assert "Granted: 2 of 3 choices. First choice: 1 of 2 bidders." in result.out
    assert (tmp_path / "out/requests.csv").read_text().splitlines() == [
        "Name,From,To,Kind,Duty,Weight",
        "Ana Ruiz,2027-07-05,2027-07-11,leave,,",
        "Cara Lind,2027-12-20,2027-12-26,leave,,",
    ]
    missed = read_csv_rows(tmp_path / "out/allocation.csv")[0]
    assert missed["Reason"].startswith("It would leave Mammo uncovered on")

    tie = BIDS.replace("Ana Ruiz,2027-07-05,2027-07-11,2\n", "")
    for expected in ("Ana Ruiz", "Cara Lind", "Ana Ruiz"):
        allocate_bids(tmp_path, tie, "--previous", tmp_path / "out/allocation.csv")
        assert [row["Name"] for row in read_csv_rows(tmp_path / "out/requests.csv")] == [expected]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Cara Lind", "Nobody Known", "Nobody Known"),
        (",2\n", ",0\n", "0 is no rank"),
        ("2027-07-11", "2027-07-01", "is before From"),
        ("2027-07-11", "2037-07-11", "check the years"),
        (",Rank", ",Other", "Rank"),
    ],
)
def test_invalid_bids_are_rejected(tmp_path, old, new, message):
    result = allocate_bids(tmp_path, BIDS.replace(old, new))
    assert result.status == 2
    assert message in result.err
    assert not (tmp_path / "out").exists()
