"""The code, the address and the QR code with which students join."""

from urllib.parse import urlsplit

import segno
import streamlit as st

from mis_engine.webapp.classroom.student_routes import ADDRESS
from mis_engine.webapp.classroom.templates import render
from mis_engine.webapp.shared.addresses import network_addresses
from mis_engine.webapp.shared.links.share_button import OWN_MACHINE, home_address


def join_addresses(home: str, listening_on: str | None) -> list[str]:
    """Where phones can open the students' page, given the app's address in the lecturer's browser.

    >>> join_addresses("https://example.org/influence", "127.0.0.1")
    ['https://example.org/influence/join']
    >>> join_addresses("http://127.0.0.1:8501", "127.0.0.1")
    []
    """
    parts = urlsplit(home)
    if parts.hostname not in (*OWN_MACHINE, "0.0.0.0"):
        return [f"{home}/{ADDRESS}"]
    if listening_on in OWN_MACHINE:
        return []
    port = f":{parts.port}" if parts.port else ""
    return [f"{parts.scheme}://{host}{port}{parts.path}/{ADDRESS}" for host in network_addresses()]


def show(code: str) -> None:
    home = home_address()
    addresses = join_addresses(home, st.get_option("server.address"))
    address = (addresses or [f"{home}/{ADDRESS}"])[0]
    if len(addresses) > 1:
        address = st.selectbox("This machine's address in the room", addresses, key="class-address")
    link = f"{address}?code={code}"
    image = segno.make(link, micro=False).svg_data_uri(scale=8, light="#fff")
    st.html(render("invitation.html", image=image, link=link, address=address, code=code))
    if not addresses:
        st.caption(
            "**Phones cannot reach this address.** Connect to the room's network and restart the "
            "app with `--room`. The class is kept."
        )
