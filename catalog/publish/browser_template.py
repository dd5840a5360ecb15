"""Translates a Jinja template to a JavaScript module, so that a design's page is written once.

Only the part of Jinja that the design templates use is known here, and anything else stops the build. Integers become
BigInts. Included and imported templates are translated in place.
"""

import json
from collections.abc import Iterable
from typing import NoReturn

from jinja2 import Environment, TemplateSyntaxError, nodes
from jinja2.visitor import NodeVisitor

_ARITHMETIC = {"+": "+", "-": "-", "*": "*", "**": "**", "//": "/", "%": "%"}  # // and % agree for operands >= 0.
_FILTERS = {"fill", "grouped", "int", "join", "length", "split", "string", "typeset"}  # Those of runtime.js.
_COMPARISONS = {"eq": "===", "ne": "!==", "lt": "<", "lteq": "<=", "gt": ">", "gteq": ">="}


def javascript_module(environment: Environment, name: str) -> str:
    """A module whose `render(context)` returns what the template would."""
    translator = _Translator(environment)
    body = translator.template(name)
    variables = ", ".join(f"{variable}: _{variable}" for variable in sorted(translator.variables))
    return (
        f"// Generated from templates/{name}.\n"
        'import { Markup, contains, escape, filters, globals, loop, truthy } from "./runtime.js";\n'
        f"export function render(context) {{\nvar {{ {variables} }} = {{ ...globals, ...context }};\n"
        f'let out = "";\n{body}return out;\n}}\n'
    )


class _Translator(NodeVisitor):
    """Each visit returns JavaScript: statements that add to `out`, or an expression."""

    def __init__(self, environment: Environment) -> None:
        self.environment = environment
        self.variables: set[str] = set()

    def template(self, name: str) -> str:
        source, _, _ = self.environment.loader.get_source(self.environment, name)  # type: ignore[union-attr]
        return self._join(self.environment.parse(source, name).body)

    def _code(self, node: nodes.Node) -> str:
        return str(self.visit(node))

    def _join(self, children: Iterable[nodes.Node], separator: str = "") -> str:
        return separator.join(map(self._code, children))

    def _refuse(self, node: nodes.Node) -> NoReturn:
        raise TemplateSyntaxError(f"the browser cannot render this {type(node).__name__}", node.lineno)

    def generic_visit(self, node: nodes.Node, *args: object, **kwargs: object) -> str:
        if not isinstance(node, nodes.BinExpr) or node.operator not in _ARITHMETIC:
            self._refuse(node)
        return f"({self._code(node.left)} {_ARITHMETIC[node.operator]} {self._code(node.right)})"

    def visit_Output(self, node: nodes.Output) -> str:
        return "".join(f"out += escape({self._code(part)});\n" for part in node.nodes)

    def visit_TemplateData(self, node: nodes.TemplateData) -> str:
        return f"new Markup({json.dumps(node.data)})"

    def visit_If(self, node: nodes.If) -> str:
        branches = (
            f"if (truthy({self._code(one.test)})) {{\n{self._join(one.body)}}} else " for one in (node, *node.elif_)
        )
        return f"{''.join(branches)}{{\n{self._join(node.else_)}}}\n"

    def visit_For(self, node: nodes.For) -> str:
        if node.else_ or node.recursive:
            self._refuse(node)
        target, items = self._code(node.target), self._code(node.iter)
        if node.test:
            items += f".filter(({target}) => truthy({self._code(node.test)}))"
        return f"loop({items}, ({target}, _loop) => {{\n{self._join(node.body)}}});\n"

    def visit_Assign(self, node: nodes.Assign) -> str:
        return f"var {self._code(node.target)} = {self._code(node.node)};\n"

    def visit_Macro(self, node: nodes.Macro) -> str:
        if node.defaults:
            self._refuse(node)
        body = f'let out = "";\n{self._join(node.body)}return new Markup(out);'
        return f"var _{node.name} = ({self._join(node.args, ', ')}) => {{\n{body}\n}};\n"

    def visit_Include(self, node: nodes.Include) -> str:
        return f"(() => {{\n{self.template(node.template.as_const())}}})();\n"

    def visit_FromImport(self, node: nodes.FromImport) -> str:
        names = ", ".join(f"_{name}" for name in node.names)
        body = f'let out = "";\n{self.template(node.template.as_const())}return [{names}];'
        return f"var [{names}] = (() => {{\n{body}\n}})();\n"

    def visit_Name(self, node: nodes.Name) -> str:
        self.variables.add(node.name)
        return f"_{node.name}"

    def visit_Const(self, node: nodes.Const) -> str:
        if isinstance(node.value, float):
            self._refuse(node)
        return f"{node.value}n" if type(node.value) is int else json.dumps(node.value)

    def visit_List(self, node: nodes.List) -> str:
        return f"[{self._join(node.items, ', ')}]"

    def visit_Getattr(self, node: nodes.Getattr) -> str:
        return f"{self._code(node.node)}.{node.attr}"

    def visit_Getitem(self, node: nodes.Getitem) -> str:
        return f"{self._code(node.node)}[{self._code(node.arg)}]"

    def visit_Call(self, node: nodes.Call) -> str:
        if node.kwargs or not isinstance(node.node, nodes.Name):
            self._refuse(node)
        return f"{self._code(node.node)}({self._join(node.args, ', ')})"

    def visit_Filter(self, node: nodes.Filter) -> str:
        if node.kwargs or node.node is None or node.name not in _FILTERS:
            self._refuse(node)
        return f"filters.{node.name}({self._join([node.node, *node.args], ', ')})"

    def visit_Concat(self, node: nodes.Concat) -> str:
        return f'[{self._join(node.nodes, ", ")}].join("")'

    def visit_Compare(self, node: nodes.Compare) -> str:
        operand, *chained = node.ops
        left, right = self._code(node.expr), self._code(operand.expr)
        if chained:
            self._refuse(node)
        if operand.op in _COMPARISONS:
            return f"({left} {_COMPARISONS[operand.op]} {right})"
        return f"{'!' * (operand.op == 'notin')}contains({right}, {left})"

    def visit_CondExpr(self, node: nodes.CondExpr) -> str:
        otherwise = self._code(node.expr2) if node.expr2 else '""'
        return f"(truthy({self._code(node.test)}) ? {self._code(node.expr1)} : {otherwise})"

    def visit_And(self, node: nodes.And) -> str:
        return f"(truthy({self._code(node.left)}) ? {self._code(node.right)} : {self._code(node.left)})"

    def visit_Or(self, node: nodes.Or) -> str:
        return f"(truthy({self._code(node.left)}) ? {self._code(node.left)} : {self._code(node.right)})"

    def visit_Not(self, node: nodes.Not) -> str:
        return f"!truthy({self._code(node.node)})"
