"""Every message and page counts coverage alike, and separates existing gaps from new ones."""

from tests.support.harness import WARD_WEEK
from tests.support.rosters import read_unread_text


def write_week_without(tmp_path, *prefixes):
    remaining = [
        line for line in WARD_WEEK.read_text().splitlines() if not line.startswith(prefixes)
    ]
    (tmp_path / "week.csv").write_text("\n".join(remaining) + "\n")
    return tmp_path / "week.csv"


def test_a_minimum_that_a_sick_call_leaves_unmet_is_not_called_covered(create_harness, tmp_path):
    directory = tmp_path / "ct"
    directory.mkdir()
    (directory / "department.toml").write_text(
        'format = 1\nname = "CT"\ntimezone = "America/Chicago"\n[approval]\nautomatic_moves = 1\n'
        '[[duty]]\nname = "CT"\nneed = 0\nmax = "any"\nrequires = ["CT"]\n'
        '[[rule]]\nname = "Someone reads CT"\nkind = "demand"\nduties = "CT"\nmin = 1\n'
    )
    (directory / "staff.csv").write_text(
        "Name,Email,Role,Skills\nHana Ito,hana@example.org,chief,\nAna Ruiz,ana@example.org,,CT\n"
    )
    days = "".join(f"2027-01-{day},CT,Ana Ruiz\n" for day in range(11, 18))
    (tmp_path / "week.csv").write_text("Date,Duty,Name\n" + days)
    harness = create_harness(directory, published=tmp_path / "week.csv")
    harness.get_user("Ana").send_command("/sick tomorrow")
    unread_text = read_unread_text(harness, "Hana")
    assert "Approved automatically" not in unread_text
    assert "uncovered" in unread_text.lower() and "Everything is covered" not in unread_text

    assert unread_text.count("Someone reads CT") == 1
    day = harness.get_user("Hana").send_command("/rota tomorrow")
    assert day.contains_text("CT: 1 UNCOVERED (Someone reads CT)")
    assert b"Uncovered (Someone reads CT)" in harness.get(day.links[0])[1]


def test_older_gaps_take_one_line_of_the_card_and_a_button_fills_them(create_harness, tmp_path):
    harness = create_harness(
        published=write_week_without(tmp_path, "2027-01-13,Body", "2027-01-14,Body")
    )
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    card = hana.expect_message("1 move", "Older, and left alone: 2 open places from Wed Jan 13.")
    assert card.contains_text("It leaves no new gap.")
    assert "Everything is covered" not in card.text and "Body" not in card.text

    hana.click_button("Fill them too", card)
    filled = hana.expect_message("3 moves", "Everything is covered")
    assert "Older" not in filled.text
