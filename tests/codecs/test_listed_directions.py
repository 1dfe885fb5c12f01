"""What `fgraph formats` says of direction is what the writers do."""

import pytest

import fgraph
from fgraph.codecs.registry import FORMATS


@pytest.mark.filterwarnings("ignore::fgraph.FGraphWarning")
@pytest.mark.parametrize("format", [x for x in FORMATS if x.writer], ids=lambda x: x.name)
def test_only_a_mixed_format_takes_an_arc_beside_an_edge(format):
    mixed = fgraph.Graph.from_edges(["ab", "bc"]).keyed().add_arc("c", "a")
    if format.direction == "mixed":
        back = fgraph.loads(fgraph.dumps(mixed, format.name), format.name)
        assert sorted(map(back.is_arc, back.edges())) == [False, False, True]
    else:
        with pytest.raises(fgraph.LossError):
            fgraph.dumps(mixed, format.name)
