//! The themes' colours, and the colour that an item gets: by its stop if the job has stops, or else by its weight.

use std::collections::BTreeSet;

use evenkeel_model::{Item, JobSpec, Theme};

use crate::figures::round_step;

/// The colours of one theme.
pub(super) struct Palette {
    pub paper: &'static str,
    pub ink: &'static str,
    pub faint: &'static str,
    pub floor: &'static str,
    /// The margin, and the raster's occupied cells.
    pub shade: &'static str,
    pub item_edge: &'static str,
    /// The target and the envelope.
    pub accent: &'static str,
    /// From the lightest item to the heaviest. Lightness runs one way, so it reads with any colour vision.
    ramp: [[u8; 3]; 4],
    /// What is at fault in a plan that is not legal.
    pub alarm: &'static str,
    pub door: &'static str,
    /// The ground of a gap that needs filling, and the lines over it.
    pub gap: &'static str,
    pub gap_mesh: &'static str,
    /// For the stops in turn. Black reads on each, and neighbours differ in lightness as well as in hue.
    stops: &'static [&'static str],
    /// For cargo that stays to the end.
    no_stop: &'static str,
}

const LIGHT: Palette = Palette {
    paper: "#ffffff",
    ink: "#1c2530",
    faint: "#5b6673",
    floor: "#f6f7f9",
    shade: "#dde1e7",
    item_edge: "#14202d",
    accent: "#d1490b",
    ramp: [[240, 244, 205], [160, 214, 190], [74, 160, 194], [44, 90, 158]],
    alarm: "#c8102e",
    door: "#0b7a53",
    gap: "#fff1e8",
    gap_mesh: "#e8946a",
    stops: &["#f5b95a", "#b5dcf5", "#6cc3a0", "#f7f0a0", "#d99bc0", "#cfe8b8", "#8fa8e0", "#f8cdb8"],
    no_stop: "#d5d9df",
};

const DARK: Palette = Palette {
    paper: "#14181d",
    ink: "#e6eaef",
    faint: "#9aa5b1",
    floor: "#1e242b",
    shade: "#363f4a",
    item_edge: "#0d1014",
    accent: "#ff8f4d",
    ramp: [[56, 82, 128], [52, 132, 158], [120, 194, 164], [238, 236, 160]],
    alarm: "#ff6b7a",
    door: "#5fd3a5",
    gap: "#33261f",
    gap_mesh: "#96603c",
    stops: &["#dc9f3f", "#9cc8e6", "#52ab88", "#ddd686", "#c283a8", "#b3d19a", "#7891cc", "#e2b49e"],
    no_stop: "#a3abb6",
};

const PRINT: Palette = Palette {
    paper: "#ffffff",
    ink: "#000000",
    faint: "#444444",
    floor: "#ffffff",
    shade: "#e4e4e4",
    item_edge: "#000000",
    accent: "#000000",
    ramp: [[242; 3], [208; 3], [168; 3], [124; 3]],
    alarm: "#000000",
    door: "#000000",
    gap: "#ffffff",
    gap_mesh: "#777777",
    stops: &["#a4a4a4", "#e2e2e2", "#bcbcbc", "#f4f4f4", "#909090", "#d0d0d0"],
    no_stop: "#ffffff",
};

/// What all drawings of a job have in common, so that one shade means one weight in each of them.
pub(crate) struct Style {
    pub(super) palette: &'static Palette,
    pub(super) lightest: f64,
    pub(super) heaviest: f64,
    /// The job gives no weights, so that they are not worth writing on the items.
    pub(crate) weights_are_areas: bool,
    /// The job's stops, in rising order.
    stops: Vec<u32>,
}

impl Style {
    pub(crate) fn new(job: &JobSpec) -> Self {
        let weights = || job.items.iter().map(|item| item.weight);
        let palette = match job.output.theme {
            Theme::Dark => &DARK,
            Theme::Print => &PRINT,
            _ => &LIGHT,
        };
        let weights_are_areas = job.items.iter().all(|item| item.weight == item.shape.area());
        Self {
            palette,
            weights_are_areas,
            stops: job.items.iter().filter_map(|item| item.stop).collect::<BTreeSet<_>>().into_iter().collect(),
            lightest: weights().fold(f64::MAX, f64::min),
            heaviest: weights().fold(0.0, f64::max),
        }
    }

    pub(crate) fn has_stops(&self) -> bool {
        !self.stops.is_empty()
    }

    pub(crate) fn stop_colour(&self, stop: Option<u32>) -> &'static str {
        let (rank, colours) = (stop.and_then(|stop| self.stops.binary_search(&stop).ok()), self.palette.stops);
        rank.map_or(self.palette.no_stop, |rank| colours[rank % colours.len()])
    }

    /// An item's colour, and that of text on it.
    pub(super) fn item_colours(&self, item: &Item) -> (String, &'static str) {
        if self.has_stops() {
            (self.stop_colour(item.stop).to_owned(), "#000000")
        } else {
            self.colours(self.position(item.weight))
        }
    }

    pub(super) fn is_uniform(&self) -> bool {
        self.heaviest - self.lightest <= 1e-9 * self.heaviest
    }

    /// Where a weight is on the ramp, from 0 to 1. By its square root, so that one heavy item does not bleach the rest.
    pub(super) fn position(&self, weight: f64) -> f64 {
        let (low, high) = (self.lightest.sqrt(), self.heaviest.sqrt());
        if self.is_uniform() { 0.35 } else { (weight.sqrt() - low) / (high - low) }
    }

    /// A round weight near the middle of the ramp.
    pub(super) fn middle_weight(&self) -> f64 {
        let middle = ((self.lightest.sqrt() + self.heaviest.sqrt()) / 2.0).powi(2);
        let step = round_step((self.heaviest - self.lightest) / 40.0);
        (middle / step).round() * step
    }

    /// The colour at a position on the ramp, and that of text on it.
    pub(super) fn colours(&self, position: f64) -> (String, &'static str) {
        let along = position.clamp(0.0, 1.0) * 3.0;
        let stop = (along as usize).min(2);
        let [red, green, blue] = [0, 1, 2].map(|channel| {
            let [from, to] = [stop, stop + 1].map(|stop| f64::from(self.palette.ramp[stop][channel]));
            (from + (to - from) * (along - stop as f64)).round() as u8
        });
        let brightness = 0.2126 * f64::from(red) + 0.7152 * f64::from(green) + 0.0722 * f64::from(blue);
        (format!("#{red:02x}{green:02x}{blue:02x}"), if brightness > 122.0 { "#000000" } else { "#ffffff" })
    }
}
