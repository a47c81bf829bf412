//! Changes by hand, their history, and saving.

use serde_json::json;

use crate::rig::{Rig, parsed, places, plan};

#[test]
fn an_illegal_plan_is_kept_and_shown_but_never_saved() {
    let rig = Rig::with_one_van();
    let state = rig.edit(|edit| edit["loads"][0]["copies"][2]["x"] = json!(1.5));
    let fault = &state["loads"][0]["verdict"]["faults"][0];
    assert!(state["legal"] == false && fault["message"].as_str().unwrap().ends_with("overlap"));
    assert_eq!(fault["copies"], json!([2, 3]));

    let (status, answer) = rig.post("api/act", r#"{"action":"save"}"#);
    assert!(status == 409 && answer.contains("overlap") && rig.saves.try_recv().is_err());
    assert!(rig.editor.has_unsaved_changes());
}

#[test]
fn the_loading_order_mends_itself_and_copies_keep_their_ids() {
    let state = Rig::with_one_van().edit(|edit| edit["loads"][0]["copies"][0]["x"] = json!(4.0));
    assert_eq!(places(&state), [[1.0, 2.0, 4.0]]);
    assert!(state["legal"] == true && state["loads"][0]["copies"][2]["id"] == 1);
}

#[test]
fn a_load_is_judged_without_changing_the_plan() {
    let rig = Rig::with_one_van();
    let mut loads = rig.state()["loads"].take();
    loads[0]["copies"][2]["x"] = json!(5.0);
    let verdicts = parsed(rig.post("api/judge", &loads.to_string()));
    assert!(verdicts[0]["loadingLength"] == 6.0 && verdicts[0]["cg"] == json!([2.5, 0.5]));
    assert_eq!(places(&rig.state()), [[0.0, 1.0, 2.0]]);
}

#[test]
fn undo_and_redo_follow_the_changes_and_know_what_is_saved() {
    let rig = Rig::with_one_van();
    assert_eq!(rig.act("save")["saved"], true);
    rig.edit(|edit| edit["loads"][0]["copies"][2]["x"] = json!(3.0));
    let merged = rig.edit(|edit| (edit["loads"][0]["copies"][2]["x"], edit["merge"]) = (json!(4.0), json!(true)));
    assert_eq!(merged["saved"], false);

    let undone = rig.act("undo");
    assert_eq!(places(&undone), [[0.0, 1.0, 2.0]]);
    assert!(undone["saved"] == true && undone["canUndo"] == false && !rig.editor.has_unsaved_changes());
    assert_eq!(places(&rig.act("redo")), [[0.0, 1.0, 4.0]]);
}

#[test]
fn the_tray_is_saved_as_unplaced_and_an_empty_bin_not_at_all() {
    let rig = Rig::new(evenkeel_editor::Opening::Plan(plan(&[&[0.0], &[0.0, 1.0]])));
    rig.edit(|edit| edit["loads"][0]["copies"] = json!([]));
    rig.act("save");
    let saved = rig.saves.recv().unwrap().plan;
    assert_eq!(saved.loads, plan(&[&[0.0, 1.0]]).loads);
    assert_eq!((saved.unplaced[0].quantity, saved.unplaced[0].reason.as_str()), (1, "left out by hand"));
}

#[test]
fn a_second_window_cannot_overwrite_a_change_that_it_has_not_seen() {
    let rig = Rig::with_one_van();
    let mut stale = rig.state();
    (stale["action"], stale["merge"]) = (json!("edit"), json!(false));
    rig.edit(|edit| edit["loads"][0]["copies"][2]["x"] = json!(3.0));
    assert_eq!(rig.post("api/act", &stale.to_string()).0, 409);
    assert_eq!(places(&rig.state()), [[0.0, 1.0, 3.0]]);
}
