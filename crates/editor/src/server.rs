//! The listener, with a thread for each connection.

use std::io;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use evenkeel_model::{Job, Plan};

use crate::guard::Guard;
use crate::host::{Goal, Host};
use crate::http::{Connection, Response};
use crate::session::Session;
use crate::{routes, search};

/// A browser opens six.
const MOST_CONNECTIONS: usize = 64;
/// A request has at most this for each copy: its own figures, and those of a bin to itself.
const BYTES_PER_COPY: usize = 256;
const BYTES_BESIDES: usize = 64 * 1024;

/// What the editor starts with.
#[derive(Clone, Debug)]
pub enum Opening {
    /// A search from nothing.
    Search,
    /// This plan as it is, legal or not.
    Plan(Plan),
    /// This plan, and a search for a better one if it is legal.
    Improve(Plan),
}

/// A running editor. It serves until the process ends.
pub struct Editor {
    guard: Arc<Guard>,
    session: Arc<Session>,
}

impl Editor {
    /// Listens on a free port of 127.0.0.1. `folder` tells the user where `host` saves.
    pub fn start(job: &'static Job, host: Box<dyn Host>, folder: String, opening: Opening) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let guard = Arc::new(Guard::new(listener.local_addr()?)?);
        let session = Arc::new(Session::new(job, host, folder));
        match opening {
            Opening::Search => search::start(&session, Some(Goal::Afresh)),
            Opening::Plan(plan) => _ = session.open(&plan),
            Opening::Improve(plan) if session.open(&plan) => search::start(&session, Some(Goal::Improve(plan))),
            Opening::Improve(_) => {}
        }
        let editor = Self { guard: guard.clone(), session: session.clone() };
        thread::Builder::new().spawn(move || accept(&listener, &guard, &session))?;
        Ok(editor)
    }

    /// The page's address, with its secret.
    pub fn address(&self) -> String {
        self.guard.address()
    }

    /// Whether ending now would lose changes that were made by hand.
    pub fn has_unsaved_changes(&self) -> bool {
        self.session.has_unsaved_changes()
    }

    /// Waits for a save that is under way, and allows no more.
    pub fn close(self) {
        self.session.close();
    }
}

fn accept(listener: &TcpListener, guard: &Arc<Guard>, session: &Arc<Session>) {
    let mut open = Vec::<JoinHandle<()>>::new();
    for stream in listener.incoming() {
        open.retain(|thread| !thread.is_finished());
        match stream {
            Ok(stream) if open.len() < MOST_CONNECTIONS => {
                let (guard, session) = (guard.clone(), session.clone());
                open.extend(thread::Builder::new().spawn(move || converse(stream, &guard, &session)));
            }
            // Too many connections or open files, which time mends.
            _ => thread::sleep(Duration::from_millis(10)),
        }
    }
}

fn converse(stream: TcpStream, guard: &Guard, session: &Arc<Session>) {
    let Ok(mut connection) = Connection::new(stream) else { return };
    loop {
        let (response, is_last) = match exchange(&mut connection, guard, session) {
            Ok(Some(answer)) => answer,
            Ok(None) => return,
            Err(refusal) => (refusal, true),
        };
        if connection.send(&response, is_last).is_err() || is_last {
            return connection.close();
        }
    }
}

/// The response to the next request, and whether that was the last. No body is read before the guard has spoken.
fn exchange(
    connection: &mut Connection,
    guard: &Guard,
    session: &Arc<Session>,
) -> Result<Option<(Response, bool)>, Response> {
    let Some(head) = connection.head()? else { return Ok(None) };
    let target = guard.admit(&head)?;
    let largest = session.job.copies().saturating_mul(BYTES_PER_COPY).saturating_add(BYTES_BESIDES);
    let body = connection.body(&head, largest)?;
    let response = catch_unwind(AssertUnwindSafe(|| routes::respond(session, &head.method, target, &body)))
        .unwrap_or_else(|_| Response::refusal(500, "That failed, through a fault in Evenkeel. The plan is as it was."));
    Ok(Some((response, head.values("connection").iter().any(|value| value.eq_ignore_ascii_case("close")))))
}
