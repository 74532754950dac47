"""What the page asks of dpm. This runs in the browser. src/protocol.ts has the same questions."""

from __future__ import annotations

import gc
import importlib
import json

import dpm
from playground.bridge.messages import for_the_page

# A reader never waits for the workbench to be imported.
_READER = ("pieces", "analyses", "tables")

# dpm makes many small objects that it keeps, and by default the collector visits them too often.
gc.set_threshold(100_000)


def answer(request: str) -> str:
    """From a question's name and arguments to its value or error, both as JSON."""
    name, *arguments = json.loads(request)
    module = importlib.import_module(f"{__name__}.{'reader' if name in _READER else 'editor'}")
    try:
        return json.dumps({"value": getattr(module, name)(*arguments)})
    except dpm.DpmError as error:
        return json.dumps({"error": for_the_page(str(error))})
    except KeyboardInterrupt:
        # The interpreter may have been left in the middle of a proof.
        module.forget()
        return json.dumps({"error": "Stopped."})
