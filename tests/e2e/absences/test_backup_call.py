"""A night with a first and a second backup, and sick calls at one in the morning."""

from datetime import date

from radshift.daemon.core.activations import list_activations
from radshift.daemon.features.reports.pay import compute_pay
from radshift.model.schedule import Activation
from tests.support.harness import WARD, WARD_WEEK

DUTIES = """
[[duty]]
name = "Night"
days = "tue"
start = 19:00:00
end = 07:00:00

[[duty]]
name = "Backup"
days = "tue"
backup_for = "Night"

[[duty]]
name = "Second backup"
days = "tue"
backup_for = "Night"
backup_order = 2
"""
NIGHT_ASSIGNEES = {"Night": "Fay Wong", "Backup": "Gus Hale", "Second backup": "Ida Berg"}
TUESDAY = date(2027, 1, 12)


def start_ward_at_1am(create_harness, tmp_path, toml=""):
    staff = (WARD / "staff.csv").read_text()
    staff += "".join(f"{name},{name[:3]}@example.org,,0,,,\n" for name in NIGHT_ASSIGNEES.values())
    week = WARD_WEEK.read_text() + "".join(
        f"{TUESDAY},{d},{name}\n" for d, name in NIGHT_ASSIGNEES.items()
    )
    (tmp_path / "week.csv").write_text(week)
    files, published = {"staff.csv": staff}, tmp_path / "week.csv"
    return create_harness(
        now="2027-01-13 01:00", toml=DUTIES + toml, files=files, published=published
    )


def test_the_backup_is_proposed_then_replaced_and_the_call_is_counted(create_harness, tmp_path):
    harness = start_ward_at_1am(create_harness, tmp_path)
    hana, gus = harness.get_user("Hana"), harness.get_user("Gus")
    assert "Gus Hale" in hana.send_command("/rota now night").text
    harness.get_user("Fay").send_command("/sick")
    card = hana.expect_message("Gus Hale: Backup → Night", "Backup left open\n• Backup")
    assert "Uncovered" not in card.text
    hana.click_button("Approve", card)
    gus.expect_message(
        "You are called in from backup.", "Fay Wong until 01:00, Gus Hale from 02:00"
    )
    refill = hana.expect_message(
        "This refills the backup, after calling in Gus Hale from Backup.", "1 move"
    )
    hana.click_button("Approve", refill)
    harness.channel.expect_message("Version 3.", "off → Backup")
    assert "Night: 1 UNCOVERED until 02:00. Backup: Ida Berg" in hana.send_command("/rota now").text
    harness.set_clock("2027-01-13 02:00")
    assert "UNCOVERED" not in hana.send_command("/rota now").text
    assert gus.open_home().contains_text("1 backup activation,")
    with harness.daemon.uow_factory.begin_read(WARD.name) as uow:
        paid = [
            line.assignment
            for line in compute_pay(uow, TUESDAY, TUESDAY).lines
            if line.is_activation
        ]
    assert paid == [(TUESDAY, "Night", "Gus Hale")]


def test_backups_are_activated_in_order_when_approval_is_automatic(create_harness, tmp_path):
    harness = start_ward_at_1am(create_harness, tmp_path, "[approval]\nautomatic_backup = true")
    hana, gus = harness.get_user("Hana"), harness.get_user("Gus")
    harness.get_user("Fay").send_command("/sick")
    hana.expect_message("Approved automatically.", "Gus Hale: Backup → Night")
    hana.expect_message("This refills the backup", "Approve")
    harness.set_clock("2027-01-13 01:05")
    hana.expect_message("not confirmed yet", "Gus Hale")
    gus.click_button("I can't", gus.expect_message("You are called in from backup."))
    hana.expect_message("Approved automatically.", "Ida Berg: Second backup → Night")
    harness.get_user("Ida").expect_message("You are called in from backup.", "Ida Berg from 02:05")
    harness.wait_until_idle()
    assert "Gus" not in hana.send_command("/rota now night").text
    with harness.daemon.uow_factory.begin_read(WARD.name) as uow:
        actual_activations = list_activations(uow, uow.records.list_periods(TUESDAY))
        lines = compute_pay(uow, TUESDAY, TUESDAY).lines
    # Declining the night keeps his time on backup, from 19:00 to 01:00.
    (backup_line,) = (line for line in lines if line.assignment.name == "Gus Hale")
    assert (backup_line.assignment.duty, round(backup_line.interval.hours)) == ("Backup", 6)
    assert actual_activations == [Activation(TUESDAY, "Ida Berg", "Second backup", "Night")]


def test_the_second_backup_is_called_at_once_while_other_repairs_wait(create_harness, tmp_path):
    harness = start_ward_at_1am(create_harness, tmp_path, "[approval]\nautomatic_backup = true")
    hana = harness.get_user("Hana")
    harness.get_user("Gus").send_command("/sick")
    hana.expect_message("Gus Hale is out", "off → Backup", "Approve")
    harness.get_user("Fay").send_command("/sick")
    harness.get_user("Ida").expect_message("You are called in from backup.", "Ida Berg from 02:00")
    activation_notice = hana.expect_message(
        "Approved automatically.", "Ida Berg: Second backup → Night"
    )
    assert "Gus" not in activation_notice.text and "→ Backup" not in activation_notice.text
    remaining_repair = hana.expect_message("Gus Hale is out", "off → Backup", "Approve")
    assert "Night" not in remaining_repair.text
    hana.click_button("Approve", remaining_repair)
    harness.get_user("Gus").expect_message("You are taken off")
    hana.expect_message("This refills the backup, after calling in Ida Berg from Second backup.")
