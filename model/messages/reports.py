"""Commands and results for exported reports."""

from radshift.model.messages.base import Command


class SendWorkbook(Command, sent_as="SendWorkbook"):
    """Sends the schedule as an Excel workbook."""
