"""The public files and the dated facts that the network `world` is built from."""

NAME = "world"
OPENFLIGHTS = "openflights"  # the network that is loaded beside it, and stands in for it
PUBLISHER = "World Bank and Virtual Radar Server"
