"""Everything that the package raises or warns about."""


class KinematicsError(Exception):
    """Base of every error that bad input causes."""


class DescriptionError(KinematicsError, ValueError):
    """A robot description cannot be read, or does not describe a tree of links."""


class InvalidInputError(KinematicsError, ValueError):
    """An argument has the wrong shape or value, or names something that does not exist."""


class KinematicsWarning(UserWarning):
    """Something was assumed, or is slower than it should be."""
