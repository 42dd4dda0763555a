"""All that leans on what Streamlit does not promise. Go through this folder before raising the cap in requirements.txt.

markup.css names its test ids, and history.js steers its entries in the browser's history. The one hidden option,
`runner.postScriptGC`, has to stand in .streamlit/config.toml.
"""

import threading
import time
from contextlib import suppress
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import plotly
from streamlit import runtime
from streamlit.components.v1 import declare_component

from gmcore.heap import give_back

STYLE = Path(__file__).with_name("markup.css").read_text(encoding="utf-8")
HISTORY = Path(__file__).with_name("history.js").read_text(encoding="utf-8")
_BETWEEN_SWEEPS = 1  # s


@cache
def plotly_script() -> str:
    """The address of the Plotly script that the Python package holds, which Streamlit is hereby asked to serve."""
    folder = declare_component("plotly", str(files("plotly") / "package_data"))
    return f"component/{folder.name}/plotly.min.js?{plotly.__version__}"


@cache
def watch_for_leavers() -> None:
    """From now on, give back the memory of visitors who have left.

    Streamlit keeps a visit for `server.disconnectedSessionTTL` seconds in case its browser comes back. But it drops
    the visit only when the next one leaves, so an idle server would keep it for ever.
    """
    with suppress(AttributeError, RuntimeError):  # there is no server, or it keeps its visits in another way
        manager: Any = runtime.get_instance()._session_mgr
        if callable(manager._session_storage._cache.expire):
            threading.Thread(target=_sweep, args=(manager,), daemon=True).start()


def _sweep(manager: Any) -> None:
    """A visit's downloads hold on to it, so one that was dropped is shut down here. The next sweep collects it."""
    away: dict[str, Any] = {}
    has_ended = False
    while True:
        time.sleep(_BETWEEN_SWEEPS)
        if has_ended:
            give_back()
        with manager._storage_lock:
            kept = manager._session_storage._cache
            kept.expire()
            has_ended = _end(
                [session for key, session in away.items() if not (key in kept or manager.is_active_session(key))]
            )
            away = {key: each.session for key, each in kept.items()}


def _end(sessions: list[Any]) -> bool:
    for session in sessions:
        session._event_loop.call_soon_threadsafe(session.shutdown)
        session._session_state = type(session.session_state)()  # Streamlit's loop holds on to its last session
    return bool(sessions)
