import os
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SCRIM_BUILD", TOP / ".build/test"))
SCENES = TOP / "clients/scrim-client/scenes"
