//! What `edit` does before its page is opened. The page has its own tests, in `crates/editor/browser`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use crate::sandbox::{CRATES, Sandbox};

#[test]
fn the_browser_gets_the_address_that_is_printed_and_nothing_is_written() {
    let sandbox = Sandbox::with_job(CRATES);
    assert!(Command::new("mkfifo").arg(sandbox.path("opened")).status().unwrap().success());
    sandbox.write("bin/xdg-open", "#!/bin/sh\necho \"$1\" >opened\n");
    fs::set_permissions(sandbox.path("bin/xdg-open"), fs::Permissions::from_mode(0o700)).unwrap();
    let mut command = sandbox.command("edit job.toml --quiet --mode construct");
    let mut child = command.env("PATH", sandbox.path("bin")).stdout(Stdio::piped()).spawn().unwrap();
    let mut address = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut address).unwrap();
    let opened = address.starts_with("http://127.0.0.1:").then(|| sandbox.read("opened"));
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(opened, Some(address));
    assert_eq!(sandbox.list("."), ["bin", "job.toml", "opened"]);
}

#[test]
fn no_plan_is_written_over_its_own_job() {
    let sandbox = Sandbox::new();
    let list = "name,length (m),width (m)\ncrate,1.2,0.8\n";
    sandbox.write("placements.csv", list);
    for command in ["edit --no-open", "pack"] {
        let run = sandbox.run(&format!("{command} placements.csv --bin curtainsider --out ."));
        run.exits(2).complains_of(&["placements.csv", "another --out"]);
    }
    assert_eq!(sandbox.read("placements.csv"), list);
}
