"""The translation of templates to JavaScript. test_design_page.py compares the real template's two results."""

import pytest
from jinja2 import DictLoader, TemplateSyntaxError

from catalog.publish.browser_template import javascript_module
from catalog.publish.templates import make_environment


def environment_with(source):
    return make_environment().overlay(loader=DictLoader({"page": source}))


@pytest.mark.parametrize(
    "source",
    [
        "{{ 1 / 2 }}",
        "{{ 0.5 }}",
        "{{ 1 < a < 3 }}",
        "{{ a.upper() }}",
        "{{ a|title }}",
        "{% for a in b %}{% else %}c{% endfor %}",
    ],
)
def test_what_the_browser_would_get_wrong_stops_the_build(source):
    with pytest.raises(TemplateSyntaxError, match="the browser cannot render"):
        javascript_module(environment_with(source), "page")


def test_both_sides_escape_text_and_keep_integers_exact(page, root):
    source = "{% macro m(x) %}<i>{{ x }}</i>{% endmacro %}{{ m(text) }} {{ text|typeset }} {{ (2 ** 70 + 1)|grouped }}"
    environment, text = environment_with(source), "<'a'&\"b\">^2"
    escaped = "&lt;&#39;a&#39;&amp;&#34;b&#34;&gt;"
    wanted = f"<i>{escaped}^2</i> {escaped}<sup>2</sup> 1,180,591,620,717,411,303,425"
    module = javascript_module(environment, "page")
    page.route("**/design/trial.js", lambda route: route.fulfill(body=module, content_type="text/javascript"))
    page.goto("tables/")
    assert (
        page.evaluate(f"async (text) => (await import('{root}assets/js/design/trial.js')).render({{ text }})", text)
        == wanted
    )
    assert environment.get_template("page").render(text=text) == wanted
