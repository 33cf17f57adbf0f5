"""How large an outbreak is, and which measure helps most."""
