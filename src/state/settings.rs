//! What `:set` changes.

use crate::budget::{Limit, Limits};
use crate::calculus::Calculus;
use crate::expr::Mode;
use crate::reduce::Strategy;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    On,
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub calculus: Calculus,
    pub mode: Mode,
    pub strategy: Strategy,
    pub unicode: Switch,
    pub sugar: Switch,
    pub prelude: Switch,
    /// The number of nodes past which text is elided.
    pub display: Option<u64>,
    pub limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            calculus: Calculus::default(),
            mode: Mode::Name,
            strategy: Strategy::default(),
            unicode: Switch::On,
            sugar: Switch::On,
            prelude: Switch::On,
            display: Some(2_000),
            limits: Limits::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Mode,
    Strategy,
    Unicode,
    Sugar,
    Prelude,
    Display,
    Limit(Limit),
}

impl Setting {
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Mode, Self::Strategy, Self::Unicode, Self::Sugar, Self::Prelude, Self::Display]
            .into_iter()
            .chain(Limit::ALL.map(Self::Limit))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Mode => "mode",
            Self::Strategy => "strategy",
            Self::Unicode => "unicode",
            Self::Sugar => "sugar",
            Self::Prelude => "prelude",
            Self::Display => "display",
            Self::Limit(limit) => limit.name(),
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Mode => "the mode of what no mark, letter or position decides",
            Self::Strategy => "the redex that `:step` and `:trace` take",
            Self::Unicode => "print the paper's signs, or ASCII",
            Self::Sugar => "print applications, numerals and defined names",
            Self::Prelude => "whether the prelude's names are defined",
            Self::Display => "nodes of an expression that are shown before the rest is elided",
            Self::Limit(limit) => limit.meaning(),
        }
    }

    /// The words it takes. `N` stands for a number.
    pub fn values(self) -> Vec<&'static str> {
        match self {
            Self::Mode => vec!["v", "n"],
            Self::Strategy => Strategy::ALL.map(Strategy::name).to_vec(),
            Self::Unicode | Self::Sugar | Self::Prelude => vec!["on", "off"],
            Self::Display | Self::Limit(_) => vec!["N", "off"],
        }
    }
}

impl Settings {
    /// The value as `:set` takes it.
    pub fn get(&self, setting: Setting) -> String {
        let switch = |switch| if switch == Switch::On { "on" } else { "off" }.to_owned();
        let amount = |amount: Option<u64>| amount.map_or("off".to_owned(), |amount| amount.to_string());
        match setting {
            Setting::Mode => self.mode.letter().to_owned(),
            Setting::Strategy => self.strategy.name().to_owned(),
            Setting::Unicode => switch(self.unicode),
            Setting::Sugar => switch(self.sugar),
            Setting::Prelude => switch(self.prelude),
            Setting::Display => amount(self.display),
            Setting::Limit(limit) => amount(Some(self.limits.get(limit)).filter(|&value| value < limit.ceiling())),
        }
    }

    /// These settings with one changed, if `value` suits it.
    pub fn with(mut self, setting: Setting, value: &str) -> Option<Self> {
        let switch = [("on", Switch::On), ("off", Switch::Off)]
            .into_iter()
            .find(|(word, _)| *word == value)
            .map(|(_, switch)| switch);
        let digits = value.replace([',', '_'], "");
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let amount = if is_number { Some(digits.parse().ok()) } else { (value == "off").then_some(None) };
        match setting {
            Setting::Mode => {
                self.mode = Mode::BOTH.into_iter().find(|mode| [mode.letter(), mode.passing()].contains(&value))?
            }
            Setting::Strategy => self.strategy = Strategy::ALL.into_iter().find(|strategy| strategy.name() == value)?,
            Setting::Unicode => self.unicode = switch?,
            Setting::Sugar => self.sugar = switch?,
            Setting::Prelude => self.prelude = switch?,
            Setting::Display => self.display = amount?.map(|nodes: u64| nodes.max(1)),
            Setting::Limit(limit) => self.limits = self.limits.with(limit, amount?.unwrap_or(u64::MAX)),
        }
        Some(self)
    }
}
