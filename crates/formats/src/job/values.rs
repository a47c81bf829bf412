//! The job file's values that are more than a number or a string.

use std::fmt;

use evenkeel_geometry::Point;
use evenkeel_model::{Rotations, StackKind};
use serde::Deserialize;
use serde::de::value::SeqAccessDeserializer;
use serde::de::{Deserializer, Error, SeqAccess, Unexpected, Visitor};

use crate::limits::ROTATIONS;
use crate::units::{Dimension, Unit};

/// `[x, y]`. Unlike an array of two, it refuses a third number, which is what a decimal comma makes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair(pub Point);

pub(super) type Ring = Vec<Pair>;

pub(super) fn points(ring: &[Pair]) -> Vec<Point> {
    ring.iter().map(|pair| pair.0).collect()
}

impl<'de> Deserialize<'de> for Pair {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Expected;
        impl<'de> Visitor<'de> for Expected {
            type Value = Pair;
            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("a point such as [1.5, 2]")
            }
            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Pair, A::Error> {
                match Vec::<f64>::deserialize(SeqAccessDeserializer::new(list))?[..] {
                    [x, y] => Ok(Pair(Point::new(x, y))),
                    ref other => Err(Error::custom(format!("a point is two numbers, [x, y], not {}", other.len()))),
                }
            }
        }
        deserializer.deserialize_seq(Expected)
    }
}

/// A bin's length.
#[derive(Clone, Copy, Debug)]
pub(super) enum Length {
    Closed(f64),
    Open,
}

impl<'de> Deserialize<'de> for Length {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Expected;
        impl Visitor<'_> for Expected {
            type Value = Length;
            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("a number or \"open\"")
            }
            fn visit_i64<E: Error>(self, length: i64) -> Result<Length, E> {
                Ok(Length::Closed(length as f64))
            }
            fn visit_f64<E: Error>(self, length: f64) -> Result<Length, E> {
                Ok(Length::Closed(length))
            }
            fn visit_str<E: Error>(self, word: &str) -> Result<Length, E> {
                if word == "open" { Ok(Length::Open) } else { Err(E::invalid_value(Unexpected::Str(word), &self)) }
            }
        }
        deserializer.deserialize_any(Expected)
    }
}

/// An item's `rotations`.
#[derive(Clone, Debug)]
pub(super) struct Turns(pub Rotations);

impl<'de> Deserialize<'de> for Turns {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Expected;
        impl<'de> Visitor<'de> for Expected {
            type Value = Rotations;
            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("a list of angles such as [0, 90], or \"any\"")
            }
            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Rotations, A::Error> {
                let angles = Vec::<f64>::deserialize(SeqAccessDeserializer::new(list))?;
                ROTATIONS.check(angles.len()).map_err(Error::custom)?;
                Ok(Rotations::Listed(angles))
            }
            fn visit_str<E: Error>(self, word: &str) -> Result<Rotations, E> {
                if word == "any" { Ok(Rotations::Any) } else { Err(E::invalid_value(Unexpected::Str(word), &self)) }
            }
        }
        deserializer.deserialize_any(Expected).map(Self)
    }
}

/// An item's `stack`.
#[derive(Clone, Debug)]
pub(super) struct Stacking(pub Option<StackKind>);

impl<'de> Deserialize<'de> for Stacking {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Expected;
        impl Visitor<'_> for Expected {
            type Value = Option<StackKind>;
            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("true, false, or the name of a kind in quotes")
            }
            fn visit_bool<E: Error>(self, stacks: bool) -> Result<Self::Value, E> {
                Ok(stacks.then_some(StackKind::Plain))
            }
            fn visit_str<E: Error>(self, kind: &str) -> Result<Self::Value, E> {
                // As the name of a kind, each of these would stack what was meant not to be.
                if ["", "false", "no", "none"].contains(&kind.trim().to_lowercase().as_str()) {
                    return Err(E::custom(format!(
                        "{kind:?} would name a kind that stacks: write false, with no quotes"
                    )));
                }
                Ok(Some(StackKind::Named(kind.to_owned())))
            }
        }
        deserializer.deserialize_any(Expected).map(Self)
    }
}

/// Text that is often a number, as an order's is.
#[derive(Clone, Debug)]
pub(super) struct Label(pub String);

impl<'de> Deserialize<'de> for Label {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Expected;
        impl Visitor<'_> for Expected {
            type Value = String;
            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("text in quotes")
            }
            fn visit_i64<E: Error>(self, number: i64) -> Result<String, E> {
                Ok(number.to_string())
            }
            fn visit_u64<E: Error>(self, number: u64) -> Result<String, E> {
                Ok(number.to_string())
            }
            fn visit_str<E: Error>(self, text: &str) -> Result<String, E> {
                Ok(text.to_owned())
            }
        }
        deserializer.deserialize_any(Expected).map(Self)
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct LengthUnit(pub Unit);

impl TryFrom<String> for LengthUnit {
    type Error = String;
    fn try_from(name: String) -> Result<Self, String> {
        Dimension::Length.unit(&name).map(Self)
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct WeightUnit(pub Unit);

impl TryFrom<String> for WeightUnit {
    type Error = String;
    fn try_from(name: String) -> Result<Self, String> {
        Dimension::Weight.unit(&name).map(Self)
    }
}
