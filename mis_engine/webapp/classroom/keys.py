"""The keys that this tab holds. They are in no address, and are never drawn."""

from mis_engine.classroom import roster
from mis_engine.classroom.roster import ClassInfo, UnknownKeyError
from mis_engine.webapp.shared import session

_MAX_HELD = 20


def held() -> dict[str, ClassInfo]:
    """The classes of this tab that still exist, by key, oldest first."""
    saved, classes = session.saved().get("class keys"), {}
    for key in map(str, saved[-_MAX_HELD:] if isinstance(saved, list) else []):
        try:
            classes[key] = roster.describe(key)
        except UnknownKeyError:
            continue
    return classes


def opened() -> tuple[str, ClassInfo] | None:
    key, classes = str(session.saved().get("open class")), held()
    return (key, classes[key]) if key in classes else None


def open_class(key: str) -> None:
    key = key.strip()
    roster.describe(key)
    others = [other for other in held() if other != key]
    session.saved().update({"class keys": [*others, key], "open class": key})


def leave() -> None:
    session.saved().pop("open class", None)


def key_file(key: str, info: ClassInfo) -> str:
    return (
        f"{key}\n\nThe line above is the key to the mis-engine class “{info.title}”, whose code is "
        f"{info.code}.\nPaste it under “Open a class” on the Class page. "
        "Do not show it to students.\n"
    )
