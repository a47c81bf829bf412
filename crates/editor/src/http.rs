//! As much of HTTP/1.1 as a browser on the same machine needs, with a bound on every size and every wait.
//!
//! `tiny_http` bounds neither a request's head nor what it allocates for a declared body, and the servers that do
//! need an asynchronous runtime.

use std::borrow::Cow;
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

/// Browsers send the cookies of every other program on 127.0.0.1, so this is generous.
const LARGEST_HEAD: usize = 32 * 1024;
const MOST_HEADERS: usize = 64;
const PATIENCE: Duration = Duration::from_secs(10);
const LINGER: Duration = Duration::from_secs(1);

/// Nothing but the page's own files may run or load in it, and no other page may frame it.
const PAGE_POLICY: &str = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(crate) struct Head {
    pub method: String,
    pub target: String,
    headers: Vec<(String, String)>,
}

impl Head {
    pub(crate) fn values(&self, name: &str) -> Vec<&str> {
        let named = self.headers.iter().filter(|(known, _)| known.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value.as_str()).collect()
    }
}

pub(crate) struct Response {
    pub status: u16,
    pub media_type: &'static str,
    pub policy: &'static str,
    pub location: Option<String>,
    pub body: Cow<'static, [u8]>,
}

impl Response {
    pub(crate) fn ok(media_type: &'static str, body: impl Into<Cow<'static, [u8]>>) -> Self {
        Self { status: 200, media_type, policy: PAGE_POLICY, location: None, body: body.into() }
    }

    pub(crate) fn refusal(status: u16, message: impl Into<String>) -> Self {
        Self { status, ..Self::ok("text/plain; charset=utf-8", message.into().into_bytes()) }
    }
}

pub(crate) struct Connection {
    stream: TcpStream,
    unread: Vec<u8>,
}

impl Connection {
    pub(crate) fn new(stream: TcpStream) -> io::Result<Self> {
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(PATIENCE))?;
        Ok(Self { stream, unread: Vec::new() })
    }

    /// Whether more came before the deadline.
    fn read_more(&mut self, deadline: Instant) -> bool {
        let mut chunk = [0; 16 * 1024];
        loop {
            let left = deadline.saturating_duration_since(Instant::now());
            match self.stream.set_read_timeout(Some(left)).and_then(|()| self.stream.read(&mut chunk)) {
                Ok(count @ 1..) => break self.unread.extend_from_slice(&chunk[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => return false,
            }
        }
        true
    }

    /// The next request's head, or `None` once the other side has gone or fallen silent.
    pub(crate) fn head(&mut self) -> Result<Option<Head>, Response> {
        let (deadline, too_large) = (Instant::now() + PATIENCE, || Response::refusal(431, "The request is too large."));
        loop {
            let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
            let mut request = httparse::Request::new(&mut headers);
            match request.parse(&self.unread[..self.unread.len().min(LARGEST_HEAD)]) {
                Ok(httparse::Status::Complete(length)) => {
                    let pair = |at: &httparse::Header| (at.name.into(), String::from_utf8_lossy(at.value).into());
                    let [method, target] = [request.method, request.path].map(|part| part.unwrap_or("").to_owned());
                    let head = Head { method, target, headers: request.headers.iter().map(pair).collect() };
                    self.unread.drain(..length);
                    return Ok(Some(head));
                }
                Ok(httparse::Status::Partial) if self.unread.len() < LARGEST_HEAD => {}
                Ok(httparse::Status::Partial) | Err(httparse::Error::TooManyHeaders) => return Err(too_large()),
                Err(_) => return Err(Response::refusal(400, "This is not an HTTP request.")),
            }
            if !self.read_more(deadline) {
                return Ok(None);
            }
        }
    }

    /// The body, which is refused unread if it is to be longer than `largest`.
    pub(crate) fn body(&mut self, head: &Head, largest: usize) -> Result<Vec<u8>, Response> {
        if !head.values("transfer-encoding").is_empty() {
            return Err(Response::refusal(411, "The request must state its length."));
        }
        let length = match head.values("content-length")[..] {
            [] => 0,
            [digits] if !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit()) => {
                digits.parse().unwrap_or(usize::MAX)
            }
            _ => return Err(Response::refusal(400, "The request's length makes no sense.")),
        };
        if length > largest {
            return Err(Response::refusal(413, "The request is larger than any plan of this job."));
        }
        let deadline = Instant::now() + PATIENCE;
        while self.unread.len() < length {
            if !self.read_more(deadline) {
                return Err(Response::refusal(408, "The request was not finished."));
            }
        }
        Ok(self.unread.drain(..length).collect())
    }

    pub(crate) fn send(&mut self, response: &Response, is_last: bool) -> io::Result<()> {
        let Response { status, media_type, policy, location, body } = response;
        let location = location.as_ref().map(|to| format!("Location: {to}\r\n")).unwrap_or_default();
        let (length, connection) = (body.len(), if is_last { "close" } else { "keep-alive" });
        let head = format!(
            "HTTP/1.1 {status} \r\nContent-Type: {media_type}\r\nContent-Length: {length}\r\n{location}\
             Connection: {connection}\r\nContent-Security-Policy: {policy}\r\nCache-Control: no-store\r\n\
             Referrer-Policy: same-origin\r\nX-Content-Type-Options: nosniff\r\n\
             Cross-Origin-Resource-Policy: same-origin\r\n\r\n"
        );
        self.stream.write_all(&[head.as_bytes(), body].concat())
    }

    /// Closing on unread input would reset the connection, and the other side might never see the last response.
    pub(crate) fn close(mut self) {
        let deadline = Instant::now() + LINGER;
        if self.stream.shutdown(Shutdown::Write).is_ok() {
            while self.read_more(deadline) {
                self.unread.clear();
            }
        }
    }
}
