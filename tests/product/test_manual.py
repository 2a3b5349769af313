"""The tutorial works as written, and the manual's links lead somewhere."""

import json
import re
import shutil
from urllib.parse import urlsplit

from markdown_it import MarkdownIt

from tests.product.test_examples import EXAMPLES, shell
from tests.support.project import REPOSITORY
from zconf import __version__

DOCS = REPOSITORY / "docs"
PAGES = [*REPOSITORY.glob("*.md"), *DOCS.glob("*.md"), *EXAMPLES.rglob("*.md")]


def parsed(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def blocks(page, language):
    return [each.content for each in parsed(page) if each.info == language]


def links(page):
    inline = [child for each in parsed(page) for child in each.children or ()]
    targets = (urlsplit(x.attrs.get("href") or x.attrs.get("src") or "") for x in inline)
    return [x for x in targets if not x.scheme and (x.path or x.fragment)]


def anchors(page):
    """As GitHub makes them."""
    tokens = parsed(page)
    titles = [tokens[n + 1].content for n, x in enumerate(tokens) if x.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def leads_somewhere(page, link):
    target = page.parent / link.path if link.path else page
    return target.exists() and (not link.fragment or link.fragment in anchors(target))


def test_the_tutorial(project, tmp_path):
    shutil.rmtree("environments")
    config = tmp_path / "gitconfig"
    config.write_text("[user]\nname = t\nemail = t@example.test\n")
    tutorial = DOCS / "tutorial.md"
    output = shell([*blocks(tutorial, "sh"), "git status"], GIT_CONFIG_GLOBAL=str(config))

    for shown in blocks(tutorial, "text"):
        assert shown.rstrip() in output
    assert "+  - name: Net 45" in output and "working tree clean" in output
    for page in ("plan.md", "plan.html"):
        assert "Plan: 2 to create, 1 to update" in (project.root / page).read_text()
    results = json.loads((project.root / "report.json").read_text())["results"]
    assert [each["outcome"] for each in results] == ["created", "created", "updated"]


def test_every_link_and_anchor_exists():
    found = [(page, link) for page in PAGES for link in links(page)]
    assert len(found) > 100
    assert [f"{page}: {x.geturl()}" for page, x in found if not leads_somewhere(page, x)] == []


def test_the_readme_lists_every_page():
    listed = {REPOSITORY / link.path for link in links(REPOSITORY / "README.md")}
    assert set(DOCS.glob("*.md")) - listed == set()


def test_the_changelog_starts_at_this_version():
    assert re.search(r"^## (.*)", (REPOSITORY / "CHANGELOG.md").read_text(), re.M)[1] == __version__
