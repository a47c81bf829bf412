//! An editor for one test, and requests to it.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, channel};

use evenkeel_editor::{Editor, Goal, Host, Opening, Saved};
use evenkeel_geometry::{Point, Polygon};
use evenkeel_model::{BinType, Door, Floor, Item, Job, JobSpec, Load, Monitor, Placement, Plan, Solution, verify};
use serde_json::{Value, json};

/// What the stand-in for the solver does next.
pub(crate) enum Cue {
    Improve(Plan),
    Finish(Plan),
    Fail(&'static str),
}

struct Scripted {
    job: &'static Job,
    cues: Mutex<Receiver<Cue>>,
    goals: Sender<Goal>,
    saves: Sender<Solution>,
}

impl Host for Scripted {
    fn plan(&self, goal: Goal, _round: u64, monitor: &dyn Monitor) -> Result<Solution, String> {
        let _ = self.goals.send(goal);
        for cue in self.cues.lock().unwrap().iter() {
            match cue {
                Cue::Improve(plan) => monitor.improved(&plan),
                Cue::Finish(plan) => return Ok(Solution::new(self.job, verify(self.job, plan).unwrap(), 1.0)),
                Cue::Fail(problem) => return Err(problem.to_owned()),
            }
        }
        Err("the test is over".to_owned())
    }

    fn save(&self, solution: &Solution) -> Result<Saved, String> {
        self.saves.send(solution.clone()).unwrap();
        Ok(Saved { message: "Saved".to_owned(), report: None })
    }
}

pub(crate) struct Rig {
    pub editor: Editor,
    /// `127.0.0.1:PORT`.
    pub host: String,
    pub secret: String,
    pub cues: Sender<Cue>,
    pub goals: Receiver<Goal>,
    pub saves: Receiver<Solution>,
}

/// Each van's crates, by their x.
pub(crate) fn plan(vans: &[&[f64]]) -> Plan {
    let placement = |&x: &f64| Placement { item: 0, at: Point::new(x, 0.0), rotation: 0.0 };
    let load = |xs: &&[f64]| Load { bin: 0, length: None, placements: xs.iter().map(placement).collect() };
    Plan { loads: vans.iter().map(load).collect(), unplaced: Vec::new() }
}

/// The inverse of [`plan`], for a state.
pub(crate) fn places(state: &Value) -> Vec<Vec<f64>> {
    let all = |list: &Value| list.as_array().unwrap().clone();
    let xs = |load: &Value| all(&load["copies"]).iter().map(|copy| copy["x"].as_f64().unwrap()).collect();
    all(&state["loads"]).iter().map(xs).collect()
}

impl Rig {
    /// For three crates of 1 by 1, and vans of 6 by 1 with a rear door.
    pub(crate) fn new(opening: Opening) -> Self {
        let mut spec = JobSpec::default();
        spec.bins.push(BinType::new("van", Floor::Closed(Polygon::rectangle(6.0, 1.0))));
        spec.items.push(Item::new("crate", Polygon::rectangle(1.0, 1.0)));
        (spec.bins[0].doors, spec.items[0].quantity) = (vec![Door::Rear], 3);
        let job: &'static Job = Box::leak(Box::new(Job::new(spec).unwrap()));
        let ((cues, script), (asked, goals), (saved, saves)) = (channel(), channel(), channel());
        let host = Scripted { job, cues: Mutex::new(script), goals: asked, saves: saved };
        let editor = Editor::start(job, Box::new(host), "out".to_owned(), opening).unwrap();
        let parts: Vec<String> = editor.address().split('/').map(str::to_owned).collect();
        Self { editor, host: parts[2].clone(), secret: parts[3].clone(), cues, goals, saves }
    }

    pub(crate) fn with_one_van() -> Self {
        Self::new(Opening::Plan(plan(&[&[0.0, 1.0, 2.0]])))
    }

    /// The status and the whole text of the answer. `{host}` and `{secret}` in `head` stand for this editor's.
    pub(crate) fn send(&self, head: &str, body: &str) -> (u16, String) {
        let head = head.replace("{host}", &self.host).replace("{secret}", &self.secret).replace('\n', "\r\n");
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), String::new());
        stream.write_all(format!("{head}\r\nConnection: close\r\n\r\n{body}").as_bytes()).unwrap();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer)
    }

    pub(crate) fn get(&self, path: &str) -> (u16, String) {
        self.send(&format!("GET /{{secret}}/{path} HTTP/1.1\nHost: {{host}}"), "")
    }

    pub(crate) fn post(&self, path: &str, body: &str) -> (u16, String) {
        let head = format!("POST /{{secret}}/{path} HTTP/1.1\nHost: {{host}}\nOrigin: http://{{host}}");
        self.send(&format!("{head}\nContent-Length: {}", body.len()), body)
    }

    pub(crate) fn state(&self) -> Value {
        parsed(self.get("api/state"))
    }

    /// The first state that is `wanted`.
    pub(crate) fn state_when(&self, wanted: impl Fn(&Value) -> bool) -> Value {
        let mut state = self.state();
        while !wanted(&state) {
            let next = parsed(self.get(&format!("api/state?after={}", state["revision"])));
            assert_ne!(next["revision"], state["revision"], "nothing more happens after {state}");
            state = next;
        }
        state
    }

    pub(crate) fn act(&self, action: &str) -> Value {
        parsed(self.post("api/act", &json!({ "action": action }).to_string()))
    }

    /// Sends the present loads as `change` leaves them.
    pub(crate) fn edit(&self, change: impl FnOnce(&mut Value)) -> Value {
        let mut edit = self.state();
        (edit["action"], edit["merge"]) = (json!("edit"), json!(false));
        change(&mut edit);
        parsed(self.post("api/act", &edit.to_string()))
    }
}

#[track_caller]
pub(crate) fn parsed((status, answer): (u16, String)) -> Value {
    assert_eq!(status, 200, "{answer}");
    serde_json::from_str(answer.split_once("\r\n\r\n").unwrap().1).unwrap()
}
