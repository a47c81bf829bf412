//! The report and the drawings in headless Chromium, which is `chromium` on the path unless `EVENKEEL_CHROMIUM` names another.

use std::process::Command;

use serde_json::{Value, json};

use crate::sandbox::{CRATES, Sandbox, files_in, finish, repository};

/// Opens a file of the sandbox, and gives what the browser prints.
fn chromium(sandbox: &Sandbox, action: &str, page: &str) -> String {
    let mut command = Command::new(std::env::var_os("EVENKEEL_CHROMIUM").unwrap_or("chromium".into()));
    command.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]);
    command.args(["--disable-background-networking", "--disable-component-update", "--window-size=1100,900"]);
    #[cfg(unix)]
    if nix::unistd::geteuid().is_root() {
        command.arg("--no-sandbox");
    }
    command.arg(format!("--user-data-dir={}", sandbox.path("profile").display())).current_dir(sandbox.path(""));
    finish(command.arg(action).arg(sandbox.path(page))).exits(0).stdout
}

/// The value of a JavaScript function's body, run at the end of the sandbox's report.
fn evaluate(sandbox: &Sandbox, body: &str) -> Value {
    evaluate_in(sandbox, &sandbox.read("plan/report.html"), body)
}

fn evaluate_in(sandbox: &Sandbox, page: &str, body: &str) -> Value {
    let script = format!(
        "<script>const all = (query) => [...document.querySelectorAll(query)];
        const answer = (() => {{ {body} }})();
        document.documentElement.textContent = 'ANSWER' + JSON.stringify(answer) + 'ANSWER';</script>"
    );
    sandbox.write("probe.html", &format!("{page}{script}"));
    let dom = chromium(sandbox, "--dump-dom", "probe.html");
    serde_json::from_str(dom.split("ANSWER").nth(1).unwrap()).unwrap()
}

fn printed_pages(sandbox: &Sandbox) -> usize {
    chromium(sandbox, "--print-to-pdf=report.pdf", "plan/report.html");
    let pdf = String::from_utf8_lossy(&std::fs::read(sandbox.path("report.pdf")).unwrap()).into_owned();
    pdf.matches("/Type /Page").count() - pdf.matches("/Type /Pages").count()
}

fn packed(job: &str) -> Sandbox {
    let sandbox = Sandbox::with_job(job);
    sandbox.run("pack job.toml --mode construct --out plan").exits(0);
    sandbox
}

#[test]
#[ignore = "needs Chromium"]
fn among_hundreds_of_bins_hovering_links_a_row_and_its_item() {
    let sandbox = packed(&CRATES.replace("quantity = 9", "quantity = 1600"));
    let script = "
        const hover = (query) => {
            document.querySelector(query).dispatchEvent(new MouseEvent('mouseover', { bubbles: true }));
            return all('.lit').map((lit) => [lit.closest('section').id, lit.localName, lit.dataset.placement].join(' '));
        };
        const dangling = all('a').filter((link) => !document.getElementById(link.hash.slice(1))).length;
        const row = hover('#bin-400 tr[data-placement=\"2\"] td');
        const fill = getComputedStyle(document.querySelector('g.lit > path')).fill;
        return [all('section').length, dangling, row, fill, hover('#bin-7 g[data-placement=\"0\"] path'), hover('h1')];";
    let expected =
        json!([400, 0, ["bin-400 g 2", "bin-400 tr 2"], "rgb(255, 214, 102)", ["bin-7 g 0", "bin-7 tr 0"], []]);
    assert_eq!(evaluate(&sandbox, script), expected);
}

#[test]
#[ignore = "needs Chromium"]
fn names_stay_text_and_on_the_page() {
    let name = format!("</title></svg><img src=x><script>document.title=1</script>{}", "long".repeat(60));
    let job = ["crates", "van", "crate"]
        .iter()
        .fold(CRATES.to_owned(), |job, old| job.replace(&format!("\"{old}\""), &format!("'{name}'")));
    let script = "return [all('img').length, all('script').length, all('h1')[0].textContent.length,
        document.documentElement.scrollWidth <= innerWidth, performance.getEntriesByType('resource').length];";
    assert_eq!(evaluate(&packed(&job), script), json!([0, 2, name.len(), true, 0]));
}

