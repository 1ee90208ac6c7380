"""Makes schemas of Django rows, with one query for each relation and level."""

from __future__ import annotations

import copy
import dataclasses
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import prefetch_related_objects

from .rows import Binding, Link, all_bindings, bindings, from_column, loaded
from .types import by_name

# Within every database's limit on the parameters of a query.
BATCH = 10_000


@dataclasses.dataclass(eq=False)
class Node:
    """A row, read as one schema."""

    schema: Any
    row: Any
    edges: dict[Link, list[Node]] = dataclasses.field(default_factory=dict)
    # Rows that lead to each other share this.
    cycle: Node | None = None

    def targets(self) -> list[Node]:
        return [node for nodes in self.edges.values() for node in nodes]


def prefetch(rows: list[Any], field: Any) -> None:
    for start in range(0, len(rows), BATCH):
        batch = rows[start : start + BATCH]
        if field.many_to_many:
            prefetch_related_objects(batch, field.name)
        else:
            fetch_targets([row for row in batch if not field.is_cached(row)], field)


def fetch_targets(rows: list[Any], field: Any) -> None:
    """Django 5.2's own prefetch fails on SQLite from a thousand keys."""
    if keys := {getattr(row, field.attname) for row in rows} - {None}:
        name = field.target_field.attname
        manager = field.related_model._base_manager.db_manager(
            hints={"instance": rows[0]}
        )
        found = {getattr(t, name): t for t in manager.filter(**{f"{name}__in": keys})}
        for row in rows:
            if (key := getattr(row, field.attname)) in found:
                field.set_cached_value(row, found[key])


def related(row: Any, field: Any) -> list[Any]:
    if not field.many_to_many:
        is_set = field.is_cached(row) or getattr(row, field.attname) is not None
        target = getattr(row, field.name) if is_set else None
        return [] if target is None else [target]
    if row._state.adding:
        return []
    rows = getattr(row, field.name).all()
    return list(rows) if rows.ordered else sorted(rows, key=lambda other: other.pk)


class Graph:
    def __init__(self) -> None:
        self.nodes: dict[Any, Node] = {}
        self.pending: list[Node] = []
        self.built: dict[Node, Any] = {}

    def node(self, schema: Any, row: Any) -> Node:
        key = (schema, type(row), (id(row),) if row._state.adding else row.pk)
        if key not in self.nodes:
            # What is fetched here must not stay in the caller's rows and go stale.
            own = copy.copy(row)
            fetched = getattr(row, "_prefetched_objects_cache", {})
            own._prefetched_objects_cache = dict(fetched)
            self.nodes[key] = Node(schema, own)
            self.pending.append(self.nodes[key])
        return self.nodes[key]

    def fetch(self) -> None:
        while self.pending:
            groups = defaultdict(list)
            for node in self.pending:
                groups[node.schema, type(node.row)].append(node)
            self.pending = []
            for (schema, model), nodes in groups.items():
                for binding in all_bindings(schema, model):
                    self.follow(binding, nodes)

    def follow(self, binding: Binding, nodes: list[Node]) -> None:
        saved = [node.row for node in nodes if not node.row._state.adding]
        if not binding.links and binding.field and binding.field.many_to_many:
            prefetch(saved, binding.field)
        for link in binding.links:
            prefetch(saved, link.field)
            for node in nodes:
                rows = related(node.row, link.field)
                node.edges[link] = [self.node(link.schema, row) for row in rows]

    def find_cycles(self) -> list[Node]:
        """Kosaraju's algorithm. Gives each node after those that it only leads to."""
        sources = defaultdict(list)
        finished, seen = [], set()
        stack = [(node, False) for node in self.nodes.values()]
        while stack:
            node, is_done = stack.pop()
            if is_done:
                finished.append(node)
            elif node not in seen:
                seen.add(node)
                stack.append((node, True))
                for target in node.targets():
                    sources[target].append(node)
                    stack.append((target, False))
        order = []
        for first in reversed(finished):
            pending = [first]
            while pending:
                if (node := pending.pop()).cycle is None:
                    node.cycle = first
                    order.append(node)
                    pending.extend(sources[node])
        return order[::-1]

    def build(self, start: Node) -> Any:
        if start not in self.built:
            self.built[start] = Tree(self, start).whole(start)
        return self.built[start]


class Tree:
    """A cycle, cut open: each row is whole where it is nearest to the start."""

    def __init__(self, graph: Graph, start: Node):
        self.graph, self.cycle = graph, start.cycle
        self.holders: dict[Node, Node | None] = {start: None}
        queue = [start]
        while queue:
            level, queue = queue, []
            for node in level:
                for target in node.targets():
                    if target.cycle is self.cycle and target not in self.holders:
                        self.holders[target] = node
                        queue.append(target)

    def whole(self, node: Node) -> Any:
        return self.make(node.schema, node, ())

    def nested(self, holder: Node, node: Node, cut: tuple[Node, ...]) -> Any:
        if node.cycle is not self.cycle:
            return self.graph.build(node)
        if not cut and self.holders[node] is holder:
            self.holders[node] = None
            return self.whole(node)
        if node in cut:
            raise ValueError(
                f"{node.row._meta.label} {node.row.pk} needs itself through required "
                "relations; make one an Option, or hold its key"
            )
        return self.make(node.schema, node, (*cut, node))

    def make(self, schema: Any, node: Node, cut: tuple[Node, ...]) -> Any:
        values: dict[str, Any] = {}
        for binding in bindings(schema, node.row._meta.model):
            if binding.base:
                values[binding.name] = self.make(binding.base, node, cut)
                continue
            is_many = binding.field is not None and binding.field.many_to_many
            if binding.links:
                found = [
                    link.wrap(self.nested(node, target, cut))
                    for link in binding.links
                    for target in node.edges[link]
                    if not (cut and binding.is_optional)
                ]
                values[binding.name] = found if is_many else next(iter(found), None)
            elif is_many:
                rows = related(node.row, binding.field)
                values[binding.name] = [loaded(row._meta.pk, row.pk) for row in rows]
            else:
                values[binding.name] = from_column(schema, binding, node.row)
        return by_name(schema, values)


def load(schema: Any, rows: Iterable[Any]) -> list[Any]:
    graph = Graph()
    # Unsaved rows are told apart by `id`, so they must all stay alive.
    given = list(rows)
    starts = [graph.node(schema, row) for row in given]
    graph.fetch()
    # From the far end, so that a long chain of rows needs no deep recursion.
    for node in graph.find_cycles():
        for target in node.targets():
            if target.cycle is not node.cycle:
                graph.build(target)
    return [graph.build(start) for start in starts]
