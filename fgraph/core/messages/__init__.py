"""What users are told: errors, limits on input, and their own values as safe text.

It needs only the standard library, so the command can start without waiting for numpy.
"""

from fgraph.core.messages.display import Drawable, Lent
from fgraph.core.messages.errors import (
    DuplicateError,
    FGraphError,
    FGraphWarning,
    FileError,
    FormatError,
    InvalidError,
    LabelError,
    LimitError,
    LossError,
    ManyCausesError,
    MissingExtraError,
    NotFoundError,
    PlacedError,
    WrongTypeError,
    file_error,
    naming,
    placing,
    warn,
)
from fgraph.core.messages.limits import DEFAULT_LIMITS, Limits, check_depth, check_limit
from fgraph.core.messages.options import (
    Option,
    Wording,
    calling_option,
    option_wording,
    wording_options,
)
from fgraph.core.messages.progress import metered, showing_progress, with_progress
from fgraph.core.messages.secrets import is_secret, without_secrets
from fgraph.core.messages.wording import (
    brief,
    counted,
    full,
    plain,
    printable,
    xml_escaped,
    xml_legal,
)

__all__ = [
    "DEFAULT_LIMITS",
    "Drawable",
    "DuplicateError",
    "FGraphError",
    "FGraphWarning",
    "FileError",
    "FormatError",
    "InvalidError",
    "LabelError",
    "Lent",
    "LimitError",
    "Limits",
    "LossError",
    "ManyCausesError",
    "MissingExtraError",
    "NotFoundError",
    "Option",
    "PlacedError",
    "Wording",
    "WrongTypeError",
    "brief",
    "calling_option",
    "check_depth",
    "check_limit",
    "counted",
    "file_error",
    "full",
    "is_secret",
    "metered",
    "naming",
    "option_wording",
    "placing",
    "plain",
    "printable",
    "showing_progress",
    "warn",
    "with_progress",
    "without_secrets",
    "wording_options",
    "xml_escaped",
    "xml_legal",
]
