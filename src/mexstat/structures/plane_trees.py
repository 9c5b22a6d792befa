"""Plane trees, weighted by the number of children of each vertex."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from mexstat.constructions.piece_draws import Piece
from mexstat.constructions.words import TreeOf
from mexstat.model.errors import InputError
from mexstat.model.integers import brief
from mexstat.model.sketch import Point, Sketch
from mexstat.notation.reading import unique_parse
from mexstat.structures.dyck_paths import catalan, dyck_paths
from mexstat.structures.family import Family

# Trees are text, because Python hashes, compares and prints nested tuples by recursion.
EMPTY_TREE = "."


def tree_of_path(path: str) -> str:
    """The tree whose edges a Dyck path walks down and up."""
    return "[" + path.replace("DU", "],[").replace("U", "[").replace("D", "]") + "]"


def plane_trees(n: int) -> Iterator[str]:
    """Yield the trees with n vertices in the order of their Dyck paths."""
    return map(tree_of_path, dyck_paths(n - 1)) if n else iter([EMPTY_TREE])


def child_counts(tree: str) -> list[int]:
    """The number of children of each vertex, breadth first."""
    levels: list[list[int]] = [[0]]
    depth = 0
    for symbol in tree:
        if symbol == "[":
            levels[depth][-1] += 1
            depth += 1
            if depth == len(levels):
                levels.append([])
            levels[depth].append(0)
        elif symbol == "]":
            depth -= 1
    return [children for level in levels[1:] for children in level]


def vertices_with_children(tree: str) -> Iterator[tuple[int, ...]]:
    """Each vertex followed by its children, all numbered breadth first from 1."""
    next_child = 2
    for vertex, children in enumerate(child_counts(tree), start=1):
        yield vertex, *range(next_child, next_child + children)
        next_child += children


def _nested_to_brackets(nested: Any) -> str:
    symbols, stack, open_ids = [], [(0, iter([nested]))], set()
    while stack:
        for child in stack[-1][1]:
            if not isinstance(child, list | tuple) or id(child) in open_ids:
                raise InputError(
                    f"{brief(child)} is not a tree; write a vertex as the list of its children."
                )
            symbols.append("[")
            open_ids.add(id(child))
            stack.append((id(child), iter(child)))
            break
        else:
            open_ids.discard(stack.pop()[0])
            symbols.append("]")
    return "".join(symbols[:-1])


def read_plane_tree(value: Any) -> str:
    if not isinstance(value, str):
        return _parse_brackets(_nested_to_brackets(value))
    if "(" not in value or "[" in value:
        return _parse_brackets(value)
    # Parentheses may stand for the vertices or, as in a Dyck word, for the edges.
    text = value.replace("(", "[").replace(")", "]")
    readings = [lambda: _parse_brackets(text)]
    if "," not in text:
        readings.append(lambda: _parse_brackets(f"[{text}]"))
    return unique_parse(value, readings, str)


def _build(vertices: Sequence[Piece], random: Random) -> str:
    """Return the tree with these numbers of children in preorder."""
    symbols, waiting = [], []
    for vertex in vertices:
        symbols.append("[")
        waiting.append(vertex.weight)
        while waiting and not waiting[-1]:
            symbols.append("]")
            waiting.pop()
        if waiting:
            waiting[-1] -= 1
    return "".join(symbols).replace("][", "],[") or EMPTY_TREE


def _parse_brackets(text: str) -> str:
    if text.strip() in (EMPTY_TREE, ""):
        return EMPTY_TREE
    steps: list[str] = []
    depth = 0
    for position, symbol in enumerate(text, start=1):
        if symbol.isspace() or (symbol == "," and depth):
            continue
        if steps and not depth:
            raise InputError(f"A tree has one root, but text follows it at character {position}.")
        if symbol != "[" and (symbol != "]" or not depth):
            raise InputError(
                f"{symbol!r} at character {position} does not belong; write a tree like [[],[[]]]."
            )
        depth += 1 if symbol == "[" else -1
        steps.append("U" if symbol == "[" else "D")
    if depth:
        raise InputError(f"Every bracket of a tree must close, but {depth} stay open at the end.")
    return tree_of_path("".join(steps[1:-1]))


def _sketch(sketch: Sketch, tree: str) -> None:
    """Draw the leaves one unit apart, and each other vertex midway over its children."""
    leaves, open_vertices = 0, list[list[Point]]([[]])
    for symbol in tree:
        if symbol == "[":
            open_vertices.append([])
        elif symbol == "]":
            children = open_vertices.pop()
            x = (children[0][0] + children[-1][0]) / 2 if children else leaves
            leaves += not children
            open_vertices[-1].append(vertex := (x, -1.2 * len(open_vertices)))
            sketch.dots.append((vertex, len(children)))
            for child in children:
                sketch.line([vertex, child])


class PlaneTrees(Family):
    """Plane trees with n vertices. A vertex weighs its number of children.

    A tree is the text of the list of its subtrees, and "." is the empty tree. Nested lists are
    accepted too.

    >>> PlaneTrees().weights("[[],[[]]]")
    (2, 0, 1, 0)
    """

    name = "plane-trees"
    in_words = "plane trees with n vertices"
    definitions = {
        "children": dict(
            in_words="the number of children of a vertex",
            size_name="vertices",
            objects=plane_trees,
            pieces=vertices_with_children,
            weights=child_counts,
            read=read_plane_tree,
            build=_build,
            sketch=_sketch,
            size=lambda tree: tree.count("["),
            construction=TreeOf(),
            total=lambda n: catalan(max(n - 1, 0)),
        )
    }
