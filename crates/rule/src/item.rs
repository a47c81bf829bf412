#![allow(unsafe_code)]

use crate::abi::{self, Point, Run};

/// One kind of cargo.
#[derive(Clone, Copy)]
pub struct Item<'a>(pub(crate) &'a abi::Item);

impl<'a> Item<'a> {
    /// Its place among the job's items, from 0.
    pub fn index(self) -> usize {
        self.0.index
    }

    /// Its name.
    pub fn name(self) -> &'a str {
        // SAFETY: the host's strings last as long as the struct that holds them.
        unsafe { abi::text(self.0.name) }
    }

    /// Its group.
    pub fn group(self) -> Option<&'a str> {
        // SAFETY: as for the name.
        Some(unsafe { abi::text(self.0.group) }).filter(|group| !group.is_empty())
    }

    /// How many copies the job has.
    pub fn quantity(self) -> usize {
        self.0.quantity
    }

    /// The weight of one copy.
    pub fn weight(self) -> f64 {
        self.0.weight
    }

    /// The area of its footprint.
    pub fn area(self) -> f64 {
        self.0.area
    }
}

/// An item at one of its rotations.
#[derive(Clone, Copy)]
pub struct Pose<'a> {
    pub(crate) index: u32,
    pub(crate) raw: &'a abi::Pose,
}

impl<'a> Pose<'a> {
    /// What a [`crate::Position`] calls it.
    pub fn index(self) -> u32 {
        self.index
    }

    /// The rotation, anticlockwise.
    pub fn degrees(self) -> f64 {
        self.raw.degrees
    }

    /// The centre of gravity, measured from the bottom left corner of the mask.
    pub fn cg(self) -> Point {
        self.raw.cg
    }

    /// The mask's extent along x.
    pub fn columns(self) -> u32 {
        self.raw.columns
    }

    /// The mask's extent along y.
    pub fn rows(self) -> u32 {
        self.raw.rows
    }

    /// The cells that the item meets, by column and then by row.
    pub fn mask(self) -> &'a [Run] {
        // SAFETY: the host's arrays last as long as the struct that holds them.
        unsafe { abi::slice(self.raw.runs, self.raw.run_count) }
    }
}
