//! All that the editor remembers, and what the page's actions do to it.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use evenkeel_limits::Limits;
use evenkeel_model::{Job, Plan};
use serde::{Serialize, Serializer};

use crate::draft::Draft;
use crate::history::History;
use crate::host::Host;
use crate::wire::SentLoad;

/// How long the page's question for news stays open.
const LONGEST_WAIT: Duration = Duration::from_secs(20);

pub(crate) struct Session {
    pub job: &'static Job,
    pub limits: Limits<'static>,
    pub host: Box<dyn Host>,
    pub folder: String,
    /// Held by the search that is running, so that one which was given up ends before the next begins.
    pub solver: Mutex<()>,
    state: Mutex<State>,
    news: Condvar,
}

#[derive(Default)]
pub(crate) struct State {
    pub history: History,
    pub search: Option<Search>,
    /// How many searches have begun.
    pub rounds: u64,
    revision: u64,
    edition: u64,
    /// Whether a placement was changed by hand since the last save.
    is_touched: bool,
    saved: Option<Arc<Draft>>,
    report: Option<PathBuf>,
    notice: Option<Notice>,
    is_closed: bool,
}

/// The search whose plans the page shows. Dropping it stops the solver, and nothing more of its work is shown.
pub(crate) struct Search {
    pub should_stop: Arc<AtomicBool>,
    pub done: f64,
    /// Whether its next plan takes the present one's place in the history.
    pub replaces: bool,
}

impl Drop for Search {
    fn drop(&mut self) {
        self.should_stop.store(true, Ordering::Relaxed);
    }
}

#[derive(Clone, Serialize)]
struct Notice {
    serial: u64,
    text: String,
    good: bool,
}

/// The state as the page gets it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct View {
    revision: u64,
    edition: u64,
    #[serde(flatten, serialize_with = "serialize_draft")]
    draft: Arc<Draft>,
    saved: bool,
    has_report: bool,
    can_undo: bool,
    can_redo: bool,
    search: Option<f64>,
    notice: Option<Notice>,
}

fn serialize_draft<Out: Serializer>(draft: &Arc<Draft>, out: Out) -> Result<Out::Ok, Out::Error> {
    use serde::ser::SerializeMap;
    let mut map = out.serialize_map(None)?;
    map.serialize_entry("loads", &draft.loads.iter().map(Arc::as_ref).collect::<Vec<_>>())?;
    map.serialize_entry("held", &draft.held)?;
    map.serialize_entry("reasons", &draft.reasons)?;
    map.serialize_entry("faults", &draft.faults)?;
    map.serialize_entry("legal", &draft.is_legal)?;
    map.end()
}

impl State {
    pub(crate) fn tell(&mut self, text: String, good: bool) {
        self.notice = Some(Notice { serial: self.revision + 1, text, good });
    }

    fn is_saved(&self) -> bool {
        self.saved.as_ref().is_some_and(|saved| saved.has_the_loads_of(&self.history.present))
    }

    /// The user takes over from any search.
    pub(crate) fn begin_edition(&mut self) {
        (self.search, self.notice) = (None, None);
        self.edition += 1;
    }
}

impl Session {
    pub(crate) fn new(job: &'static Job, host: Box<dyn Host>, folder: String) -> Self {
        let (solver, state, news) = Default::default();
        Self { job, limits: Limits::new(job), host, folder, solver, state, news }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the state, and wakes those who wait for news.
    pub(crate) fn change<Answer>(&self, change: impl FnOnce(&mut State) -> Answer) -> Answer {
        let mut state = self.state();
        let answer = change(&mut state);
        state.revision += 1;
        self.news.notify_all();
        answer
    }

    /// With `after`, waits a while for another revision than that.
    pub(crate) fn view(&self, after: Option<u64>) -> View {
        let waited = self.news.wait_timeout_while(self.state(), LONGEST_WAIT, |state| after == Some(state.revision));
        let (state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        View {
            revision: state.revision,
            edition: state.edition,
            draft: state.history.present.clone(),
            saved: state.is_saved(),
            has_report: state.report.is_some(),
            can_undo: !state.history.past.is_empty(),
            can_redo: !state.history.future.is_empty(),
            search: state.search.as_ref().map(|search| search.done),
            notice: state.notice.clone(),
        }
    }

    /// Starts from `plan`, and says whether it is legal.
    pub(crate) fn open(&self, plan: &Plan) -> bool {
        let draft = Arc::new(Draft::of_plan(self.job, plan, 1, |_, _| None));
        self.change(|state| state.history.record(draft.clone(), true));
        draft.is_legal
    }

    pub(crate) fn edit(&self, edition: u64, loads: Vec<SentLoad>, held: Vec<usize>, merge: bool) -> Result<(), String> {
        self.change(|state| {
            if edition != state.edition {
                return Err("The plan was changed in another window meanwhile, so this change was not made.".into());
            }
            let draft = state.history.present.changed(&self.limits, loads, held);
            state.is_touched |= !draft.has_the_loads_of(&state.history.present);
            state.begin_edition();
            state.history.record(Arc::new(draft), merge);
            Ok(())
        })
    }

    pub(crate) fn undo(&self) {
        self.change(|state| {
            state.begin_edition();
            state.history.undo();
        });
    }

    pub(crate) fn redo(&self) {
        self.change(|state| {
            state.begin_edition();
            state.history.redo();
        });
    }

    /// Asks the solver to finish with its best plan.
    pub(crate) fn stop(&self) {
        self.state().search.iter().for_each(|search| search.should_stop.store(true, Ordering::Relaxed));
    }

    pub(crate) fn save(&self) -> Result<(), String> {
        self.change(|state| {
            let draft = state.history.present.clone();
            if state.is_closed || (state.search.is_some() && draft.loads.is_empty()) {
                return Err("There is no plan to save.".into());
            }
            let solution = draft.solution(self.job).map_err(|fault| format!("Only a legal plan is saved: {fault}"))?;
            state.search = None;
            let saved = self.host.save(&solution).map_err(|problem| format!("The plan was not saved: {problem}"))?;
            (state.saved, state.report, state.is_touched) = (Some(draft), saved.report, false);
            state.tell(saved.message, true);
            Ok(())
        })
    }

    pub(crate) fn report(&self) -> Option<PathBuf> {
        self.state().report.clone()
    }

    pub(crate) fn has_unsaved_changes(&self) -> bool {
        let state = self.state();
        state.is_touched && !state.is_saved()
    }

    pub(crate) fn close(&self) {
        self.change(|state| (state.search, state.is_closed) = (None, true));
    }
}
