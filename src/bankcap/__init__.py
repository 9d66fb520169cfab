"""Five studies of bank capital and fire sales, rebuilt.

Each paper is a subpackage. Nothing is imported here, so that each command loads only what it needs.
"""

import sys

from bankcap import _aliases

__version__ = "0.1.0"

__all__ = ["__version__"]

sys.meta_path.insert(0, _aliases.Finder)
