//! No files of one crate import each other in a circle. A name counts against the file that defines it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The segments of a path. A module's own has none for the root of its crate.
type Segments = Vec<String>;

/// The paths that one file names.
#[derive(Default)]
struct Names {
    paths: Vec<Segments>,
    /// What each `use` calls its path.
    imported: BTreeMap<String, Segments>,
}

fn is_mark(token: Option<&TokenTree>, mark: char) -> bool {
    matches!(token, Some(TokenTree::Punct(found)) if found.as_char() == mark)
}

fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(found)) if found == word)
}

impl Names {
    /// Goes by tokens, so that the paths within macros count too.
    fn gather(&mut self, stream: TokenStream) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let start = at;
            at += 1;
            match token {
                TokenTree::Ident(word) if word == "use" && !is_mark(tokens.get(at), '<') => {
                    at += tokens[at..].iter().take_while(|token| !is_mark(Some(token), ';')).count();
                    self.import(&[], &tokens[start + 1..at]);
                }
                // A file's own tests are no part of the design.
                TokenTree::Ident(word) if word == "mod" && is_word(tokens.get(at), "tests") => at += 2,
                TokenTree::Ident(_) => {
                    while is_mark(tokens.get(at), ':') && is_mark(tokens.get(at + 1), ':') && at + 2 < tokens.len() {
                        at += 3;
                    }
                    let path: Segments = tokens[start..at].iter().step_by(3).map(ToString::to_string).collect();
                    self.paths.extend((path.len() > 1).then_some(path));
                }
                TokenTree::Group(group) => self.gather(group.stream()),
                _ => {}
            }
        }
    }

    fn import(&mut self, prefix: &[String], tree: &[TokenTree]) {
        let mut path = prefix.to_vec();
        for token in tree.iter().take_while(|token| !is_word(Some(token), "as")) {
            match token {
                TokenTree::Ident(word) if word != "self" || path.is_empty() => path.push(word.to_string()),
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                    let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                    let branches = inner.split(|token| is_mark(Some(token), ',')).filter(|branch| !branch.is_empty());
                    return branches.for_each(|branch| self.import(&path, branch));
                }
                _ => {}
            }
        }
        let is_renamed = tree.iter().any(|token| is_word(Some(token), "as"));
        let name = if is_renamed { tree.last().map(ToString::to_string) } else { path.last().cloned() };
        self.imported.extend(name.map(|name| (name, path.clone())));
        self.paths.push(path);
    }
}

struct Crate {
    name: String,
    modules: BTreeMap<Segments, Names>,
}

impl Crate {
    /// `files` are each a path below `src`, such as `job/write.rs`, and its text.
    fn new(name: &str, files: impl IntoIterator<Item = (String, String)>) -> Self {
        let module = |(file, text): (String, String)| {
            let mut names = Names::default();
            names.gather(text.parse().unwrap_or_else(|error| panic!("{file}: {error:?}")));
            let segments =
                file.trim_end_matches(".rs").split(['/', '\\']).filter(|part| !["lib", "mod"].contains(part));
            (segments.map(str::to_owned).collect(), names)
        };
        Self { name: name.replace('-', "_"), modules: files.into_iter().map(module).collect() }
    }

    /// The module that defines what `path` names in `from`, unless that is in another crate.
    fn definer(&self, from: &[String], path: &[String], hops: usize) -> Option<Segments> {
        let mut module = from.to_vec();
        for (index, segment) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(segment)].concat();
            if segment == "crate" || index == 0 && *segment == self.name {
                module.clear();
            } else if segment == "super" {
                module.pop();
            } else if self.modules.contains_key(&child) {
                module = child;
            } else if let Some(target) = self.modules.get(&module)?.imported.get(segment) {
                return self.definer(&module, &[target, &path[index + 1..]].concat(), hops.checked_sub(1)?);
            } else if segment != "self" {
                return (index > 0).then_some(module);
            }
        }
        Some(module)
    }

    /// Each set of files that all reach each other.
    fn circles(&self) -> BTreeSet<Vec<String>> {
        let imports = |(from, names): (&Segments, &Names)| {
            let definers = names.paths.iter().filter_map(|path| self.definer(from, path, 8));
            (from.clone(), definers.filter(|to| to != from).collect())
        };
        let imports: BTreeMap<Segments, BTreeSet<Segments>> = self.modules.iter().map(imports).collect();
        let reached = |start: &Segments| {
            let (mut seen, mut open) = (BTreeSet::new(), vec![start]);
            while let Some(module) = open.pop() {
                open.extend(imports.get(module).into_iter().flatten().filter(|&next| seen.insert(next.clone())));
            }
            (start.clone(), seen)
        };
        let reached: BTreeMap<Segments, BTreeSet<Segments>> = imports.keys().map(reached).collect();
        let circle = |(module, others): (&Segments, &BTreeSet<Segments>)| {
            let returning = others.iter().filter(|other| reached.get(*other).is_some_and(|back| back.contains(module)));
            returning.map(|other| [std::slice::from_ref(&self.name), other].concat().join("::")).collect::<Vec<_>>()
        };
        reached.iter().map(circle).filter(|circle| !circle.is_empty()).collect()
    }
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

#[test]
fn no_crate_has_a_circle() {
    let mut circles = BTreeSet::new();
    for folder in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap() {
        let (folder, name) = folder.map(|folder| (folder.path().join("src"), folder.file_name())).unwrap();
        let file = |path: PathBuf| {
            let name = path.strip_prefix(&folder).unwrap().to_string_lossy().into_owned();
            (name, std::fs::read_to_string(&path).unwrap())
        };
        circles.extend(Crate::new(&name.to_string_lossy(), sources(&folder).into_iter().map(file)).circles());
    }
    assert!(circles.is_empty(), "these modules import each other: {circles:#?}");
}

#[test]
fn a_circle_is_found_through_a_parent_and_through_the_root() {
    let circles = |last: &str| {
        let files = [
            ("lib.rs", "mod a; mod b; pub use a::A; pub use b::{inner::{Inner as Renamed}, B};"),
            ("a.rs", "use crate::Renamed; pub struct A;"),
            ("b.rs", "pub mod inner; pub struct B(inner::Inner);"),
            ("b/inner.rs", last),
        ];
        let found = Crate::new("x", files.map(|(file, text)| (file.to_owned(), text.to_owned()))).circles();
        found.into_iter().flatten().collect::<Vec<_>>()
    };
    assert_eq!(circles("use std::fmt; pub struct Inner;"), [""; 0]);
    assert_eq!(circles("use super::B;"), ["x::b", "x::b::inner"]);
    assert_eq!(circles("fn f() { vec![crate::A]; }"), ["x::a", "x::b::inner"]);
}
