//! What each address under the secret does.

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::http::Response;
use crate::session::Session;
use crate::verdict::Judged;
use crate::wire::{self, Action, SentLoad};
use crate::{assets, search};

/// The loading sheet has its styles and its script within it, and gets no way to the editor or anywhere else.
const REPORT_POLICY: &str = "sandbox allow-scripts allow-modals; default-src 'none'; style-src 'unsafe-inline'; \
                             script-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

type Answer = Result<Response, Response>;

pub(crate) fn respond(session: &Arc<Session>, method: &str, target: &str, body: &[u8]) -> Response {
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let answer = match (method, path) {
        ("GET", "api/job") => json(&wire::job(session.job, &session.folder)),
        ("GET", "api/state") => json(&session.view(query.strip_prefix("after=").and_then(|after| after.parse().ok()))),
        ("POST", "api/judge") => judge(session, body),
        ("POST", "api/act") => act(session, body),
        ("GET", "out/report.html") => report(session),
        ("GET", name) => asset(if name.is_empty() { "index.html" } else { name }),
        _ => Err(Response::refusal(405, "The editor has no such request.")),
    };
    answer.unwrap_or_else(|refusal| refusal)
}

fn json(value: &impl Serialize) -> Answer {
    let text = serde_json::to_vec(value).map_err(|error| Response::refusal(500, error.to_string()))?;
    Ok(Response::ok("application/json", text))
}

fn parse<Sent: DeserializeOwned>(body: &[u8]) -> Result<Sent, Response> {
    serde_json::from_slice(body).map_err(|error| senseless(&error.to_string()))
}

fn senseless(problem: &str) -> Response {
    Response::refusal(400, format!("The request makes no sense: {problem}."))
}

fn asset(name: &str) -> Answer {
    let (media_type, text) = assets::find(name).ok_or_else(|| Response::refusal(404, "There is no such page."))?;
    Ok(Response::ok(media_type, text.as_bytes()))
}

fn report(session: &Session) -> Answer {
    let is_plain_file = |path: &std::path::PathBuf| path.symlink_metadata().is_ok_and(|found| found.is_file());
    let text = session.report().filter(is_plain_file).and_then(|path| std::fs::read(path).ok());
    let text = text.ok_or_else(|| Response::refusal(404, "There is no loading sheet until the plan is saved."))?;
    Ok(Response { policy: REPORT_POLICY, ..Response::ok("text/html; charset=utf-8", text) })
}

fn judge(session: &Session, body: &[u8]) -> Answer {
    let loads: Vec<SentLoad> = parse(body)?;
    wire::check(session.job, &loads, &[]).map_err(senseless)?;
    json(&loads.into_iter().map(|load| Judged::reordered(&session.limits, load).verdict).collect::<Vec<_>>())
}

fn act(session: &Arc<Session>, body: &[u8]) -> Answer {
    let conflict = |message: String| Response::refusal(409, message);
    match parse(body)? {
        Action::Edit { edition, loads, held, merge } => {
            wire::check(session.job, &loads, &held).map_err(senseless)?;
            session.edit(edition, loads, held, merge).map_err(conflict)?;
        }
        Action::Undo => session.undo(),
        Action::Redo => session.redo(),
        Action::Replan => search::start(session, None),
        Action::Stop => session.stop(),
        Action::Save => session.save().map_err(conflict)?,
    }
    json(&session.view(None))
}
