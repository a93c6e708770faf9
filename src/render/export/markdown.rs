//! The session as Markdown.

use super::plain_exchange;
use crate::render::Exchange;

pub fn session(transcript: &[Exchange]) -> String {
    let body: String = transcript.iter().map(plain_exchange).map(|(typed, answer)| typed + &answer).collect();
    // Nothing in the session can close a fence that is longer than all its runs of backticks.
    let longest = body.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("# A mutilde session\n\n{fence}text\n{body}{fence}\n")
}
