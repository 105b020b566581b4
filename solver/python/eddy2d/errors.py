"""What `solve` raises, and warns with."""


class BadInput(ValueError):
    """A fault in the case or its files. The message is that of the command line: the file, the line and the cause."""


class SolverFailure(RuntimeError):
    """Any other failure, such as a lack of memory."""


class SolverWarning(UserWarning):
    """The results may be other than you meant, or they miss the tolerance."""
