//! A session as a script that restores it.
//!
//! Definitions are written as they were typed, in their order and in their calculus, so each
//! finds the meanings it had. One that was redefined stays if a later one still uses it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::calculus::Calculus;
use crate::error::Result;
use crate::expr::{Expr, Mode};
use crate::print::{Notation, Printer, Sugar};
use crate::reduce::Stepper;
use crate::state::settings::{Setting, Settings, Switch};
use crate::state::{Current, State};
use crate::syntax::{Definition, LAST_RESULT, Scope, Subject};

const HEADER: &str = "-- A mutilde session, format 1. Restore it with: mutilde -i FILE";
/// A larger last result is not saved: it can be computed again.
const LARGEST_LAST_RESULT: usize = 100_000;

struct Script<'a> {
    state: &'a State,
    budget: &'a Budget,
    lines: Vec<String>,
    calculus: Option<Calculus>,
    mode: Mode,
    with_prelude: bool,
}

pub fn of(state: &State, budget: &Budget) -> Result<String> {
    let mut script =
        Script { state, budget, lines: vec![HEADER.to_owned()], calculus: None, mode: Mode::Name, with_prelude: true };
    let (settings, defaults) = (state.settings, Settings::default());
    // What the rest needs comes first. A low limit comes last, or it could stop the rest.
    let is_needed_first = |setting: &Setting| match *setting {
        Setting::Limit(limit) => settings.limits.get(limit) > limit.default_value(),
        _ => true,
    };
    let changed = Setting::all().filter(|&setting| {
        !matches!(setting, Setting::Mode | Setting::Prelude) && settings.get(setting) != defaults.get(setting)
    });
    let (first, last): (Vec<_>, Vec<_>) = changed.partition(is_needed_first);
    script.set(&first);
    script.definitions();
    script.enter(settings.calculus, settings.mode, settings.prelude == Switch::On);
    if let Some(current) = state.current() {
        script.current(current)?;
    }
    let last_result =
        state.scope(settings.calculus, budget).last_result.filter(|(_, expr)| expr.size() <= LARGEST_LAST_RESULT);
    if let Some((from, expr)) = last_result {
        script.last_result(settings.calculus, &settings.calculus.adopt(expr, *from, settings.mode));
    }
    script.set(&last);
    let text = script.lines.join("\n") + "\n";
    // What a new session could not read is not written.
    Budget::default().check(Limit::Input, text.len()).map_err(|stop| {
        crate::error::Error::from(stop)
            .prefixed("the saved session")
            .with_help("choose a smaller current expression, with `:work E`, and save again")
    })?;
    Ok(text)
}

impl Script<'_> {
    fn set(&mut self, settings: &[Setting]) {
        self.lines.extend(
            settings.iter().map(|&setting| format!(":set {} {}", setting.name(), self.state.settings.get(setting))),
        );
    }

    /// Changes the settings that give a text its meaning.
    fn enter(&mut self, calculus: Calculus, mode: Mode, with_prelude: bool) {
        if self.calculus.replace(calculus) != Some(calculus) {
            self.lines.extend([String::new(), format!(":calculus {calculus}")]);
        }
        if std::mem::replace(&mut self.mode, mode) != mode {
            self.lines.push(format!(":set mode {}", mode.letter()));
        }
        if std::mem::replace(&mut self.with_prelude, with_prelude) != with_prelude {
            self.lines.push(format!(":set prelude {}", if with_prelude { "on" } else { "off" }));
        }
    }

    fn printer(&self, calculus: Calculus, sugar: Sugar) -> Printer<'_> {
        let scope = Scope { with_prelude: self.with_prelude, ..self.state.scope(calculus, self.budget) };
        Printer::new(scope, Notation::Ascii, sugar, usize::MAX)
    }

    /// An expression that reads back whatever is defined by then.
    fn print(&self, calculus: Calculus, expr: &Expr, sugar: Sugar) -> String {
        let bar = if expr.root().kind().is_covariable() { "| " } else { "" };
        format!("{bar}{}", self.printer(calculus, sugar).expr(expr).string)
    }

    fn last_result(&mut self, calculus: Calculus, expr: &Expr) {
        let is_numeral =
            crate::print::numeral_value(expr.root(), calculus.mode_or_none(self.mode)).filter(|_| expr.size() > 8);
        let text =
            is_numeral.map_or_else(|| self.print(calculus, expr, Sugar::Applications), |value| value.to_string());
        self.lines.push(format!("let {LAST_RESULT} = {text}"));
    }

    fn definitions(&mut self) {
        let mut needed: BTreeMap<usize, &Arc<Definition>> = BTreeMap::new();
        let mut pending: Vec<&Arc<Definition>> = self.state.definitions.iter().collect();
        while let Some(definition) = pending.pop() {
            if !definition.is_from_prelude() && needed.insert(definition.serial, definition).is_none() {
                pending.extend(definition.draft.uses());
            }
        }
        let mut assumed = self.state.assumed.iter().peekable();
        for definition in needed.into_values().map(Some).chain([None]) {
            while let Some(assumed) =
                assumed.next_if(|assumed| definition.is_none_or(|next| assumed.after < next.serial))
            {
                self.enter(assumed.calculus, self.mode, self.with_prelude);
                self.lines.push(format!(":assume {}", assumed.text.text()));
            }
            let Some(Definition { draft, span, .. }) = definition.map(Arc::as_ref) else { break };
            self.enter(draft.calculus, draft.default, draft.with_prelude);
            if let Some(expr) = draft.last_result() {
                self.last_result(draft.calculus, expr);
            }
            self.lines.push(format!("let {}", span.text()));
        }
    }

    /// The user's own text, if it still means the same.
    fn start(&self, calculus: Calculus, start: &Subject) -> String {
        let scope = self.state.scope(calculus, self.budget);
        let written = start.draft.as_ref().filter(|draft| draft.last_result().is_none()).map(|draft| &draft.span);
        if let Some(span) =
            written.filter(|span| scope.read(span, &mut Vec::new()).is_ok_and(|again| again.expr == start.expr))
        {
            return span.text().to_owned();
        }
        let text = self.print(calculus, &start.expr, Sugar::All);
        match start.annotations.iter().find(|annotation| annotation.span.is_none()) {
            Some(proved) => format!("({text} : {})", self.printer(calculus, Sugar::All).ty(&proved.ty).string),
            None => text,
        }
    }

    fn current(&mut self, current: &Current) -> Result<()> {
        let calculus = self.state.settings.calculus;
        self.lines.extend([String::new(), format!(":work {}", self.start(calculus, &current.start))]);
        for (expr, step) in current.path.links() {
            let redexes = Stepper { calculus, budget: self.budget }.redexes(expr)?;
            let number = 1 + redexes.iter().take_while(|redex| **redex != step.redex).count();
            self.lines.push(format!(":step {number}  -- {}", step.redex.rule.name()));
        }
        self.lines.extend(std::iter::repeat_n(":undo".to_owned(), current.path.steps.len() - current.position()));
        Ok(())
    }
}
