"""Finds text that bypasses translation in the source, also on paths that no test renders."""

import ast
import re

import pytest

from planner.language.update import MARKERS, SOURCE_FOLDER, source_files

# The first argument of these is shown, whether they are called on `st` or on a container.
STREAMLIT_CALLS = {
    *("title", "header", "subheader", "caption", "markdown", "write", "text", "badge", "metric"),
    *("error", "warning", "info", "success", "toast", "spinner", "status", "dialog", "tabs"),
    *("button", "download_button", "link_button", "form_submit_button", "expander", "popover"),
    *("checkbox", "toggle", "radio", "pills", "segmented_control", "selectbox", "multiselect"),
    *("slider", "select_slider", "number_input", "text_input", "text_area", "date_input"),
    *("time_input", "file_uploader", "TextColumn", "NumberColumn", "CheckboxColumn"),
}
FOR_MAINTAINERS = {"case_files.py"}
SHOWN_KEYWORDS = {"label", "help", "placeholder", "description", "epilog", "title", "body"}
CHART_KEYWORDS = re.compile(r"name|(.*_)?(text|titles?)|ticktext|hovertext|tooltip|popup")
CHART_CALLS = re.compile(r"Bar|Scatter|Heatmap|\w*Marker|PolyLine|(add|update)_\w+|make_subplots")
NOT_WORDS = re.compile(r":material/\w+:|:[\w-]+(?=\[)|<[^>]*>|&\w+;|https?://\S+|%\{.*?\}")


def literals(node):
    """The pieces of literal text that reach the value of this expression."""
    match node:
        case ast.Constant(value=str(text)):
            yield text
        case ast.JoinedStr(values=parts) | ast.List(elts=parts) | ast.Tuple(elts=parts):
            for part in parts:
                yield from literals(part)
        case ast.BinOp(left=one, right=other) | ast.IfExp(body=one, orelse=other):
            yield from (*literals(one), *literals(other))
        case ast.BoolOp(values=parts):
            yield from literals(ast.List(parts))
        case ast.FormattedValue(value=inner) | ast.Call(func=ast.Name("plain"), args=[inner]):
            yield from literals(inner)
        case ast.Call(func=ast.Attribute(value=inner, attr="format" | "join")):
            yield from literals(inner)


def shown_arguments(call, name):
    is_method = isinstance(call.func, ast.Attribute)
    if is_method and name in STREAMLIT_CALLS and "logger" not in ast.unparse(call.func):
        yield from call.args[:1]
    for keyword in call.keywords:
        in_chart = CHART_CALLS.fullmatch(name) and CHART_KEYWORDS.fullmatch(keyword.arg or "")
        if in_chart or keyword.arg in SHOWN_KEYWORDS:
            yield keyword.value


def is_glued(node):
    """No catalogue can hold a text that is put together before it is looked up."""
    return not isinstance(node, ast.Constant) and any(literals(node))


def unmarked(source):
    for call in ast.walk(ast.parse(source)):
        if isinstance(call, ast.Call):
            name = getattr(call.func, "attr", getattr(call.func, "id", ""))
            if name in MARKERS and call.args and is_glued(call.args[0]):
                yield ast.unparse(call)
            for argument in shown_arguments(call, name):
                if re.search("[A-Za-z]{2}", NOT_WORDS.sub("", "".join(literals(argument)))):
                    yield ast.unparse(argument)


def test_no_shown_text_bypasses_translation():
    found = [
        f"{path.relative_to(SOURCE_FOLDER)}: {text}"
        for path in source_files()
        if path.name not in FOR_MAINTAINERS
        for text in unmarked(path.read_text(encoding="utf-8"))
    ]
    assert not found


@pytest.mark.parametrize(
    "source",
    [
        'st.button("Save")',
        'left.metric(f"Cost of {name}", 3)',
        'st.info(_("Saved") if done else plain("Not yet"))',
        'st.write("Due at {due}".format(due=due))',
        'st.tabs([_("Sites"), "Roads"])',
        'st.toggle(_("Practice"), help="Nothing is saved")',
        'go.Bar(x=x, name="Car")',
        'figure.update_layout(xaxis_title="Day")',
        '_(f"Order {order}")',
        'Message("Order " + order)',
    ],
)
def test_the_check_finds(source):
    assert len(list(unmarked(source))) == 1
