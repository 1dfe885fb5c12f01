"""What the tests share: other people's programs, simple models, and strategies."""

import os
from pathlib import Path

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "fixtures"
THOROUGH = bool(os.environ.get("FGRAPH_THOROUGH"))
QUICK_DISK = "/dev/shm" if Path("/dev/shm").is_dir() else None  # For thousands of synced commits.