#[test]
#[ignore = "needs Chromium"]
fn each_bin_prints_on_a_page_of_its_own() {
    let sandbox = Sandbox::new();
    finish(sandbox.command("pack --mode construct --out plan").arg(repository().join("configs/flatbed.toml"))).exits(0);
    assert_eq!(printed_pages(&sandbox), 1 + sandbox.json("plan/solution.json")["bins"].as_array().unwrap().len());
}

/// Two rows of stacks of four, for four stops, with no two items alike.
fn truck_of(items: usize, name: &str) -> Sandbox {
    let mut job =
        "units = { length = 'm', weight = 'kg' }\n[[bin]]\npreset = 'curtainsider'\nfloor_load = 1500\n".to_owned();
    let mut placements = Vec::new();
    for index in 0..items {
        let (stack, stop) = (index / 4, 4 - 4 * (index / 8) / items.div_ceil(8));
        job += &format!(
            "[[item]]\nname = '{name} {index}'\nreference = 'SO-58{index}'\nlength = 1\nwidth = 1.1\nheight = 0.6\n\
             weight = 90\nstack = true\nmax_tiers = 4\nstop = {stop}\n"
        );
        placements.push(json!({ "item": format!("{name} {index}"), "x": stack / 2, "y": 1.35 * (stack % 2) as f64 }));
    }
    let sandbox = Sandbox::with_job(&job);
    sandbox.write("plan.json", &json!({ "bins": [{ "placements": placements }] }).to_string());
    sandbox.run("draw job.toml plan.json --out plan").exits(0);
    sandbox
}

/// The steps are fitted to the page by estimates, which this holds against a real layout.
#[test]
#[ignore = "needs Chromium"]
fn a_sheet_of_up_to_a_hundred_steps_prints_on_one_page() {
    let long = "Door trim panel, left-hand, for the five-door estate, in charcoal";
    for (items, name) in
        [(20, long), (32, "crate"), (44, long), (64, "Wiper motor"), (100, "crate"), (100, "Door trim panel")]
    {
        assert_eq!(printed_pages(&truck_of(items, name)), 2, "{items} of {name}");
    }
    assert_eq!(printed_pages(&truck_of(100, long)), 4, "what cannot be read on one page runs on");
}

/// The drawings are fitted by a table of widths, which this holds against a real font.
#[test]
#[ignore = "needs Chromium"]
fn no_text_in_a_drawing_is_cut_off_or_covers_other_text() {
    let sandbox = Sandbox::new();
    let mut jobs = files_in(&repository().join("configs"), "toml");
    jobs.extend(files_in(&repository().join("crates/evenkeel/tests/drawings"), "toml"));
    let mut page = "<!DOCTYPE html><meta charset=utf-8>".to_owned();
    for overlays in ["none", "quadrants,cells,order"] {
        let run =
            finish(sandbox.command(&format!("pack --mode construct --files svg --overlays {overlays}")).args(&jobs));
        assert!([0, 3].contains(&run.status), "{run:?}");
        for job in sandbox.list("out") {
            let drawings = files_in(&sandbox.path(&format!("out/{job}")), "svg");
            page.extend(drawings.iter().map(|drawing| std::fs::read_to_string(drawing).unwrap()));
        }
    }
    let script = "
        const faults = [];
        for (const svg of all('svg')) {
            const [sheet, title] = [svg.getBoundingClientRect(), svg.firstElementChild.textContent];
            const texts = [...svg.querySelectorAll('text')].map((text) => [text.textContent, text.getBoundingClientRect()]);
            // A text's box is taller than its letters.
            const meet = (a, b) => Math.min(a.right - b.left, b.right - a.left, a.bottom - b.top, b.bottom - a.top) > 2;
            texts.forEach(([words, box], index) => {
                if (box.left < sheet.left || box.right > sheet.right || box.top < sheet.top || box.bottom > sheet.bottom)
                    faults.push(`${title}: ${words} is cut off`);
                for (const [other, otherBox] of texts.slice(0, index))
                    if (meet(box, otherBox)) faults.push(`${title}: ${words} covers ${other}`);
            });
        }
        return [all('text').length > 1000, faults];";
    assert_eq!(evaluate_in(&sandbox, &page, script), json!([true, []]));
}
