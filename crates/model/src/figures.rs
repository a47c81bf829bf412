/// What the verifier forgives: this share of the bin's diagonal for lengths, and of the figure itself for weights.
pub const TOLERANCE: f64 = 1e-7;

/// A number for a message: six significant digits or the whole number, with no exponent and no trailing zeros.
///
/// ```
/// assert_eq!([0.1 + 0.2, -0.0, 1_000_003.4].map(evenkeel_model::figure), ["0.3", "0", "1000003"]);
/// ```
pub fn figure(value: f64) -> String {
    let rounded = if value.abs() < 1e6 { format!("{value:.5e}").parse().unwrap_or(value) } else { value.round() };
    (rounded + 0.0).to_string()
}
