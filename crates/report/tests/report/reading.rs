//! Reads the outputs back.

use roxmltree::{Document, Node};

pub(crate) fn words(node: Node) -> Vec<String> {
    node.descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .map(str::to_owned)
        .collect()
}

pub(crate) fn item<'a>(document: &'a Document, index: &str) -> Node<'a, 'a> {
    document.descendants().find(|node| node.attribute("data-placement") == Some(index)).unwrap()
}

/// Each line of a page without its markup, and with a bar before each cell.
pub(crate) fn rows(html: &str) -> Vec<String> {
    let plain = |line: &str| {
        let parts = line.split('<').map(|part| match part.split_once('>') {
            Some((tag, text)) if tag.starts_with("td") => format!("|{text}"),
            Some((_, text)) => text.to_owned(),
            None => part.to_owned(),
        });
        parts.collect()
    };
    html.lines().map(plain).collect()
}
