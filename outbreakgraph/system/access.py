"""Who may use the web UI. The launcher and the app itself both ask."""

import ipaddress
import os
from collections.abc import Mapping

PASSWORD_VARIABLE = "OUTBREAKGRAPH_UI_PASSWORD"

_OIDC_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")


def password() -> str:
    return os.environ.get(PASSWORD_VARIABLE, "")


def has_oidc() -> bool:
    """Whether Streamlit's secrets hold a whole [auth] section."""
    import streamlit as st

    auth = st.secrets.get("auth") if st.secrets.load_if_toml_exists() else None
    return isinstance(auth, Mapping) and all(auth.get(key) for key in _OIDC_KEYS)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def refusal(host: str) -> str | None:
    """Why the UI may not be served on this address, if it may not."""
    if is_loopback(host) or password() or has_oidc():
        return None
    return (
        f"Other machines could reach the UI on {host}, so it needs a login. "
        f"Set {PASSWORD_VARIABLE}, or set up [auth] in .streamlit/secrets.toml."
    )
