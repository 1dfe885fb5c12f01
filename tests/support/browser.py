"""Pages in headless Chromium, used as a person would use them."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.support.programs import missing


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

    def __init__(self, browser, path):
        self.page = page = browser.new_page(viewport={"width": 1300, "height": 800}, offline=True)
        self.complaints, url = [], path.resolve().as_uri()
        for event in "console", "pageerror", "dialog":
            page.on(
                event,
                lambda what: self.complaints.append(
                    what.message if hasattr(what, "message") else what.text
                ),
            )
        page.on("request", lambda x: x.url == url or self.complaints.append(x.url))
        page.goto(url)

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

    def rows(self, panel):
        return [" ".join(row.split()) for row in self.page.locator(f"{panel} tr").all_inner_texts()]
