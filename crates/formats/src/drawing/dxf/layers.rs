//! Whether what is on a layer is read.

use super::records::Layer;
use crate::drawing::sketch::{is_named, wants_all_layers, wants_everything};
use crate::drawing::stroke::FrameHint;
use crate::drawing::vocabulary::{is_chain_line, is_dashed, meaning};
use crate::import::Options;

pub(super) struct Treatment {
    /// Why it is not read at all.
    pub skipped: Option<String>,
    /// It also hides what the blocks that are inserted on it have on other layers.
    pub is_frozen: bool,
    /// What it is, if that is not cargo.
    pub not_cargo: Option<String>,
    pub has_axes: bool,
    pub is_dashed: bool,
    pub frame_hint: FrameHint,
}

/// A layer that `layers` names is read, whatever its state and its name.
pub(super) fn treatment(name: &str, layer: &Layer, options: &Options) -> Treatment {
    let (is_named, meaning) = (is_named(options, name), meaning(name));
    let skipped = match is_named {
        true => None,
        false if !wants_all_layers(options) => Some(format!("on layer {name:?}")),
        false => (layer.is_off || layer.is_frozen).then(|| format!("on the hidden layer {name:?}")),
    };
    let is_judged = !is_named && !wants_everything(options);
    Treatment {
        skipped,
        is_frozen: layer.is_frozen && !is_named,
        not_cargo: (is_judged && (meaning.is_annotation || layer.is_never_printed)).then(|| format!("layer {name:?}")),
        has_axes: is_chain_line(&layer.line_type) || (is_judged && meaning.is_axis),
        is_dashed: is_dashed(&layer.line_type),
        frame_hint: if is_judged { meaning.frame_hint } else { FrameHint::None },
    }
}
