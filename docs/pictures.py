"""Draw the pictures of the manual again: python -m docs.pictures. It needs Chromium."""

from pathlib import Path
from tempfile import TemporaryDirectory

import networkx

import fgraph
from tests.support.browser import Visit, chromium

DOCS = Path(__file__).parent
CITIES = {
    "Paris": (2.35, 48.86),
    "Lille": (3.06, 50.63),
    "Reims": (4.03, 49.26),
    "Strasbourg": (7.75, 48.57),
    "Dijon": (5.04, 47.32),
    "Lyon": (4.84, 45.76),
    "Marseille": (5.37, 43.3),
    "Nice": (7.27, 43.7),
    "Montpellier": (3.88, 43.61),
    "Toulouse": (1.44, 43.6),
    "Limoges": (1.26, 45.83),
    "Bordeaux": (-0.58, 44.84),
    "Tours": (0.69, 47.39),
    "Nantes": (-1.55, 47.22),
    "Rennes": (-1.68, 48.11),
}
# Each commit has a branch, a message, and lines with their minutes. A line of 0 minutes is closed.
COMMITS = [
    ("main", "Start with the lines from Paris", "Paris Lille 62, Paris Rennes 85, Paris Tours 70"),
    (
        "main",
        "Reach the sea",
        "Paris Dijon 95, Dijon Lyon 95, Lyon Marseille 100, Tours Bordeaux 130",
    ),
    ("south", "Link the south", "Paris Limoges 195, Limoges Toulouse 215, Bordeaux Toulouse 125"),
    ("main", "Add the eastern line", "Paris Reims 46, Reims Strasbourg 80, Dijon Strasbourg 125"),
    ("south", "Reach Nantes and Nice", "Tours Nantes 90, Marseille Nice 155"),
    ("main", "Time the new track", "Tours Bordeaux 110"),
    ("main", "Merge south into main", ""),
    (
        "main",
        "Send the south by Montpellier",
        "Paris Limoges 0, Limoges Toulouse 0, Toulouse Montpellier 130, Montpellier Marseille 95, "
        "Tours Bordeaux 98",
    ),
    ("west", "Try a line along the coast", "Nantes Bordeaux 240"),
]


def with_lines(graph, lines):
    graph = graph.keyed()
    for a, b, minutes in map(str.split, lines.split(", ")):
        if minutes == "0":
            graph = graph.remove_edge(a, b)
        elif graph.has_edge(a, b):
            graph = graph.set_edge_label(a, b, {"minutes": int(minutes)})
        else:
            graph = graph.add_edge(a, b, {"minutes": int(minutes)})
    for city in list(graph):
        x, y = CITIES[city]
        graph = graph.set_attribute(city, "x", round(0.7 * x, 2)).set_attribute(city, "y", y)
        graph = graph if graph.degree(city) else graph.remove_node(city)
    return graph


def railways(store):
    for number, (branch, message, lines) in enumerate(COMMITS):
        signed = {"author": "Planning", "date": f"2026-03-{2 + 3 * number:02}T10:15+00:00"}
        if number and branch not in store.branches():
            store.branch(branch)
        if lines:
            old = store.checkout(branch) if number else fgraph.Graph()
            store.commit(with_lines(old, lines), message, branch=branch, **signed)
        else:
            store.merge("south", message=message, **signed)
    store.tag("v1", at="main~4")


def history():
    with TemporaryDirectory() as folder, chromium() as browser:
        page = Path(folder, "history.html")
        with fgraph.Store(Path(folder, "rail.fgdb")) as store:
            railways(store)
            store.draw(page, label="key", labels=False)
        screen = {"viewport": {"width": 1150, "height": 620}, "device_scale_factor": 1.5}
        visit = Visit(browser, page, "#from=Tours&to=Bordeaux", screen | {"timezone_id": "UTC"})
        visit.page.click("#fit")
        visit.page.mouse.move(0, 0)
        visit.settle()
        visit.page.screenshot(path=DOCS / "history.png")


def solids():
    icosahedron = fgraph.planar.embed(fgraph.from_networkx(networkx.icosahedral_graph()))
    shapes = fgraph.planar.dual(icosahedron).graph, fgraph.planar.truncate(icosahedron)
    fgraph.draw(shapes, DOCS / "solids.svg", labels=False)


history()
solids()
