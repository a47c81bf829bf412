//! A search in the background, whose plans appear on the page as they are found.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use evenkeel_model::{Monitor, Plan, Progress, Score, Solution, Term};

use crate::draft::Draft;
use crate::host::Goal;
use crate::pins::Pins;
use crate::session::{Search, Session, State};

const FIRST_LOOK: Duration = Duration::from_millis(15);
const REFRESH: Duration = Duration::from_millis(250);
/// Showing a large plan takes a while, and must leave the solver this many times as long.
const SOLVER_SHARE: u32 = 10;

/// What the solver has to show: its latest plan that the page has not had, and how far it has got.
#[derive(Default)]
struct Findings {
    plan: Option<Plan>,
    done: f64,
}

struct Run {
    session: Arc<Session>,
    should_stop: Arc<AtomicBool>,
    findings: Mutex<Findings>,
    before: Arc<Draft>,
    pins: Pins,
    round: u64,
}

impl Monitor for Run {
    fn should_stop(&self) -> bool {
        self.should_stop.load(Ordering::Relaxed)
    }

    fn report(&self, progress: &Progress) {
        self.findings().done = progress.done;
    }

    fn wants_plans(&self) -> bool {
        true
    }

    fn improved(&self, plan: &Plan) {
        self.findings().plan = Some(plan.clone());
    }
}

/// Starts a search in place of any other: for `goal`, or else around the present plan's pins.
pub(crate) fn start(session: &Arc<Session>, goal: Option<Goal>) {
    session.change(|state| {
        let (before, should_stop) = (state.history.present.clone(), Arc::<AtomicBool>::default());
        let replaces = matches!(goal, Some(Goal::Afresh));
        state.begin_edition();
        state.search = Some(Search { should_stop: should_stop.clone(), done: 0.0, replaces });
        let pins = Pins::of(session.job, &before);
        let goal = goal.unwrap_or_else(|| pins.goal(session.job));
        let (session, findings) = (session.clone(), Mutex::default());
        let run = Run { session, should_stop, findings, before, pins, round: state.rounds };
        state.rounds += 1;
        if let Err(error) = thread::Builder::new().spawn(move || run.carry_out(goal)) {
            state.search = None;
            state.tell(format!("The search cannot start: {error}"), false);
        }
    });
}

impl Run {
    fn findings(&self) -> MutexGuard<'_, Findings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the state, unless the user has taken over from this search.
    fn if_current(&self, change: impl FnOnce(&mut State)) {
        self.session.change(|state| {
            if state.search.as_ref().is_some_and(|search| Arc::ptr_eq(&search.should_stop, &self.should_stop)) {
                change(state);
            }
        });
    }

    fn carry_out(&self, goal: Goal) {
        let _turn = self.session.solver.lock().unwrap_or_else(PoisonError::into_inner);
        let outcome = thread::scope(|scope| {
            let (sender, ended) = channel();
            let solver = scope.spawn(move || sender.send(self.session.host.plan(goal, self.round, self)).is_ok());
            let (mut pause, mut shown) = (FIRST_LOOK, 0.0);
            let outcome = loop {
                match ended.recv_timeout(pause) {
                    Err(RecvTimeoutError::Timeout) => {
                        pause = self.show_findings(&mut shown).unwrap_or(pause.min(REFRESH))
                    }
                    outcome => break outcome,
                }
            };
            // Joined here, so that a panic in the solver is a message on the page and no more.
            let _ = solver.join();
            outcome.unwrap_or_else(|_| Err("the solver failed, which is a fault in Evenkeel".to_owned()))
        });
        self.finish(outcome);
    }

    /// Shows what is new, if anything is, and says how long to leave the solver alone.
    fn show_findings(&self, shown: &mut f64) -> Option<Duration> {
        let (began, mut findings) = (Instant::now(), self.findings());
        let (plan, done) = (findings.plan.take(), findings.done);
        drop(findings);
        if plan.is_none() && (done - *shown).abs() < 0.02 {
            return None;
        }
        *shown = done;
        let draft = plan.map(|plan| Arc::new(self.pins.draft(self.session.job, plan))).filter(|draft| draft.is_legal);
        self.if_current(|state| {
            state.search.iter_mut().for_each(|search| search.done = done);
            draft.into_iter().for_each(|draft| show(state, draft));
        });
        Some(REFRESH.max(began.elapsed() * SOLVER_SHARE))
    }

    fn finish(&self, outcome: Result<Solution, String>) {
        let job = self.session.job;
        let found = outcome.map(|solution| {
            let loses = self.before.is_legal && self.loses_to_before(&solution.plan);
            let draft = self.pins.draft(job, Plan::clone(&solution.plan));
            (Draft { made_by: Some(Arc::new(solution)), ..draft }, loses)
        });
        self.if_current(|state| {
            match found {
                Ok((draft, false)) => show(state, Arc::new(draft)),
                Ok((_, true)) => {
                    self.restore(state);
                    let text = "The search found no plan that carries as much at as low a cost, so yours stays.";
                    state.tell(text.to_owned(), true);
                }
                Err(problem) => {
                    self.restore(state);
                    state.tell(format!("No plan was made: {problem}"), false);
                }
            }
            state.search = None;
        });
    }

    /// Only cargo and cost count. In all else the user asked for another plan, and can undo it.
    fn loses_to_before(&self, plan: &Plan) -> bool {
        let job = self.session.job;
        let term = Score::new(job, &self.before.plan(job)).wins_by(&Score::new(job, plan));
        matches!(term, Some(Term::Carried | Term::Cost))
    }

    fn restore(&self, state: &mut State) {
        if !Arc::ptr_eq(&state.history.present, &self.before) {
            state.history.undo();
            state.history.future.clear();
        }
    }
}

/// All the plans of one search are one step of the history.
fn show(state: &mut State, draft: Arc<Draft>) {
    let Some(search) = &mut state.search else { return };
    state.history.record(draft, std::mem::replace(&mut search.replaces, true));
}
