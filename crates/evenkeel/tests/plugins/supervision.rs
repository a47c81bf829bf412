//! Rules that crash, hang or print, and signals to a run that has a plugin.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ChildStderr, Command, Stdio};

use nix::sys::signal::{Signal, kill, killpg};
use nix::unistd::Pid;
use serde_json::Value;

use super::workshop::{CRATE, Ran, Workshop, library, run};

const PROGRAM: &str = env!("CARGO_BIN_EXE_evenkeel");
const SOUND: &str = "PLACE=return fit(offer, position)";
const THIRD_SKID: &str = "while placing \"skid\" as item 3 of a bin";

fn at_third_item(fault: &str) -> String {
    format!("PLACE=if (offer->bin->item_count == 2) {{ {fault}; }} return fit(offer, position)")
}

/// A run in a process group of its own, which shows whether anything outlives it.
struct Running {
    child: Child,
    errors: BufReader<ChildStderr>,
}

impl Running {
    fn start(mut command: Command, arguments: &str) -> Self {
        command.args(arguments.split_whitespace()).stdin(Stdio::null()).stdout(Stdio::null());
        let mut child = command.stderr(Stdio::piped()).process_group(0).spawn().unwrap();
        Self { errors: BufReader::new(child.stderr.take().unwrap()), child }
    }

    fn pack(workshop: &Workshop, flags: &str) -> Self {
        Self::start(workshop.command(PROGRAM), &format!("pack job.toml --out out {flags}"))
    }

    fn id(&self) -> Pid {
        Pid::from_raw(self.child.id().try_into().unwrap())
    }

    fn until(mut self, line: &str) -> Self {
        assert!((&mut self.errors).lines().any(|printed| printed.unwrap() == line), "no line {line:?}");
        self
    }

    fn signal(self, signal: Signal) -> Self {
        kill(self.id(), signal).unwrap();
        self
    }

    #[track_caller]
    fn end(mut self) -> Ran {
        let (status, mut text) = (self.child.wait().unwrap().code().unwrap_or(-1), String::new());
        assert!(killpg(self.id(), Signal::SIGKILL).is_err(), "a process was left behind");
        self.errors.read_to_string(&mut text).unwrap();
        Ran { status, text }
    }
}

/// Each fault must end the run with 1, name the plugin's file, and leave an earlier plan as it was.
fn expect_blame(faults: &[(&str, &[&str])]) {
    let workshop = Workshop::new();
    workshop.pack(&[]).expect(0, &[]);
    let earlier = workshop.outputs();
    for (fault, phrases) in faults {
        let defines = if fault.starts_with("PLACE") { vec![*fault] } else { vec![*fault, SOUND] };
        let plugin = workshop.compile("faulty.c", ".", "broken", &defines);
        let ran = Running::pack(&workshop, &format!("--rule {plugin} --time 0.5")).end();
        ran.expect(1, &[&["job.toml", &library("broken")], *phrases].concat());
        assert!(workshop.outputs() == earlier, "{fault} touched the earlier plan");
    }
}

#[test]
fn a_crash_names_the_rule_its_file_and_what_it_was_placing() {
    let rule = "rule \"faulty\"";
    expect_blame(&[
        (&at_third_item("puts(\"last words\"); crash()"), &[rule, "last words", "crashed", THIRD_SKID]),
        (&at_third_item("recurse(NULL)"), &[rule, "crashed", THIRD_SKID]),
        (&at_third_item("abort()"), &[rule, "SIGABRT", THIRD_SKID]),
        (&at_third_item("exit(0)"), &[rule, "ended the process with status 0", THIRD_SKID]),
        (&at_third_item("_exit(3)"), &[rule, "ended the process with status 3", THIRD_SKID]),
        (&at_third_item("raise(SIGKILL)"), &[rule, "SIGKILL", THIRD_SKID]),
        ("LOAD=crash()", &["crashed", "while it was being loaded"]),
        ("CREATE=crash()", &[rule, "in create"]),
        ("ORDER=crash()", &[rule, "while ordering the items"]),
        ("DESTROY=crash()", &[rule, "in destroy"]),
    ]);
}

