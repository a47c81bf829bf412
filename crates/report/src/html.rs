//! `report.html`.

mod layout;
mod readings;
mod sheet;
mod steps;
mod summary;

use evenkeel_model::{Job, Solution, Theme};
use minijinja::value::Serde;
use minijinja::{Environment, Value, context};
use rayon::prelude::*;

use crate::drawing::{Scene, Style};
use crate::listing::Numbering;
use crate::text::printable;
use layout::Paper;
use sheet::Sheet;
use summary::Summary;

const TEMPLATES: [(&str, &str); 4] = [
    ("report.html", include_str!("../templates/report.html")),
    ("sheet.html", include_str!("../templates/sheet.html")),
    ("report.css", include_str!("../templates/report.css")),
    ("report.js", include_str!("../templates/report.js")),
];

/// No sheet is begun once the sheets take this much, so that a browser still opens the report.
const MOST_BYTES: usize = 12_000_000;
/// Sheets are made this many at a time.
const BATCH: usize = 8;

/// The load report: one page that needs no other file. It has a summary, and for each bin a loader's sheet that prints
/// on a page of its own. Of a very large plan it has the first sheets, and says so.
pub fn report_html(job: &Job, solution: &Solution) -> String {
    let mut environment = Environment::new();
    for (name, source) in TEMPLATES {
        environment.add_template(name, source).expect("the templates are valid");
    }
    let render = |name: &str, values: Value| {
        environment.get_template(name).and_then(|template| template.render(values)).expect("the templates are valid")
    };
    let (loads, style, paper) = (&solution.plan.loads, Style::new(job), Paper::for_job(job));
    let sheet = |index: usize| {
        let scene = Scene::new(job, &style, &loads[index], index, Numbering::Steps);
        render("sheet.html", context! { sheet => Serde(Sheet::new(&scene, paper)), count => loads.len() })
    };
    let (mut sheets, mut bytes) = (Vec::new(), 0);
    while sheets.len() < loads.len() && bytes < MOST_BYTES {
        let batch = sheets.len()..loads.len().min(sheets.len() + BATCH);
        for text in batch.into_par_iter().map(sheet).collect::<Vec<String>>() {
            if bytes < MOST_BYTES {
                bytes += text.len();
                sheets.push(text);
            }
        }
    }
    let values = context! {
        name => printable(&job.name),
        theme => match job.output.theme { Theme::Dark => "dark", Theme::Print => "print", _ => "light" },
        paper => Serde(paper),
        summary => Serde(Summary::new(job, solution, sheets.len())),
        sheets => Value::from_safe_string(sheets.join("\n")),
    };
    render("report.html", values) + "\n"
}
