//! The latest statements and their answers, for `:export session`.

use std::collections::VecDeque;

use super::Reply;
use super::reply::viewing;
use crate::answer::{Content, Format};
use crate::budget::Watch;
use crate::calculus::Calculus;
use crate::commands::Publisher;
use crate::print::Style;
use crate::render::{Exchange, Page, Screen, export};
use crate::source::Span;
use crate::state::Context;

const MOST_STATEMENTS: usize = 5_000;
const MOST_BYTES: usize = 32 << 20;
/// An answer of more nodes is kept as its text, which is elided.
const HEAVIEST_UNRENDERED: usize = 500_000;
const BYTES_PER_NODE: usize = 8;

#[derive(Debug)]
enum Kept {
    Page(Page),
    Unrendered(Reply),
}

#[derive(Debug)]
struct Entry {
    calculus: Calculus,
    typed: Span,
    answer: Kept,
    /// 0 until the entry is settled.
    bytes: usize,
}

#[derive(Debug, Default)]
pub struct Transcript {
    entries: VecDeque<Entry>,
    bytes: usize,
    dropped: usize,
}

impl Transcript {
    pub fn add(&mut self, calculus: Calculus, typed: Span, reply: Option<&Reply>) {
        self.settle();
        let answer = reply.map_or(Kept::Page(Page::default()), |reply| Kept::Unrendered(reply.clone()));
        self.entries.push_back(Entry { calculus, typed, answer, bytes: 0 });
    }

    /// Keeps the last answer in its smaller form, and drops the oldest that no longer fit.
    pub fn settle(&mut self) {
        let Some(last) = self.entries.back_mut().filter(|last| last.bytes == 0) else { return };
        if let Kept::Unrendered(reply) = &last.answer
            && (reply.rendered().is_some()
                || reply.outcome().weight + reply.outcome().context.definitions.held() > HEAVIEST_UNRENDERED)
        {
            last.answer = Kept::Page(reply.page(&Watch::default()).clone());
        }
        last.bytes = 1
            + last.typed.range.len()
            + match &last.answer {
                Kept::Page(page) => page.bytes(),
                Kept::Unrendered(reply) => reply.outcome().weight * BYTES_PER_NODE,
            };
        self.bytes += last.bytes;
        while self.entries.len() > MOST_STATEMENTS || self.bytes > MOST_BYTES {
            let Some(oldest) = self.entries.pop_front() else { break };
            self.bytes -= oldest.bytes;
            self.dropped += 1;
        }
    }

    fn exchanges_for(&self, content: &Content) -> Vec<Exchange> {
        if !matches!(content, Content::Session) {
            return Vec::new();
        }
        let exchange = |Entry { calculus, typed, answer, .. }: &Entry| {
            let answer = match answer {
                Kept::Page(page) => page.clone(),
                Kept::Unrendered(reply) => reply.page(&Watch::default()).clone(),
            };
            Exchange { calculus: *calculus, typed: typed.clone(), answer }
        };
        let mut exchanges: Vec<Exchange> = self.entries.iter().map(exchange).collect();
        if let Some(first) = exchanges.first_mut().filter(|_| self.dropped > 0) {
            first
                .answer
                .aside(&format!("The {} statements before this one were not kept.", self.dropped), Style::Quiet);
        }
        exchanges
    }
}

impl Publisher for Transcript {
    fn document(&self, content: &Content, format: Format, context: &Context) -> String {
        let exchanges = self.exchanges_for(content);
        viewing(context, Screen::default(), &Watch::default(), |view| {
            export::document(content, format, view, &exchanges)
        })
    }

    fn latex_fragment(&self, content: &Content, context: &Context) -> String {
        let exchanges = self.exchanges_for(content);
        viewing(context, Screen::default(), &Watch::default(), |view| {
            export::latex::fragment(content, view, &exchanges)
        })
    }
}
