"""The check fails on each kind of break, and passes each kind of growth."""

from __future__ import annotations

import subprocess
from pathlib import Path

import pytest
from promises import Interface, Promises, broken

RELEASED = """
mod inner {
    #[derive(Clone, Copy)]
    pub struct Point { pub x: f64, pub y: f64 }
}
pub use inner::Point;
pub mod other { pub struct Point; }
#[non_exhaustive]
pub struct Item { pub name: String }
pub struct Packer<'a> { job: &'a str }
impl<'a> Packer<'a> {
    pub const fn new(job: &'a str) -> Self { Self { job } }
    pub fn pack(&self, at: Point) -> Option<usize> { None }
}
impl std::ops::Deref for Packer<'_> { type Target = str; fn deref(&self) -> &Self::Target { todo!() } }
pub enum Floor { Open { width: f64 }, Closed(Point) }
#[non_exhaustive]
pub enum Mode { Construct, Search }
pub trait Monitor { fn stop(&self) -> bool { false } }
pub fn read(path: impl AsRef<str>) {}
pub const LIMIT: usize = 1;
#[repr(C)]
pub struct Run { pub column: u32, pub row: u32 }
#[macro_export]
macro_rules! export { () => {} }
"""

BREAKS = [
    ("pub use inner::Point;", "use inner::Point;", "sample::Point is the struct"),
    ("pub y: f64 }", "pub y: f64, pub z: f64 }", "Point is built in full"),
    ("pub y: f64 }", "pub y: f64, z: f64 }", "Point is built in full"),
    ("pub x: f64", "pub x: f32", "Point.x"),
    ("Clone, Copy", "Clone", "Copy"),
    ("pub name", "name", "Item.name"),
    ("pub name: String", "pub name: String, shared: std::rc::Rc<u8>", "Send"),
    ("pub name: String", "pub name: String, call: Box<dyn Fn() + Send + Sync>", "UnwindSafe"),
    ("pub const fn", "pub fn", "new is const"),
    ("pub fn pack", "pub unsafe fn pack", "pack is safe"),
    ("pub fn pack", "#[doc(hidden)] pub fn pack", "pack("),
    ("&self, at", "&mut self, at", "pack("),
    ("at: Point", "at: other::Point", "pack("),
    ("at: Point", "at: Point, turn: f64", "pack("),
    ("new(job: &'a str", "new(job: &'static str", "new("),
    ("Option<usize>", "Option<u32>", "pack("),
    ("Target = str", "Target = String", "Target"),
    ("Closed(Point)", "Closed(Point), Round", "Floor is matched in full"),
    ("pub enum Floor", "#[non_exhaustive] pub enum Floor", "Floor is matched in full"),
    ("width: f64", "width: f64, most: f64", "Open is built in full"),
    ("Construct, Search", "Construct", "Search is a variant"),
    ("Construct, Search", "Construct, Balance, Search", "Search casts to 1"),
    ("{ false } }", "{ false } fn report(&self); }", "Monitor is implemented in full"),
    ("{ false } }", "{ false } fn hear<T>(&self) {} }", "Monitor can be dyn"),
    ("trait Monitor", "trait Monitor: Sync", "Monitor is implemented in full"),
    ("AsRef<str>", "AsRef<str> + Send", "read("),
    ("LIMIT: usize", "LIMIT: u64", "LIMIT"),
    ("pub column: u32, pub row: u32", "pub row: u32, pub column: u32", "Run.row is field 1"),
    ("#[macro_export]", "", "export is the macro"),
]

GROWTH = [
    ("inner", "moved"),
    ("pub use inner::Point;", "pub use inner::*;"),
    ("pub use inner::Point;", "pub use inner::Point; pub use inner::Point as Corner;"),
    ("Clone, Copy", "Clone, Copy, Debug"),
    ("pub name: String", "pub name: String, pub height: f64"),
    ("pub fn pack", "pub fn stop(&self) {} pub const fn pack"),
    ("at: Point", "position: Point"),
    ("'a", "'job"),
    ("Construct, Search", "Construct, Search, Exact"),
    ("{ false } }", "{ false } fn report(&self) {} }"),
]


def interface(source: str, folder: Path) -> Interface:
    command = [str(Path(__file__).with_name("rustdoc-json")), "-", "--edition=2024", "--crate-name=sample"]
    subprocess.run([*command, "--out-dir", str(folder)], input=source, text=True, check=True)
    return Interface([folder / "sample.json"])


@pytest.fixture(scope="module")
def released(tmp_path_factory: pytest.TempPathFactory) -> set[str]:
    return Promises(interface(RELEASED, tmp_path_factory.mktemp("released"))).statements


@pytest.mark.parametrize(("before", "after", "lost"), BREAKS)
def test_a_break_is_named(released: set[str], tmp_path: Path, before: str, after: str, lost: str) -> None:
    statements = broken(released, interface(RELEASED.replace(before, after), tmp_path))
    assert any(lost in statement for statement in statements), statements


@pytest.mark.parametrize(("before", "after"), GROWTH)
def test_growth_is_no_break(released: set[str], tmp_path: Path, before: str, after: str) -> None:
    assert before in RELEASED
    assert broken(released, interface(RELEASED.replace(before, after), tmp_path)) == []
