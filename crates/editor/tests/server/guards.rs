//! What the server refuses.

use serde_json::json;

use crate::rig::{Rig, places};

const SAVE: &str = r#"{"action":"save"}"#;

#[test]
fn it_listens_on_loopback_with_a_new_secret_each_time() {
    let (one, other) = (Rig::with_one_van(), Rig::with_one_van());
    assert!(one.editor.address().starts_with("http://127.0.0.1:"));
    assert!(one.secret.len() == 32 && one.secret != other.secret);
}

#[test]
fn nothing_is_served_without_the_whole_secret() {
    let rig = Rig::with_one_van();
    let (short, zeros) = (&rig.secret[..31], "0".repeat(32));
    let wrong = [format!("/{short}/"), format!("/{short}x/"), format!("/{zeros}/api/state")];
    for target in
        ["/", "/api/state", "/main.js", "//", "/{secret}0/", "/?{secret}", "*"].map(String::from).iter().chain(&wrong)
    {
        let (status, answer) = rig.send(&format!("GET {target} HTTP/1.1\nHost: {{host}}"), "");
        assert!(status == 403 && !answer.contains(&rig.secret), "{target}: {answer}");
    }
    assert_eq!(rig.get("").0, 200);
    assert_eq!(rig.send("GET /{secret} HTTP/1.1\nHost: {host}", "").0, 308);
}

#[test]
fn only_its_own_host_and_origin_are_taken() {
    let rig = Rig::with_one_van();
    let save =
        |headers: &str| rig.send(&format!("POST /{{secret}}/api/act HTTP/1.1\n{headers}\nContent-Length: 17"), SAVE).0;
    for headers in [
        "Origin: http://{host}",
        "Host: other.invalid\nOrigin: http://{host}",
        "Host: 127.0.0.1\nOrigin: http://{host}",
        "Host: {host}\nHost: other.invalid\nOrigin: http://{host}",
        "Host: {host}",
        "Host: {host}\nOrigin: null",
        "Host: {host}\nOrigin: http://other.invalid",
        "Host: {host}\nOrigin: http://{host}.other.invalid",
    ] {
        assert_eq!(save(headers), 403, "{headers}");
    }
    assert_eq!(rig.send("GET /{secret}/api/job HTTP/1.1\nHost: {host}\nOrigin: http://other.invalid", "").0, 403);
    assert!(rig.saves.try_recv().is_err());
    assert_eq!(save("host: {host}\norigin: http://{host}"), 200);
    assert!(rig.saves.try_recv().is_ok());
}

#[test]
fn a_request_that_is_too_large_is_refused_unread() {
    let rig = Rig::with_one_van();
    let status = |header: &str| {
        rig.send(&format!("POST /{{secret}}/api/act HTTP/1.1\nHost: {{host}}\nOrigin: http://{{host}}\n{header}"), "").0
    };
    assert_eq!(status("Content-Length: 100000"), 413);
    assert_eq!(status("Content-Length: 99999999999999999999999"), 413);
    assert_eq!(status("Content-Length: -1"), 400);
    assert_eq!(status("Content-Length: 1\nContent-Length: 2"), 400);
    assert_eq!(status("Transfer-Encoding: chunked"), 411);
    assert_eq!(status(&format!("Cookie: {}", "a".repeat(40_000))), 431);
    assert_eq!(status(&["A: b"; 100].join("\n")), 431);
    assert_eq!(rig.send("\u{1}\u{2}", "").0, 400);
    assert_eq!(rig.get("api/state").0, 200);
}

#[test]
fn it_serves_the_page_and_no_other_file() {
    let rig = Rig::with_one_van();
    for path in
        ["Cargo.toml", "../Cargo.toml", "%2e%2e/Cargo.toml", "page/main.js", "out/../Cargo.toml", "out/report.html"]
    {
        assert_eq!(rig.get(path).0, 404, "{path}");
    }
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/page")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let (status, answer) = rig.get(&name);
        assert_eq!(status, if name.ends_with(".ts") || name.ends_with(".json") { 404 } else { 200 }, "{name}");
        assert!(answer.contains("Content-Security-Policy: default-src 'self'") && answer.contains("nosniff"));
    }
}

#[test]
fn a_senseless_plan_is_refused_and_changes_nothing() {
    let rig = Rig::with_one_van();
    let copy = |item: usize, x: f64| json!({ "id": 1, "item": item, "x": x, "y": 0, "rotation": 0, "pinned": false });
    for load in [
        json!({ "bin": 1, "copies": [] }),
        json!({ "bin": 0, "copies": [copy(1, 0.0)] }),
        json!({ "bin": 0, "copies": [copy(0, 1e300)] }),
        json!({ "bin": 0, "copies": [copy(0, 0.0), copy(0, 1.0)] }),
        json!("text"),
    ] {
        let edit = json!({ "action": "edit", "edition": 0, "loads": [load], "held": [], "merge": false });
        assert_eq!(rig.post("api/act", &edit.to_string()).0, 400, "{load}");
        assert_eq!(rig.post("api/judge", &json!([load]).to_string()).0, 400, "{load}");
    }
    assert_eq!(places(&rig.state()), [[0.0, 1.0, 2.0]]);
}
