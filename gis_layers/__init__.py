"""All that has coordinates: track readers, geography, layers and tiles.

__init__.pyi holds the promised names, which docs/interface.md describes. Each is imported when it
is first used.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
