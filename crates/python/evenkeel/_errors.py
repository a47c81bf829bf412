"""What goes wrong. Each message is the one that the command would print."""


class Error(Exception):
    """There is no result. Items that fit nowhere are no error: the plan lists them as unplaced."""


class BadInput(Error, ValueError):
    """The job, the plan or a setting is at fault, as when the command exits with 2."""


class Failed(Error, RuntimeError):
    """A plugin, a write or Evenkeel itself failed, as when the command exits with 1."""


class Note(UserWarning):
    """Something in the input was ignored or assumed."""
