//! What only a terminal sees: progress, colour and Ctrl-C.

use std::fs::File;
use std::io::Read;
use std::process::{Child, Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::sandbox::{ENDLESS, Sandbox};

/// A running command whose standard error is a terminal.
struct Session {
    child: Child,
    screen: File,
}

impl Session {
    fn start(mut command: Command) -> Self {
        let terminal = nix::pty::openpty(None, None).unwrap();
        let child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(terminal.slave).spawn().unwrap();
        Self { child, screen: terminal.master.into() }
    }

    /// What is shown up to and including `words`.
    fn read_until(&mut self, words: &str) -> String {
        let mut shown = Vec::new();
        while !shown.ends_with(words.as_bytes()) {
            let mut byte = [0];
            let read = self.screen.read_exact(&mut byte);
            assert!(read.is_ok(), "no {words:?} in {:?}", String::from_utf8_lossy(&shown));
            shown.extend(byte);
        }
        String::from_utf8(shown).unwrap()
    }

    fn interrupt(&mut self, signal: Signal) -> Option<i32> {
        kill(Pid::from_raw(self.child.id().try_into().unwrap()), signal).unwrap();
        self.child.wait().unwrap().code()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn a_terminal_shows_progress_and_each_signal_to_stop_writes_the_best_plan() {
    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP] {
        let sandbox = Sandbox::with_job(ENDLESS);
        let mut session = Session::start(sandbox.command("pack job.toml --time 600"));
        let shown = session.read_until(" s left");
        assert!(shown.contains("3 bins (lower bound ") && shown.contains("η 0."), "{shown:?}");
        assert_eq!(session.interrupt(signal), Some(0));
        session.read_until("interrupted");
        sandbox.run("check job.toml out/job/solution.json").exits(0);
    }
}

#[test]
fn ctrl_c_skips_the_jobs_that_have_not_begun() {
    let sandbox = Sandbox::with_job(ENDLESS);
    let mut session = Session::start(sandbox.command("pack job.toml job.toml --time 600"));
    session.read_until(" s left");
    assert_eq!(session.interrupt(Signal::SIGINT), Some(1));
    session.read_until("1 job not packed");
    assert_eq!(sandbox.list("out"), ["job"]);
}

#[test]
fn errors_are_coloured_unless_no_color_is_set() {
    let sandbox = Sandbox::new();
    for (no_color, coloured) in [("", true), ("1", false)] {
        for arguments in ["pack missing.toml", "pack --missing"] {
            let mut command = sandbox.command(arguments);
            command.env("NO_COLOR", no_color);
            assert_eq!(Session::start(command).read_until("missing").contains('\u{1b}'), coloured);
        }
    }
}
