//! Splits CSS into rules and declarations. What cannot be understood is passed over up to its end, as CSS demands.

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    /// In lower case.
    pub name: String,
    pub value: String,
    pub is_important: bool,
}

/// Each list of selectors with the text of its block. At-rules are left out, but for those that hold for any screen.
pub(super) fn rules(sheet: &str) -> Vec<(String, String)> {
    let sheet = without_comments(sheet).replace("<!--", " ").replace("-->", " ");
    let mut rules = Vec::new();
    let mut push = |prelude: &str, block: &str| rules.push((prelude.to_owned(), block.to_owned()));
    for (prelude, block) in blocks(&sheet) {
        match prelude.strip_prefix('@').map(str::to_lowercase) {
            None => push(prelude, block),
            Some(rule) if ["media screen", "media all", "media only screen"].contains(&rule.as_str()) => {
                blocks(block).into_iter().for_each(|(prelude, block)| push(prelude, block));
            }
            Some(_) => {}
        }
    }
    rules
}

fn blocks(mut rest: &str) -> Vec<(&str, &str)> {
    let mut blocks = Vec::new();
    loop {
        rest = rest.trim_start();
        let (prelude, after) = rest.split_at(outside_brackets(rest, if rest.starts_with('@') { b"{;" } else { b"{" }));
        let Some(inside) = after.get(1..) else { return blocks };
        let length = if after.starts_with('{') { outside_brackets(inside, b"}") } else { 0 };
        blocks.push((prelude.trim(), &inside[..length]));
        rest = if after.starts_with('{') { inside.get(length + 1..).unwrap_or_default() } else { inside };
    }
}

/// The parts of a list between its commas or semicolons.
pub(super) fn split(mut rest: &str, separator: u8) -> Vec<&str> {
    let mut parts = Vec::new();
    while !rest.is_empty() {
        let length = outside_brackets(rest, &[separator]);
        parts.push(rest[..length].trim());
        rest = rest.get(length + 1..).unwrap_or_default();
    }
    parts
}

pub(super) fn declarations(block: &str) -> Vec<Declaration> {
    let declaration = |text: &str| {
        let (name, value) = text.split_once(':')?;
        let important = value.rsplit_once('!').filter(|(_, word)| word.trim().eq_ignore_ascii_case("important"));
        let value = important.map_or(value, |(value, _)| value).trim().to_owned();
        Some(Declaration { name: name.trim().to_lowercase(), value, is_important: important.is_some() })
    };
    split(&without_comments(block), b';').into_iter().filter_map(declaration).collect()
}

/// The offset of the first of `stops` that is not within brackets or quotes, or else the length of `text`.
fn outside_brackets(text: &str, stops: &[u8]) -> usize {
    let (mut depth, mut quote, mut is_escaped) = (0_usize, None, false);
    let is_stop = |byte: u8| {
        match (quote, byte) {
            _ if std::mem::take(&mut is_escaped) => {}
            (_, b'\\') => is_escaped = true,
            (Some(open), _) if byte == open || byte == b'\n' => quote = None,
            (Some(_), _) => {}
            _ if depth == 0 && stops.contains(&byte) => return true,
            (_, b'"' | b'\'') => quote = Some(byte),
            (_, b'(' | b'[' | b'{') => depth += 1,
            (_, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        false
    };
    text.bytes().position(is_stop).unwrap_or(text.len())
}

fn without_comments(mut rest: &str) -> String {
    let mut kept = String::new();
    while let Some(start) = rest.find(['/', '"', '\'']) {
        let (opener, after) = (&rest[start..=start], &rest[start + 1..]);
        if opener == "/" && after.starts_with('*') {
            kept.push_str(&rest[..start]);
            rest = after[1..].split_once("*/").map_or("", |(_, after)| after);
        } else {
            let quoted = if opener == "/" { None } else { after.find(|at: char| at == '\n' || opener.starts_with(at)) };
            let (text, after) = rest.split_at(start + 1 + quoted.map_or(0, |length| length + 1));
            kept.push_str(text);
            rest = after;
        }
    }
    kept + rest
}
