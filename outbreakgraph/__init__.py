"""Where will an outbreak be flown to, from where, and which measure helps most?

>>> import outbreakgraph as og
>>> og.risk(og.connect(), date="2020-02-22", by="airport")

The names in `__init__.pyi` are the whole public interface; every submodule is private. Each is
imported at first use, so that importing the package costs nothing.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
