//! Who may talk to the server: only the page at the address that was printed.

use std::io;
use std::net::SocketAddr;

use crate::http::{Head, Response};

pub(crate) struct Guard {
    host: String,
    origin: String,
    secret: String,
}

impl Guard {
    pub(crate) fn new(address: SocketAddr) -> io::Result<Self> {
        let mut random = [0_u8; 16];
        getrandom::fill(&mut random).map_err(|error| io::Error::other(error.to_string()))?;
        let secret = format!("{:032x}", u128::from_le_bytes(random));
        Ok(Self { host: address.to_string(), origin: format!("http://{address}"), secret })
    }

    pub(crate) fn address(&self) -> String {
        format!("{}/{}/", self.origin, self.secret)
    }

    /// The request's target after the secret.
    ///
    /// The Host shuts out a name that was made to point here, and the Origin another site's page. Browsers leave the
    /// Origin out only of requests that change nothing.
    pub(crate) fn admit<'head>(&self, head: &'head Head) -> Result<&'head str, Response> {
        let origins = head.values("origin");
        let is_own_origin = origins == [&self.origin] || (origins.is_empty() && head.method == "GET");
        let path = head.target.strip_prefix('/').unwrap_or("");
        let (given, rest) = path.split_once('/').map_or((path, None), |(given, rest)| (given, Some(rest)));
        if head.values("host") != [&self.host] || !is_own_origin || !self.is_secret(given) {
            return Err(Response::refusal(403, "Open the whole address that `evenkeel edit` printed."));
        }
        rest.ok_or_else(|| Response { location: Some(self.address()), ..Response::refusal(308, "") })
    }

    /// Takes as long wherever the first wrong character is.
    fn is_secret(&self, given: &str) -> bool {
        let differences = given.bytes().zip(self.secret.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        given.len() == self.secret.len() && std::hint::black_box(differences) == 0
    }
}
