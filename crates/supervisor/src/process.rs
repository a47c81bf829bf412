//! Forks the worker, and waits for it.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::io::{self, Read};
use std::os::unix::net::UnixStream;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use libc::pid_t;

use crate::ledger::{FAILED_LOADS, LEDGER, Ledger, now};
use crate::orphans::Orphanage;
use crate::signals::{self, Dispositions, STOP_SIGNALS, status_after};
use crate::suspects::{Blame, GRACE, Stopwatch, blame};

/// How often the supervisor reads the ledger. The worker's end wakes it at once.
const TICK: Duration = Duration::from_millis(25);

/// Runs `work` in a worker process and gives its exit status, or a message that says what ended it.
///
/// No call of a plugin may outlast `time` until a job sets its own. If a library ends the worker before any job has
/// begun, `work` starts again in a new one, which is told to leave that library out.
///
/// The process must not have started any thread, since the worker is a fork.
pub fn supervise(time: f64, work: impl FnOnce() -> u8) -> Result<u8, String> {
    let cannot_start = |error: io::Error| format!("cannot start a process for the plugins: {error}");
    let (mut orphanage, mut failed_loads) = (Orphanage::open(), Vec::new());
    // SAFETY: no handler is involved. Were the signal ignored, there would be no status to wait for.
    unsafe { libc::signal(libc::SIGCHLD, libc::SIG_DFL) };
    loop {
        let ledger = shared_ledger(time).map_err(cannot_start)?;
        let (ours, theirs) = UnixStream::pair().map_err(cannot_start)?;
        ours.set_read_timeout(Some(TICK)).map_err(cannot_start)?;
        let dispositions = Dispositions::replace(signals::note);
        // SAFETY: the process has one thread, so the copy holds no lock that another would have released.
        let worker = unsafe { libc::fork() };
        if worker < 0 {
            return Err(cannot_start(io::Error::last_os_error()));
        } else if worker == 0 {
            drop(ours);
            dispositions.restore();
            FAILED_LOADS.get_or_init(|| failed_loads);
            be_worker(ledger, theirs, work);
        }
        drop(theirs);
        let ending = Worker { id: worker, ledger, lifeline: ours }.wait();
        if ending.is_err() || ledger.outcome.load(Relaxed) == 0 || signals::INSISTENT.load(Relaxed) != 0 {
            orphanage.sweep();
        }
        dispositions.restore();
        match ending {
            Ok(status) => return Ok(status),
            Err(Blame::Library(file, cause)) if failed_loads.iter().all(|(failed, _)| *failed != file) => {
                failed_loads.push((file, cause));
            }
            Err(Blame::Library(file, cause)) => return Err(format!("{file}: {cause}")),
            Err(Blame::Fatal(message)) => return Err(message),
        }
    }
}

fn shared_ledger(time: f64) -> io::Result<&'static Ledger> {
    let (access, sharing) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANONYMOUS);
    // SAFETY: this asks for new pages, which are zeroed and never unmapped.
    let start = unsafe { libc::mmap(std::ptr::null_mut(), size_of::<Ledger>(), access, sharing, -1, 0) };
    if start == libc::MAP_FAILED {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: a ledger is all atomic integers, and a page is aligned for it.
    let ledger: &Ledger = unsafe { &*start.cast() };
    ledger.time.set(time);
    ledger.due.set(f64::INFINITY);
    Ok(ledger)
}

fn be_worker(ledger: &'static Ledger, mut lifeline: UnixStream, work: impl FnOnce() -> u8) -> ! {
    LEDGER.get_or_init(|| ledger);
    // The line closes however the supervisor ends, SIGKILL included. With no thread to spare, `work` will say so.
    let _ = std::thread::Builder::new().spawn(move || {
        let _ = lifeline.read_exact(&mut [0]);
        // SAFETY: this only ends the process.
        unsafe { libc::_exit(1) }
    });
    let status = work();
    ledger.outcome.store(usize::from(status) + 1, Relaxed);
    std::process::exit(status.into())
}

struct Worker {
    id: pid_t,
    ledger: &'static Ledger,
    lifeline: UnixStream,
}

impl Worker {
    fn wait(mut self) -> Result<u8, Blame> {
        let (ledger, mut stopwatch, mut finished_at) = (self.ledger, Stopwatch::default(), None);
        loop {
            // Once the line has closed, the status is a moment away.
            if self.lifeline.read(&mut [0]).is_ok() {
                std::thread::sleep(Duration::from_micros(100));
            }
            let mut status = 0;
            // SAFETY: `status` outlives the call.
            if unsafe { libc::waitpid(self.id, &mut status, libc::WNOHANG) } != 0 {
                return self.outcome().map_or_else(|| self.account_for(status), Ok);
            }
            let (first, insistent) = (signals::FIRST.load(Relaxed), signals::INSISTENT.load(Relaxed));
            ledger.is_asked_to_stop.set(first != 0);
            let ending = if let Some(status) = self.outcome() {
                // The work stands, though a library's destructors never return.
                (now() > *finished_at.get_or_insert_with(now) + GRACE).then_some(Ok(status))
            } else if insistent != 0 || (first != 0 && !ledger.listens.get()) {
                Some(Ok(status_after(if insistent != 0 { insistent } else { first })))
            } else {
                stopwatch.overdue(ledger).map(|(slot, deed)| Err(blame(ledger, Some(slot), &deed)))
            };
            if let Some(ending) = ending {
                // SAFETY: the worker has not been waited for, so the number is still its own.
                unsafe { (libc::kill(self.id, libc::SIGKILL), libc::waitpid(self.id, &mut status, 0)) };
                return ending;
            }
        }
    }

    fn outcome(&self) -> Option<u8> {
        self.ledger.outcome.load(Relaxed).checked_sub(1)?.try_into().ok()
    }

    /// Explains the `status` of a worker that did not finish.
    fn account_for(&self, status: c_int) -> Result<u8, Blame> {
        let deed = match libc::WIFSIGNALED(status).then(|| libc::WTERMSIG(status)) {
            None => format!("ended the process with status {}", libc::WEXITSTATUS(status)),
            Some(signal) if STOP_SIGNALS.contains(&signal) => return Ok(status_after(signal)),
            Some(libc::SIGSEGV) => "crashed with a segmentation fault (SIGSEGV)".to_owned(),
            Some(libc::SIGBUS) => "crashed with a bus error (SIGBUS)".to_owned(),
            Some(libc::SIGFPE) => "crashed with an arithmetic error (SIGFPE)".to_owned(),
            Some(libc::SIGILL) => "crashed on an illegal instruction (SIGILL)".to_owned(),
            Some(libc::SIGABRT) => "crashed with an abort (SIGABRT)".to_owned(),
            Some(libc::SIGKILL) => "was killed (SIGKILL), perhaps for want of memory,".to_owned(),
            Some(signal) => format!("crashed with signal {signal}"),
        };
        Err(blame(self.ledger, None, &deed))
    }
}
