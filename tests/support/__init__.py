"""What the tests share: other people's programs, simple models, and strategies."""

import os
from pathlib import Path

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "fixtures"
THOROUGH = bool(os.environ.get("FGRAPH_THOROUGH"))
