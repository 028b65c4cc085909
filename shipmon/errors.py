"""The errors that users are meant to read."""


class ShipmonError(Exception):
    """Something the user can put right. The message is plain text that names the cause and the way on."""


class NotEnoughData(ShipmonError):
    """The ship's data cannot support the result that was asked for."""


class NotAllowed(ShipmonError):
    """The user's role does not allow the change."""
