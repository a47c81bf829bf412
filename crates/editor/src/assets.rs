//! The files of the page, which are part of the binary.

macro_rules! embedded {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = embedded![
    "camera.js",
    "cargo.js",
    "colours.js",
    "commands.js",
    "contact.js",
    "dom.js",
    "figures.js",
    "floors.js",
    "geometry.js",
    "hand.js",
    "icon.svg",
    "index.html",
    "inspector.js",
    "keys.js",
    "layout.js",
    "limits.js",
    "main.js",
    "marks.js",
    "controls.css",
    "page.css",
    "panels.css",
    "pieces.js",
    "pointer.js",
    "server.js",
    "sheet.css",
    "snap.js",
    "steps.js",
    "store.js",
    "sync.js",
    "toast.js",
    "toolbar.js",
    "tray.js",
];

/// The media type and the text of one of the page's files.
pub(crate) fn find(name: &str) -> Option<(&'static str, &'static str)> {
    let (_, text) = FILES.iter().find(|(known, _)| *known == name)?;
    let media_type = match name.rsplit_once('.')?.1 {
        "js" => "text/javascript; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/html; charset=utf-8",
    };
    Some((media_type, text))
}
