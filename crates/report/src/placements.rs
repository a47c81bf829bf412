//! `placements.csv`.

use evenkeel_geometry::Point;
use evenkeel_model::{Job, Load, VerifiedPlan};
use rayon::prelude::*;

use crate::figures::{decimals_for, trimmed};
use crate::listing::{Numbering, listing};
use crate::text::printable;

/// New columns go at the end, since programs may count them.
const HEADER: &str = "bin,bin_type,number,item,group,weight,x_from,x_to,y_from,y_to,cg_x,cg_y,rotation,x,y,order,\
    length_unit,weight_unit,step,stop,tier,reference,door,z_from,z_to";

/// The loading list: a row for each placed copy, with its extent measured from the low corner of its bin.
///
/// It starts with a byte-order mark, without which spreadsheets misread names outside ASCII.
pub fn placements_csv(job: &Job, plan: &VerifiedPlan) -> String {
    let numbering = Numbering::of_drawings(job);
    let bins = plan.loads.par_iter().enumerate().map(|(index, load)| rows(job, index, load, numbering));
    [format!("\u{feff}{HEADER}\r\n")].into_iter().chain(bins.collect::<Vec<_>>()).collect()
}

fn rows(job: &Job, index: usize, load: &Load, numbering: Numbering) -> String {
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    let optional = |text: &Option<String>| text.as_deref().map(inert).unwrap_or_default();
    let (bin, units) = (inert(&job.bins[load.bin].name), [&job.units.length, &job.units.weight].map(optional));
    let floor = load.floor(job).bounds();
    let decimals = decimals_for(floor.diagonal(), 8);
    let length = |length: f64| trimmed(length, decimals);
    for piece in listing(job, load, numbering) {
        let (item, placement, step) = (piece.item, piece.placement, (piece.index + 1).to_string());
        let [from, to, cg]: [Point; 3] =
            [piece.bounds.min, piece.bounds.max, placement.cg(job)].map(|point| point - floor.min);
        let row = [(index + 1).to_string(), bin.clone(), piece.number.to_string(), inert(&item.name)]
            .into_iter()
            .chain([optional(&item.group), trimmed(item.weight, decimals_for(item.weight, 10))])
            .chain([from.x, to.x, from.y, to.y, cg.x, cg.y].map(length))
            .chain([trimmed(placement.rotation, 6), length(placement.at.x), length(placement.at.y), step.clone()])
            .chain(units.clone())
            .chain([step, item.stop.map(|stop| stop.to_string()).unwrap_or_default(), piece.tier.to_string()])
            .chain([optional(&item.reference), piece.door.map_or("", |door| door.name()).to_owned()])
            .chain([piece.base, piece.top].map(|z| item.height.map(|_| length(z)).unwrap_or_default()));
        writer.write_record(row).expect("the rows are of one length, and go to memory");
    }
    String::from_utf8(writer.into_inner().expect("the rows go to memory")).expect("the cells are text")
}

/// A name that no spreadsheet takes for a formula, even one that splits cells at semicolons.
fn inert(name: &str) -> String {
    let guarded = |part: &str| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        if is_formula { format!("'{part}") } else { part.to_owned() }
    };
    printable(name).split(';').map(guarded).collect::<Vec<_>>().join(";")
}
