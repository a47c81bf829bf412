//! What the page sees of a search.

use evenkeel_editor::{Goal, Opening};
use serde_json::{Value, json};

use crate::rig::{Cue, Rig, places, plan};

fn has_ended(state: &Value) -> bool {
    state["search"].is_null()
}

#[test]
fn plans_appear_as_they_are_found() {
    let rig = Rig::new(Opening::Search);
    rig.cues.send(Cue::Improve(plan(&[&[0.0], &[0.0, 1.0]]))).unwrap();
    assert!(!has_ended(&rig.state_when(|state| places(state).len() == 2)));
    rig.cues.send(Cue::Finish(plan(&[&[0.0, 1.0, 2.0]]))).unwrap();
    let state = rig.state_when(has_ended);
    assert!(places(&state) == [[0.0, 1.0, 2.0]] && state["canUndo"] == false);
}

#[test]
fn a_change_by_hand_is_not_overwritten_by_the_search_that_it_ends() {
    let rig = Rig::with_one_van();
    rig.act("replan");
    let edited = rig.edit(|edit| edit["loads"][0]["copies"][2]["x"] = json!(5.0));
    rig.cues.send(Cue::Finish(plan(&[&[1.0, 2.0, 3.0]]))).unwrap();
    let state = rig.state_when(|state| state["revision"] != edited["revision"]);
    assert!(has_ended(&edited) && places(&state) == [[0.0, 1.0, 5.0]]);
}

#[test]
fn pins_go_to_the_solver_and_come_back_in_the_bin_of_the_same_number() {
    let rig = Rig::new(Opening::Plan(plan(&[&[0.0], &[0.0, 4.0]])));
    rig.edit(|edit| edit["loads"][1]["copies"][1]["pinned"] = json!(true));
    rig.act("replan");
    assert!(matches!(rig.goals.recv().unwrap(), Goal::Around(pins) if pins == plan(&[&[4.0]])));
    rig.cues.send(Cue::Finish(plan(&[&[3.0, 4.0], &[4.0]]))).unwrap();

    let state = rig.state_when(has_ended);
    assert_eq!(places(&state), [vec![4.0], vec![3.0, 4.0]]);
    assert!(state["loads"][0]["copies"][0]["pinned"] == false && state["loads"][1]["copies"][1]["pinned"] == true);
    assert_eq!(places(&rig.act("undo")), [vec![0.0], vec![0.0, 4.0]]);
}

#[test]
fn a_search_that_fails_or_needs_more_bins_leaves_the_plan_and_says_why() {
    let dearer = || plan(&[&[0.0], &[0.0, 1.0]]);
    for (last, words) in [(Cue::Fail("the pins overlap"), "the pins overlap"), (Cue::Finish(dearer()), "yours stays")] {
        let rig = Rig::with_one_van();
        rig.act("replan");
        rig.cues.send(Cue::Improve(dearer())).unwrap();
        rig.state_when(|state| places(state).len() == 2);
        rig.cues.send(last).unwrap();
        let state = rig.state_when(has_ended);
        assert!(places(&state) == [[0.0, 1.0, 2.0]] && state["notice"]["text"].as_str().unwrap().contains(words));
    }
}
