"""What a set of crates promises to its callers, read from rustdoc's JSON as one statement for each promise.

A later release is compatible when it still makes every statement. Whatever lets a caller build, match or implement
something in full is one statement about all of its parts, so that a new part breaks it.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = Any
# Callers on stable Rust cannot name these.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


@dataclass(frozen=True)
class Definition:
    """An item, in the crate that defines it."""

    crate: str
    id: str


class Interface:
    """The public items of some crates, under every path that leads to them."""

    def __init__(self, files: Iterable[Path]) -> None:
        self.crates: dict[str, Json] = {file.stem: json.loads(file.read_text()) for file in files}
        self.format: int = next(iter(self.crates.values()))["format_version"]
        self.by_source_path = {
            (summary["kind"], *summary["path"]): Definition(name, key)
            for name, crate in self.crates.items()
            for key, summary in crate["paths"].items()
            if summary["crate_id"] == 0 and key in crate["index"]
        }
        self.paths: dict[Definition, set[str]] = {}
        self.foreign: set[str] = set()
        for name, crate in self.crates.items():
            self.visit(Definition(name, str(crate["root"])), name, ())

    def item(self, definition: Definition) -> Json:
        return self.crates[definition.crate]["index"][definition.id]

    def resolve(self, crate: str, key: int | None) -> Definition | str:
        """The definition, or the name of one that is not in these crates."""
        summary = self.crates[crate]["paths"].get(str(key))
        if summary and summary["crate_id"] != 0:
            path = summary["path"]
            return self.by_source_path.get((summary["kind"], *path), f"{path[0]}::{path[-1]}")
        return Definition(crate, str(key)) if str(key) in self.crates[crate]["index"] else "(hidden)"

    def visit(self, definition: Definition, path: str, ancestors: tuple[Definition, ...]) -> None:
        self.paths.setdefault(definition, set()).add(path)
        if "module" in self.item(definition)["inner"]:
            self.visit_children(definition, path, ancestors)

    def visit_children(self, parent: Definition, path: str, ancestors: tuple[Definition, ...]) -> None:
        if parent in ancestors:
            return
        ancestors, inner = (*ancestors, parent), self.item(parent)["inner"]
        for key in inner["module"]["items"] if "module" in inner else inner["enum"]["variants"]:
            child = Definition(parent.crate, str(key))
            use = self.item(child)["inner"].get("use")
            if use is None:
                self.visit(child, f"{path}::{self.item(child)['name']}", ancestors)
            elif isinstance(target := self.resolve(parent.crate, use["id"]), str):
                self.foreign.add(f"{path}::{use['name']} is {target}")
            elif use["is_glob"]:
                self.visit_children(target, path, ancestors)
            else:
                self.visit(target, f"{path}::{use['name']}", ancestors)


class Promises:
    """An interface's statements. Each item goes by a path that `promised` knows, wherever it has moved since."""

    def __init__(self, interface: Interface, promised: Iterable[str] = ()) -> None:
        known = {statement.partition(" is the ")[0] for statement in promised}
        self.interface = interface
        self.names = {definition: min(paths & known or paths) for definition, paths in interface.paths.items()}
        self.statements = set(interface.foreign)
        for definition, paths in interface.paths.items():
            name, item = self.names[definition], interface.item(definition)
            self.statements.update(f"{path} is the {next(iter(item['inner']))} {name}" for path in paths)
            self.statements.update(f"{name}{fact}".rstrip() for fact in self.facts(definition.crate, item))

    def items(self, crate: str, keys: Iterable[int | None]) -> list[Json]:
        return [self.interface.item(Definition(crate, str(key))) for key in keys if key is not None]

    def spell(self, crate: str, node: Json) -> str:
        """Any type, bound or list of generics, without what does not matter to a caller."""
        if isinstance(node, list):
            return ", ".join(self.spell(crate, part) for part in node)
        if not isinstance(node, dict):
            return "'_" if str(node).startswith("'") and node != "'static" else str(node)
        if "id" in node and "path" in node:
            target, arguments = self.interface.resolve(crate, node["id"]), self.spell(crate, node["args"] or [])
            name = target if isinstance(target, str) else self.names.get(target, self.interface.item(target)["name"])
            return f"{name}<{arguments}>" if arguments else name
        parts = {key: self.spell(crate, part) for key, part in node.items() if part and part != "'_"}
        parts = {key: part for key, part in parts.items() if part and (key, part) != ("lifetime", "'_")}
        plain = {"resolved_path", "primitive", "generic", "type", "args", "angle_bracketed", "params", "trait"}
        return " ".join(part if key in plain else f"{key}({part})" for key, part in parts.items())

    def facts(self, crate: str, item: Json) -> Iterator[str]:
        ((kind, inner),) = item["inner"].items()
        yield from (f" has repr {self.spell(crate, attribute)}" for attribute in item["attrs"] if "repr" in attribute)
        if kind in ("struct", "enum", "union", "trait", "type_alias"):
            yield f" has the generics <{self.spell(crate, inner['generics'])}>"
        if kind in ("struct", "enum", "union"):
            for block in self.items(crate, inner["impls"]):
                yield from self.impl_facts(crate, block["inner"]["impl"])
        if kind in ("struct", "variant"):
            yield from self.field_facts(crate, item, inner["kind"])
        elif kind == "enum":
            yield from self.enum_facts(crate, item, inner)
        elif kind == "trait":
            yield from self.trait_facts(crate, inner)
        elif kind == "function":
            yield from self.function_facts(crate, inner)
        elif kind in ("constant", "static", "assoc_const", "assoc_type", "type_alias"):
            yield f": {self.spell(crate, [inner['type'], inner.get('bounds', []), inner.get('is_mutable', [])])}"
        elif kind not in ("module", "macro"):
            raise ValueError(f"{item['name']}: the promises of a {kind} are not known")

    def function_facts(self, crate: str, function: Json) -> Iterator[str]:
        signature, header = function["sig"], function["header"]
        inputs = self.spell(crate, [given for _, given in signature["inputs"]])
        rest = self.spell(crate, {"where": function["generics"], "async": header["is_async"], "abi": header["abi"]})
        yield f"({inputs}) -> {self.spell(crate, signature['output'] or '()')} {rest}"
        if header["is_const"]:
            yield " is const"
        if not header["is_unsafe"]:
            yield " is safe"

    def field_facts(self, crate: str, item: Json, layout: Json) -> Iterator[str]:
        form, content = (layout, []) if isinstance(layout, str) else next(iter(layout.items()))
        keys: Json = content["fields"] if isinstance(content, dict) else content
        has_private = content["has_stripped_fields"] if isinstance(content, dict) else None in keys
        fields = self.items(crate, keys)
        yield from (f".{field['name']}: {self.spell(crate, field['inner']['struct_field'])}" for field in fields)
        names = [field["name"] for field in fields]
        if not has_private and "non_exhaustive" not in item["attrs"]:
            yield f" is built in full as {form} {sorted(names)}"
        if any("repr" in attribute for attribute in item["attrs"]):
            yield from (f".{name} is field {position}" for position, name in enumerate(names))

    def enum_facts(self, crate: str, item: Json, enum: Json) -> Iterator[str]:
        variants, number = self.items(crate, enum["variants"]), -1
        can_be_cast = all(variant["inner"]["variant"]["kind"] == "plain" for variant in variants)
        for variant in variants:
            stated = variant["inner"]["variant"]["discriminant"]
            number = int(stated["value"]) if stated else number + 1
            facts = [" is a variant", *self.facts(crate, variant), *[f" casts to {number}"] * can_be_cast]
            yield from (f"::{variant['name']}{fact}" for fact in facts)
        if not enum["has_stripped_variants"] and "non_exhaustive" not in item["attrs"]:
            yield f" is matched in full by {sorted(variant['name'] for variant in variants)}"

    def trait_facts(self, crate: str, trait: Json) -> Iterator[str]:
        required = []
        for member in self.items(crate, trait["items"]):
            ((kind, inner),) = member["inner"].items()
            if not inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]]:
                required.append(member["name"])
            yield from (f"::{member['name']}{fact}" for fact in self.facts(crate, member))
        demands = self.spell(crate, {"bounds": trait["bounds"], "unsafe": trait["is_unsafe"]})
        yield f" is implemented in full by {sorted(required)} {demands}"
        if trait["is_dyn_compatible"]:
            yield " can be dyn"
        for block in self.items(crate, trait["implementations"]):
            yield f" is implemented for {self.spell(crate, block['inner']['impl']['for'])}"

    def impl_facts(self, crate: str, block: Json) -> Iterator[str]:
        trait, members = block["trait"], self.items(crate, block["items"])
        if block["blanket_impl"] or block["is_negative"] or trait and trait["path"].split("::")[-1] in UNSTABLE_TRAITS:
            return
        conditions = self.spell(crate, block["generics"]["where_predicates"])
        if trait:
            subject = f"{self.spell(crate, trait)} for {self.spell(crate, block['for'])}"
            yield f" implements {subject} {self.spell(crate, block['generics'])}"
            members, conditions = [member for member in members if "assoc_type" in member["inner"]], f"in {subject}"
        for member in members:
            yield from (f"::{member['name']}{fact} {conditions}" for fact in self.facts(crate, member))


def broken(promised: set[str], current: Interface) -> list[str]:
    """The statements that `current` no longer makes."""
    return sorted(promised - Promises(current, promised).statements)
