"""Leaves out of the board's source what it never runs, since whatever it loads stays in its heap.

Statements become blank lines, so that a crash report's line numbers are those of the source.
"""

import ast
from collections.abc import Iterable, Iterator

_FORMULAS = "shared_formulas"
_WHOLE = "*"
# The compiler knows `const` without its import.
_FOR_MYPY = ("TYPE_CHECKING = False", "if TYPE_CHECKING:", "from micropython import const")


def without_typing(source: str) -> str:
    statements = ast.parse(source).body
    return _blanked(source, [each for each in statements if ast.unparse(each).splitlines()[0] in _FOR_MYPY])


def needed_formulas(formulas: dict[str, str], users: Iterable[str]) -> dict[str, str]:
    """Of each module's source in `formulas`, what the sources in `users` import, and whatever that needs in turn."""
    unneeded = {module: ast.parse(source).body for module, source in formulas.items()}
    wanted = [pair for source in users for pair in _formulas_imported(ast.parse(source))]
    needed = set()
    while wanted:
        module, name = wanted.pop()
        needed.add(module)
        for statement in [each for each in unneeded[module] if name == _WHOLE or name in _names_bound(each)]:
            unneeded[module].remove(statement)
            wanted += _formulas_imported(statement)
            wanted += [(module, node.id) for node in ast.walk(statement) if isinstance(node, ast.Name)]
    return {module: _blanked(formulas[module], unneeded[module]) for module in needed}


def _formulas_imported(tree: ast.AST) -> Iterator[tuple[str, str]]:
    """Each module and name."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            package, _, module = (node.module or "").partition(".")
            if package == _FORMULAS:
                yield from ((module, alias.name) if module else (alias.name, _WHOLE) for alias in node.names)


def _names_bound(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return [alias.asname or alias.name for alias in statement.names]
    return [node.id for node in ast.walk(statement) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]


def _blanked(source: str, statements: Iterable[ast.stmt]) -> str:
    blank = {number for each in statements for number in range(each.lineno, (each.end_lineno or each.lineno) + 1)}
    return "\n".join("" if number in blank else line for number, line in enumerate(source.split("\n"), 1))
