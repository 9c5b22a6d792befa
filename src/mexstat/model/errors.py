"""The exceptions that mexstat raises. Each message is one sentence: the cause and the way out."""


class MexstatError(Exception):
    """The base of every error that mexstat raises on purpose.

    >>> issubclass(TooLargeError, MexstatError)
    True
    """


class InputError(MexstatError, ValueError):
    """An argument or an object is not valid. It is also a ValueError.

    >>> import mexstat
    >>> mexstat.DyckPaths().mex("UUD")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    mexstat.model.errors.InputError: A Dyck path ends at height 0, not 1...
    """


class UnsupportedError(MexstatError):
    """The request is well formed, but the structure or the method cannot answer it.

    >>> import mexstat
    >>> mexstat.Posets().count(3, method="polynomial")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    mexstat.model.errors.UnsupportedError: The method polynomial does not apply...
    """


class TooLargeError(MexstatError):
    """The request would run for too long or would not fit in memory.

    >>> import mexstat
    >>> mexstat.DyckPaths().table(10**6)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    mexstat.model.errors.TooLargeError: This request for dyck-paths would take...
    """


class DefinitionError(MexstatError):
    """A structure's definition is incomplete, or its parts disagree.

    >>> import mexstat
    >>> mexstat.Structure("mine", objects=range)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    mexstat.model.errors.DefinitionError: To define mine, objects= needs weights=...
    """


class SeriesError(DefinitionError, UnsupportedError):
    """A series cannot be expanded exactly. It is a DefinitionError and an UnsupportedError."""

    # The part of the formula that is to blame, and the way out.
    cause: tuple[object, str] | None = None
