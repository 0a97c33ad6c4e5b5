import json
from pathlib import Path

import pytest

from tests.support import micropython


@pytest.mark.parametrize(("medium", "seconds"), [("card", 600), ("flash", 400)])
def test_a_cut_at_any_write_loses_under_five_seconds_and_harms_nothing(medium, seconds):
    script = Path(__file__).parent / "on_board" / "power_cuts.py"
    result = json.loads(micropython("-X", "heapsize=32M", script, medium, seconds, timeout=280))
    assert result["cuts"][medium] >= 1000
    assert result["worst_rows_lost"] <= 2  # and the second that was under way
