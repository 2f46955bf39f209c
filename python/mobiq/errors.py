"""What mobiq raises. An exception of the model itself arrives as it is."""


class Error(Exception):
    """The base of mobiq's errors. The message names the cause and a remedy."""


class InputError(Error, ValueError):
    """An option, formula or file cannot be used, or a function's values have the wrong shape."""


class ModelError(Error, RuntimeError):
    """A model gave NaN or an infinity, or failed in another process."""


class MachineError(Error, OSError):
    """The machine failed: a file could not be written, say."""


class RunWarning(UserWarning):
    """A reason to distrust a result, or a limit that its interval does not show."""
