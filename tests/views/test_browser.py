"""The pages in a real browser."""

import shutil

import pytest

from tests.support.samples import invoice
from tests.views.conftest import HOSTILE

CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(
    not CHROMIUM, reason="The HTML pages need Chromium. `make test-browser` installs it."
)
# What each page needs first, and its command.
PAGES = {
    "plan": (False, ["plan", "dev"]),
    "apply": (False, ["apply", "dev", "--auto-approve"]),
    "plans": (False, ["plan", "--all-envs"]),
    "rollout": (False, ["apply", "dev", "prod", "--auto-approve"]),
    "diff": (True, ["diff", "dev", "prod"]),
    "matrix": (True, ["diff", "dev", "staging", "prod"]),
    "promote": (True, ["promote", "dev", "prod"]),
}
LOWEST_CONTRAST = """() => {
  const pen = new OffscreenCanvas(1, 1).getContext("2d", {willReadFrequently: true});
  const light = (colour) => {
    pen.fillStyle = colour;
    pen.fillRect(0, 0, 1, 1);
    const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map(
      (x) => (x /= 255) <= 0.04045 ? x / 12.92 : ((x + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const behind = (node) => {
    const colour = getComputedStyle(node).backgroundColor;
    return colour === "rgba(0, 0, 0, 0)" ? behind(node.parentElement) : colour;
  };
  return Math.min(...[...document.querySelectorAll("body :not(script)")].map((node) => {
    const pair = [light(getComputedStyle(node).color), light(behind(node))];
    return Math.max(...pair) / Math.min(...pair);
  }));
}"""


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def show(browser, busy, tmp_path):
    """Opens a command's page, and in the end requires that it asked for nothing and logged none."""
    path, events, pages = tmp_path / "page.html", [], []

    def show(name, **options):
        is_applied, arguments = PAGES[name]
        if is_applied:
            busy.run("apply", "dev", "staging", "prod", "--auto-approve")
        path.write_text(busy.run(*arguments, "--format", "html").out, encoding="utf-8")
        page = browser.new_page(offline=True, **options)
        page.on("request", lambda request: events.append(request.url))
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda problem: events.append(str(problem)))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    show.events = events
    yield show
    for page in pages:
        page.close()
    assert set(events) <= {path.as_uri()}


def visible(page):
    return page.locator("#changes .cards > li:visible h3").all_text_contents()


def rows(page, selector):
    found = page.locator(f"{selector} tr:visible").all()
    return [[x.strip() for x in row.locator("th, td").all_text_contents()] for row in found]


@pytest.mark.parametrize("name", PAGES)
def test_every_page_reads_on_a_phone_in_light_and_dark_and_prints(show, name):
    page = show(name, viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    backgrounds = set()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        assert page.evaluate(LOWEST_CONTRAST) >= 4.5
        backgrounds.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert len(backgrounds) == 2
    page.emulate_media(media="print")
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(255, 255, 255)"
    assert not page.locator("#search").is_visible()


def test_what_a_reviewer_must_know_comes_first_with_scripts_off(show):
    page = show("plan", java_script_enabled=False)
    text = page.inner_text("body")
    order = ["Not production", "Cannot be undone", "Collects money", "1,200.00 USD", "Changes"]
    assert sorted(order, key=text.index) == order
    assert len(visible(page)) == 7 and not page.locator("#filters").is_visible()
    assert rows(page, ".values") == [["Field", "Before", "After"], ["timeOfDailyInvoice", "0", "4"]]
    assert rows(page, ".figures")[1:3] == [
        ["invoices", "1", "1,200.00 USD"],
        ["invoices", "1", "30.50 EUR"],
    ]
    assert rows(page, ".chart") == [["2099-02", "", "66.66"], ["2099-03", "", "33.34"]]
    first, second = (x.bounding_box()["width"] for x in page.locator(".chart rect").all())
    assert first == pytest.approx(2 * second, rel=0.02)


def test_search_and_filters_work_by_keyboard(show):
    page = show("plans")
    page.keyboard.press("Tab")
    assert page.locator(":focus").inner_text() == "Skip to the changes"
    page.keyboard.press("/")
    page.keyboard.type("NET 45\n")
    assert len(visible(page)) == 3
    for _ in range(3):
        page.keyboard.press("Tab")
    page.keyboard.type("prod")
    assert visible(page) == ['+ create payment term "Net 45" prod']
    assert page.inner_text("#shown") == "1 of 9 shown"
    page.fill("#search", "")
    page.get_by_label("Environment").select_option("")
    page.get_by_label("Action").select_option(label="update")
    assert visible(page) == ["~ update billingRules page dev"]
    page.get_by_label("Kind").select_option(label="invoices")
    assert visible(page) == []


def test_the_matrix_marks_the_odd_cells_with_more_than_colour(show):
    page = show("matrix")
    page.get_by_label("Environment").select_option(label="prod")
    assert rows(page, ".matrix") == [
        ["What differs", "dev", "staging", "prod"],
        ['payment term "Net 45" intervalNumber', "45", "45", "≠ 60"],
    ]


def test_twelve_tenants_print_without_broken_words(browser, project):
    names = [f"entity-{index}" for index in range(12)]
    for name in names:
        project.connect(None, name)
        project.write({"paymentTerms": [{"name": "N", "intervalNumber": len(name)}]}, env=name)
    project.apply(*names)
    page = browser.new_page(offline=True, viewport={"width": 1000, "height": 700})
    page.set_content(project.run("diff", *names, "--format", "html").out)
    page.emulate_media(media="print")
    assert page.evaluate("getComputedStyle(document.body).page") == "broad"
    header = page.locator(".matrix thead").bounding_box()
    assert header["height"] < 30 and header["width"] <= 1000
    page.close()


def test_text_stays_text_and_the_policy_would_stop_it_if_not(show):
    page = show("plan")
    assert HOSTILE.replace("\u202e", "\\u202e") in page.inner_text("#changes")
    assert page.locator("img").count() == 0
    page.evaluate("""() => {
      const script = Object.assign(document.createElement("script"), {text: "window.ran = 1"});
      document.body.append(script);
    }""")
    assert page.evaluate("window.ran") is None
    assert "Content Security Policy" in show.events.pop()


def test_10000_changes_fit_5_mb_and_filter_within_the_keystroke(show, busy, tmp_path):
    busy.write({"invoices": [invoice(f"OB-{index:05}", autoPay=True) for index in range(10_000)]})
    page = show("plan")
    assert (tmp_path / "page.html").stat().st_size < 5_000_000
    shown = page.evaluate("""() => {
      search.value = "ob-0999";
      search.dispatchEvent(new Event("input", {bubbles: true}));
      return shown.value;
    }""")
    assert shown == "10 of 10,000 shown"
    page.get_by_text('"OB-09999"').wait_for()
