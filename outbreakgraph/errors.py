"""Every error that the product raises on purpose. Each message says what to do next."""


class OutbreakGraphError(Exception):
    """The root of the tree."""


class InputError(OutbreakGraphError, ValueError):
    """A file, name, option or query cannot be used as given."""


class NoAnswerError(InputError):
    """The question is sound, but these data hold too little to answer it."""


class DatabaseError(OutbreakGraphError):
    """Neo4j could not be started or reached, or it failed."""


class DownloadError(OutbreakGraphError):
    """Something could not be fetched whole."""


class ConvergenceError(OutbreakGraphError):
    """An iterative method has no answer on this network."""
