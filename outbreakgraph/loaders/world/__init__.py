"""The public files and the dated facts that the network `world` is built from."""

NAME = "world"
PUBLISHER = "World Bank and Virtual Radar Server"
