"""The exceptions that mexstat raises. Each message is one sentence: the cause and the way out."""


class MexstatError(Exception):
    """The base of every error that mexstat raises on purpose."""


class InputError(MexstatError, ValueError):
    """An argument or an object is not valid."""


class UnsupportedError(MexstatError):
    """The request is well formed, but the structure or the method cannot answer it."""


class TooLargeError(MexstatError):
    """The request would run for too long or would not fit in memory."""


class DefinitionError(MexstatError):
    """A structure's definition is incomplete, or its parts disagree."""


class SeriesError(DefinitionError, UnsupportedError):
    """A series in a definition cannot be expanded exactly. Programs catch it as either kind."""
