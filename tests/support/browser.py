"""Pages in headless Chromium, used as a person would use them."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.support.programs import missing

DESK = {"viewport": {"width": 1300, "height": 800}}
PHONE = {"viewport": {"width": 390, "height": 760}, "has_touch": True, "is_mobile": True}


@contextmanager
def chromium():
    found = [*filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))]
    path = found[0] if found else missing("chromium")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=path) as browser,
    ):
        yield browser


class Visit:
    """One open page. `complaints` has all that it logged, threw, asked or tried to fetch."""

    def __init__(self, browser, path, address="", device=DESK):
        self.page = page = browser.new_page(offline=True, **device)
        self.complaints, url = [], path.resolve().as_uri()
        for event in "console", "pageerror", "dialog":
            page.on(
                event,
                lambda what: self.complaints.append(
                    what.message if hasattr(what, "message") else what.text
                ),
            )
        page.on(
            "request", lambda x: x.url.partition("#")[0] == url or self.complaints.append(x.url)
        )
        page.goto(url + address)
        assert not self.complaints

    def settle(self):
        self.page.wait_for_selector("#stage[aria-busy=false]")

    def text(self, selector):
        return self.page.inner_text(selector)

    def search(self, words):
        self.page.get_by_role("searchbox").fill(words)
        self.page.keyboard.press("Enter")

    def labels(self):
        """The middle of each label on the screen, by its words."""
        self.settle()
        script = """all => all.map(label => {
            const box = label.getBoundingClientRect();
            return [label.textContent, box.x + box.width / 2, box.y + box.height / 2];
        })"""
        found = self.page.eval_on_selector_all("#labels > *", script)
        return {words: complex(round(x), round(y)) for words, x, y in found}

    def click(self, at):
        self.page.mouse.click(at.real, at.imag)

    def color_near(self, at):
        """The strongest colour that is painted within a few pixels."""
        self.settle()
        script = """(canvas, [x, y]) => {
            const box = canvas.getBoundingClientRect();
            const context = canvas.getContext("2d");
            return [...context.getImageData(x - box.x - 5, y - box.y - 5, 11, 11).data];
        }"""
        values = self.page.eval_on_selector("#canvas", script, [at.real, at.imag])
        red, green, blue, alpha = max(
            zip(*[iter(values)] * 4), key=lambda x: x[3] * (max(x[:3]) - min(x[:3]))
        )
        if not alpha or blue > max(red, green):
            return "plain" if alpha else None
        return "green" if green > red else "amber" if green > red / 2 else "red"

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def lines(self, selector):
        """The words of each element, on one line."""
        return [" ".join(x.split()) for x in self.page.locator(selector).all_inner_texts()]

    def is_in_sight(self, at):
        """Whether the graph is what one sees at a point, and not a panel."""
        script = "([x, y]) => Boolean(document.elementFromPoint(x, y)?.closest('#stage'))"
        return self.page.evaluate(script, [at.real, at.imag])

    def middle(self, selector):
        box = self.page.locator(selector).bounding_box()
        return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def reading_order(self, selector, *words):
        """These words of an element, as they stand from left to right."""
        script = """(parent, words) => words.map(word => {
            const texts = document.createTreeWalker(parent, NodeFilter.SHOW_TEXT);
            while (texts.nextNode() && !texts.currentNode.data.includes(word));
            const [range, start] = [new Range(), texts.currentNode.data.indexOf(word)];
            range.setStart(texts.currentNode, start);
            range.setEnd(texts.currentNode, start + word.length);
            return range.getBoundingClientRect().x;
        })"""
        places = self.page.eval_on_selector(selector, script, words)
        return [word for _, word in sorted(zip(places, words))]

    def rows(self, panel):
        return self.lines(f"{panel} tr")
