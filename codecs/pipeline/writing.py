"""From batches of listings to a file, with nothing lost in silence."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, compress

from fgraph.codecs import registry
from fgraph.codecs.kit import Batch, Format, Writer, lose_labels
from fgraph.codecs.streams import File, Settings, created, name_of
from fgraph.core.arrays import first_true
from fgraph.core.listing import Skeleton
from fgraph.core.messages import FormatError, Option
from fgraph.core.values import INVERSE


def target_format(file: File, name: str | None) -> Format:
    """The format that was named, else the extension's. An open file with none gets msgpack."""
    format = registry.by_extension(name_of(file)) if name is None else registry.named(name)
    if format is None and not hasattr(file, "write"):
        cause = f"cannot tell the format from the extension; name it with {Option('format')}"
        raise FormatError(cause, file=name_of(file))
    return format or registry.MSGPACK


def write_encoded(format: Format, pieces: Iterable[tuple[int, bytes]], file: File) -> int:
    """Write what `encoded` gave, and return the number of graphs."""
    total, writer = 0, _writer(format)

    def counted() -> Iterator[bytes]:
        nonlocal total
        for count, data in pieces:
            total += count
            if total > 1 and not format.many:
                advice = f"write graphml, or pick one with {Option('select')}"
                raise FormatError(f"{format.name} holds one graph; {advice}", graph=2)
            yield data

    with created(file) as write:
        for data in chain([writer.header], writer.arrange(counted()), [writer.footer]):
            write(data)
    return total


def encoded(format: Format, batch: Batch, settings: Settings) -> tuple[int, bytes]:
    """How many graphs a batch has, and their bytes."""
    if format.direction in ("undirected", "directed"):
        _check_direction(format, batch, settings)
    if settings.embed:
        batch = embedded(batch, settings)
    elif format.rotation == "plane" and not settings.any_genus:
        _check_plane(format, batch)
    data = _writer(format).encode(batch, settings)
    if format.labels == "none" and batch.contents:
        _warn_of_labels(format, batch, settings)
    return len(batch), data


def embedding_if_needed(found: Format, wanted: Format, settings: Settings) -> Settings:
    """A source with no rotation has none worth keeping, so one is found for a plane format."""
    needed = found.rotation == "none" and wanted.rotation == "plane" and not settings.any_genus
    return replace(settings, embed=True) if needed else settings


def embedded(batch: Batch, settings: Settings) -> Batch:
    """Give each graph a plane rotation. With `any_genus`, one that has none keeps its own."""
    from fgraph.measures import INVARIANTS
    from fgraph.planar.embedding import not_planar, plane_rotation

    bent = batch.genera() > 0
    if settings.any_genus and bent.any():
        bent &= INVARIANTS["planar"].column(batch) > 0
    if not bent.any():
        return batch
    union = batch.skeleton
    if (rotation := plane_rotation(union, bent.repeat(batch.sizes))) is not None:
        return replace(batch, structure=Skeleton(union.order, union.ends, rotation))
    graph = int(INVARIANTS["planar"].column(batch).argmin())
    error = not_planar(batch[graph])
    error.cause += f"; {Option('where', 'planar')} leaves it out, "
    error.cause += f"and {Option('any_genus', True)} keeps its rotation as it is"
    raise error.at(graph=batch.numbers[graph])


def _writer(format: Format) -> Writer:
    if format.writer is None:
        raise FormatError(f"{format.name} can be read, but not written")
    return format.writer


def _check_direction(format: Format, batch: Batch, settings: Settings) -> None:
    directed = format.direction == "directed"
    if not (directed or batch.has_arcs):
        return
    if found := batch.first_edge(~batch.arcs() if directed else batch.arcs()):
        kind = "undirected edge" if directed else "direction of the arc"
        loss = f"{format.name} cannot hold the {kind} from {found[1]}"
        settings.lose(found[0], loss, "msgpack")


def _check_plane(format: Format, batch: Batch) -> None:
    genera = batch.genera()
    if (at := first_true(genera > 0)) is not None:
        raise FormatError(
            f"the rotation has genus {genera[at]}, and {format.name} is for plane embeddings; "
            f"find one with {Option('embed', True)}, "
            f"or keep this one with {Option('any_genus', True)}",
            graph=batch.numbers[at],
        )


def _warn_of_labels(format: Format, batch: Batch, settings: Settings) -> None:
    for content in batch.contents or ():
        labelled = any(x is not None and x is not INVERSE for x in content.labels or ())
        present = content.keys, content.node_labels or labelled, content.meta
        if lost := " or ".join(compress(["keys", "labels", "meta"], present)):
            lose_labels(format.name, lost, settings)
