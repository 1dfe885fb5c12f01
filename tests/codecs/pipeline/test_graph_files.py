import bz2
import gzip
import io
import lzma
import os
import pickle

import pytest

import fgraph
from fgraph import FormatError, Limits
from tests.support import FIXTURES
from tests.support.embeddings import converted, graphs_in

SAMPLE = FIXTURES / "triangulations-10.pc"
DATA = SAMPLE.read_bytes()
FIRST = DATA[:74]


class Trickle(io.RawIOBase):
    """A pipe that gives one byte at a time, and must not be read past its end."""

    def __init__(self, data, ends=True):
        self.left, self.ends = list(data[::-1]), ends

    def read(self, _):
        assert self.left or self.ends, "this read would have blocked"
        return bytes([self.left.pop()]) if self.left else b""


@pytest.mark.parametrize(("suffix", "library"), [("gz", gzip), ("BZ2", bz2), ("xz", lzma)])
def test_compression_is_written_by_extension_and_read_by_content(suffix, library, here):
    assert fgraph.convert(SAMPLE, f"out.PC.{suffix}") == 233
    packed = (here / f"out.PC.{suffix}").read_bytes()
    assert library.decompress(packed) == DATA
    assert len(graphs_in(packed + packed)) == 466
    assert len(graphs_in(packed + bytes(4) + packed)) == 466
    broken = packed[:40] + bytes(9) + packed[49:]
    for damaged in packed[:-9], broken, packed + broken + packed:
        with pytest.raises(FormatError, match="graph"):
            graphs_in(damaged)


def test_the_option_beats_the_header_which_beats_the_extension(here):
    (here / "misnamed.msgpack").write_bytes(FIRST)
    assert fgraph.read("misnamed.msgpack").order == 10
    with pytest.raises(FormatError, match="not an fgraph record"):
        fgraph.read("misnamed.msgpack", "msgpack")


def test_doubt_about_the_format_names_the_option():
    with pytest.raises(FormatError, match="format="):
        fgraph.loads(b"\x89PNG\r\n\x1a\n" + bytes(50))
    with pytest.raises(FormatError, match="format="):
        fgraph.convert(SAMPLE, "out.unknown")
    with pytest.raises(FormatError, match="unknown format 'nope'"):
        fgraph.loads(FIRST, "nope")


@pytest.mark.parametrize("format", ["planar_code", "msgpack"])
def test_reading_is_lazy_and_takes_input_in_any_pieces(format):
    one = converted(FIRST, format)
    assert next(fgraph.read_all(Trickle(one, ends=False))).order == 10
    assert list(fgraph.read_all(Trickle(gzip.compress(one * 2)))) == graphs_in(FIRST) * 2
    assert list(fgraph.read_all(Trickle(one * 2))) == graphs_in(FIRST) * 2


def test_read_wants_exactly_one_graph():
    with pytest.raises(FormatError, match="more than one graph; read_all"):
        fgraph.read(SAMPLE)
    with pytest.raises(FormatError, match="no graph"):
        fgraph.loads(b"")


@pytest.mark.parametrize("limit", ["max_nodes", "max_edges", "max_record_bytes"])
@pytest.mark.parametrize("format", ["planar_code", "msgpack"])
def test_a_limit_says_how_to_raise_it(limit, format):
    with pytest.raises(fgraph.LimitError, match=f"graph 1.*Limits.{limit}="):
        fgraph.loads(converted(FIRST, format), limits=Limits(**{limit: 9}))


def test_a_failed_write_leaves_the_old_file_and_nothing_else(here):
    def graphs():
        yield from graphs_in(DATA) * 9
        raise FileNotFoundError("the caller's own")

    (here / "out.pc").write_bytes(b"old")
    with pytest.raises(FileNotFoundError, match="^the caller's own$"):
        fgraph.write(graphs(), "out.pc")
    assert [(path.name, path.read_bytes()) for path in here.iterdir()] == [("out.pc", b"old")]


def test_replacing_keeps_the_link_and_the_mode(here):
    (here / "real").write_bytes(DATA)
    (here / "real").chmod(0o600)
    (here / "link").symlink_to("real")
    fgraph.convert("link", "link", to_format="msgpack")
    assert (here / "link").is_symlink()
    assert (here / "real").stat().st_mode & 0o777 == 0o600
    assert converted((here / "real").read_bytes(), "planar_code") == DATA


def test_system_errors_are_ours_and_the_built_in(here):
    for call in lambda: fgraph.read("no/x.pc"), lambda: fgraph.convert(SAMPLE, "no/x.pc"):
        with pytest.raises(FileNotFoundError, match="^no/x.pc: No such file") as caught:
            call()
        again = pickle.loads(pickle.dumps(caught.value))
        assert isinstance(again, fgraph.FGraphError) and isinstance(again, FileNotFoundError)
    with pytest.raises(fgraph.WrongTypeError, match="binary mode"):
        fgraph.read(io.StringIO(""))


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_names_the_output():
    for source in SAMPLE, io.BytesIO(FIRST):
        with pytest.raises(fgraph.FileError, match="^/dev/full: No space"):
            fgraph.convert(source, "/dev/full", to_format="msgpack")
