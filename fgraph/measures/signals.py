"""A way for a compiled loop to be interrupted. This module has to stay interpreted."""


def allow_interruption() -> None:
    """Do nothing. On entering a function, Python handles signals and lets other threads run."""
