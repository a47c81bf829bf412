//! Terashima's text: the number of pieces, the bin's two sides, then each piece's number of corners and the corners.

use evenkeel_model::{BinType, Floor, Item, Rotations};

use super::shapes::{polygon, rectangle};
use crate::error::{Place, Result, shortened};
use crate::import::{Cargo, Contents};
use crate::limits::{COPIES, JOB_VERTICES, Limit, OUTLINE_VERTICES};

/// A cargo list has a header, where an instance starts with numbers only.
pub(crate) fn is_instance(text: &str) -> bool {
    text.split_whitespace().take(4).filter(|word| word.parse::<f64>().is_ok()).count() == 4
}

/// The words of the file, and the line of the last one taken.
struct Numbers<I> {
    words: I,
    place: Place,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> Numbers<I> {
    fn take<T: std::str::FromStr>(&mut self, what: &str) -> Result<T> {
        let (line, word) = self.words.next().ok_or_else(|| self.place.error(format!("the file ends before {what}")))?;
        self.place = Place::Line(line);
        word.parse().map_err(|_| self.place.error(format!("expected {what}, but found {:?}", shortened(word))))
    }

    fn count(&mut self, what: &str, limit: Limit) -> Result<usize> {
        let count = self.take(what)?;
        limit.check(count).map(|()| count).map_err(|cause| self.place.error(cause))
    }

    fn pair(&mut self, what: &str) -> Result<[f64; 2]> {
        Ok([self.take(what)?, self.take(what)?])
    }
}

pub(crate) fn read(text: &str, factor: f64, notes: &mut Vec<String>) -> Result<Contents> {
    let words =
        text.lines().zip(1..).flat_map(|(line, number)| line.split_whitespace().map(move |word| (number, word)));
    let mut numbers = Numbers { words, place: Place::File };
    let pieces = numbers.count("the number of pieces", COPIES)?;
    let sheet = rectangle([0.0; 2], numbers.pair("the bin's size")?, factor);
    let sheet = sheet.map_err(|cause| numbers.place.error(format!("the bin: {cause}")))?;
    let mut contents = Contents { bins: vec![BinType::new("sheet", Floor::Closed(sheet))], ..Contents::default() };
    let mut vertices = 0;
    for index in 0..pieces {
        let (name, corners) =
            (format!("piece{index}"), numbers.count("a piece's number of corners", OUTLINE_VERTICES)?);
        let place = numbers.place;
        let refuse = |cause: String| place.error(format!("{name}: {cause}"));
        vertices += corners;
        JOB_VERTICES.check(vertices).map_err(refuse)?;
        let outline = (0..corners).map(|_| numbers.pair("a coordinate")).collect::<Result<Vec<_>>>()?;
        let mut item = Item::new(&name, polygon(&outline, &[], factor).map_err(refuse)?);
        item.rotations = Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]);
        contents.cargo.push(Cargo { item, weighed: false, place });
    }
    if let Some((line, _)) = numbers.words.next() {
        return Err(Place::Line(line).error(format!("there is more after the {pieces} pieces that the file announces")));
    }
    notes.push(
        "the format states no rotations, so quarter turns are allowed unless the import says otherwise".to_owned(),
    );
    Ok(contents)
}
