"""The errors that users are meant to read."""


class ShipmonError(Exception):
    """Something the user can put right. The message is plain text that names the cause and the way on."""


class NotEnoughData(ShipmonError):
    """The ship's data cannot support the result that was asked for."""


class NotAllowed(ShipmonError):
    """The user's role does not allow the change."""


def fault_text(error: BaseException) -> str:
    """How an error that is no `ShipmonError`, and so is a bug, is put to the user."""
    return f"A fault in shipmon ({type(error).__name__}: {error})."
