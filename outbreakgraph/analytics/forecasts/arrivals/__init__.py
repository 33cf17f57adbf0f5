"""Which places an outbreak will reach next."""