#[test]
fn a_hang_ends_the_run() {
    let late = "did not return within the time of 0.5 s";
    expect_blame(&[
        (&at_third_item("hang()"), &["rule \"faulty\"", late, THIRD_SKID]),
        ("LOAD=pause()", &[late, "while it was being loaded"]),
    ]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_processes_that_a_faulty_rule_started_end_with_it() {
    expect_blame(&[(&at_third_item("if (!fork()) { fork(); sleep(60); } crash()"), &[THIRD_SKID])]);
}

#[test]
fn a_rule_that_is_slow_but_returns_is_no_hang() {
    let workshop = Workshop::new();
    let plugin = workshop.compile("faulty.c", ".", "slow", &["PLACE=usleep(70000); return fit(offer, position)"]);
    workshop.set_solver("time = 0.01\niterations = 1");
    workshop.pack(&["--rule", &plugin]).expect(0, &[]);
}

#[test]
fn a_library_that_crashes_as_its_folder_is_searched_stops_no_other_rule() {
    let workshop = Workshop::new();
    workshop.compile("faulty.c", "all", "first", &["NAME=\"broken\"", "LOAD=abort()"]);
    workshop.compile("faulty.c", "all", "second", &[SOUND]);
    let complaint = [&library("first"), "SIGABRT"];
    workshop.evenkeel(&["rules", "--plugin-dir", "all"]).expect(0, &[&complaint[..], &[&library("second")]].concat());
    workshop.pack(&["--plugin-dir", "all", "--rule", "faulty"]).expect(0, &complaint);
    workshop.expect_no_plan(&["--plugin-dir", "all", "--rule", "broken"], 1, &complaint);
}

#[test]
fn a_written_plan_stands_whatever_a_library_does_at_exit() {
    let workshop = Workshop::new();
    for fault in ["UNLOAD=crash()", "UNLOAD=pause()"] {
        let plugin = workshop.compile("faulty.c", ".", "faulty", &[fault, SOUND]);
        Running::pack(&workshop, &format!("--rule {plugin} --mode construct")).end().expect(0, &[]);
    }
}

#[test]
fn what_a_rule_prints_goes_to_standard_error() {
    let workshop = Workshop::new();
    let prints = ["LOAD=puts(\"hello\")", "UNLOAD=printf(\"goodbye\")", &at_third_item("write(1, \"third\", 5)")];
    workshop.compile("faulty.c", "all", "chatty", &prints);
    let pack = "pack job.toml --mode construct --rule faulty";
    for command in [pack, &format!("{pack} --unsupervised"), "rules"] {
        let output = workshop.command(PROGRAM).args(command.split(' ')).args(["--json", "--plugin-dir=all"]).output();
        let (output, is_pack) = (output.unwrap(), command != "rules");
        let (result, errors) = (serde_json::from_slice::<Value>(&output.stdout), String::from_utf8(output.stderr));
        assert_eq!(result.unwrap()["bins"].is_array(), is_pack);
        assert!(
            errors.is_ok_and(|text| text.contains("hello")
                && text.contains("goodbye")
                && text.contains("third") == is_pack)
        );
    }
}

#[test]
fn an_unsupervised_crash_reaches_the_debugger() {
    let workshop = Workshop::new();
    let plugin = workshop.compile("faulty.c", ".", "faulty", &["PLACE=abort()"]);
    let output = workshop.command(PROGRAM).args(["pack", "job.toml", "--unsupervised", "--rule", &plugin]).output();
    assert_eq!(output.unwrap().status.signal(), Some(Signal::SIGABRT as i32));
}

/// Prints `placed` when it has placed all of the workshop's cargo.
const COUNTING: &str =
    "PLACE=static int n; int status = fit(offer, position); if (!status && ++n == 20) puts(\"placed\"); return status";

#[test]
fn each_signal_to_stop_keeps_the_best_plan() {
    let workshop = Workshop::new();
    let flags = format!("--time 600 --rule {}", workshop.compile("faulty.c", ".", "counting", &[COUNTING]));
    for (signal, to_group) in [(Signal::SIGINT, true), (Signal::SIGTERM, false), (Signal::SIGHUP, false)] {
        std::fs::remove_dir_all(workshop.path("out")).ok();
        let running = Running::pack(&workshop, &flags).until("placed");
        if to_group { killpg(running.id(), signal) } else { kill(running.id(), signal) }.unwrap();
        running.end().expect(0, &["interrupted"]);
        workshop.evenkeel(&["check", "job.toml", "out/solution.json"]).expect(0, &["20 items"]);
    }
}

#[test]
fn under_nohup_a_hangup_is_ignored() {
    let workshop = Workshop::new();
    let plugin = workshop.compile("faulty.c", ".", "hanging_up", &[&at_third_item("kill(0, SIGHUP); usleep(99000)")]);
    let mut nohup = workshop.command("nohup");
    nohup.arg(PROGRAM);
    let ran = Running::start(nohup, &format!("pack job.toml --mode construct --rule {plugin}")).end();
    assert_eq!((ran.status, ran.text.as_str()), (0, ""));
}

#[test]
fn a_stuck_rule_outlives_neither_a_signal_to_stop_nor_a_kill() {
    let workshop = Workshop::new();
    let plugin = workshop.compile("faulty.c", ".", "stuck", &[&at_third_item("puts(\"stuck\"); for (;;) pause()")]);
    let stuck = || Running::pack(&workshop, &format!("--time 600 --rule {plugin}")).until("stuck");
    stuck().signal(Signal::SIGTERM).end().expect(1, &["of the signal to stop", THIRD_SKID]);

    let mut killed = stuck().signal(Signal::SIGKILL);
    // The pipe ends only when the worker has.
    assert_eq!(killed.errors.read_to_string(&mut String::new()).unwrap(), 0);
    killed.child.wait().unwrap();
}

#[test]
#[ignore = "needs the shared material"]
fn the_shared_faulty_rules_are_survived() {
    let (workshop, shared) = (Workshop::new(), std::env::var("EVENKEEL_SHARED").unwrap());
    for (name, status, phrase) in [("crash", 1, "crashed"), ("hang", 1, "did not return"), ("chatty", 0, "placing")] {
        let mut compiler = workshop.command("cc");
        compiler.args(["-fPIC", "-shared", "-o", &library(name), &format!("-I{CRATE}/../rule/include")]);
        run(compiler.arg(format!("{shared}/plugins/{name}.c"))).expect(0, &[]);
        Running::pack(&workshop, &format!("--time 1 --rule {}", library(name))).end().expect(status, &[phrase]);
    }
}
