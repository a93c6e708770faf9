//! Named expressions, and all else that gives a statement's names their meaning.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::tree::{Binding, Tree};
use super::{Draft, Remark, prelude};
use crate::budget::Budget;
use crate::calculus::{Calculus, Family};
use crate::error::Result;
use crate::expr::{Expr, Mode, Symbol};
use crate::source::{Origin, Span};
use crate::types::Assumption;

/// The name of the last result.
pub const LAST_RESULT: &str = "it";

#[derive(Debug)]
pub struct Definition {
    pub name: Symbol,
    pub draft: Arc<Draft>,
    /// `name = EXPR`, as it was written.
    pub span: Span,
    /// Rises with each definition.
    pub serial: usize,
}

impl Definition {
    pub fn is_from_prelude(&self) -> bool {
        matches!(self.span.source.origin, Origin::Embedded(_))
    }
}

/// The definitions in force. Each family of calculi has its own.
#[derive(Clone, Debug, Default)]
pub struct Definitions {
    by_name: FxHashMap<(Family, Symbol), Arc<Definition>>,
    made: usize,
}

impl Definitions {
    pub fn get(&self, family: Family, name: Symbol) -> Option<&Arc<Definition>> {
        self.by_name.get(&(family, name))
    }

    pub fn define(&mut self, name: Symbol, draft: Arc<Draft>, span: Span) -> Arc<Definition> {
        self.made += 1;
        let definition = Arc::new(Definition { name, draft, span, serial: self.made });
        self.by_name.insert((definition.draft.calculus.family(), name), definition.clone());
        definition
    }

    /// The serial of the latest definition.
    pub fn made(&self) -> usize {
        self.made
    }

    pub fn forget_from(&mut self, origin: &Origin) {
        self.by_name.retain(|_, definition| definition.span.source.origin != *origin);
    }

    /// In no order.
    pub fn iter(&self) -> impl Iterator<Item = &Arc<Definition>> {
        self.by_name.values()
    }
}

/// The setting in which a statement is read.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub calculus: Calculus,
    pub default: Mode,
    pub definitions: &'a Definitions,
    pub with_prelude: bool,
    /// Those of this family of calculi.
    pub assumptions: &'a [Assumption],
    /// The last result in this family of calculi, and the calculus it came from.
    pub last_result: Option<&'a (Calculus, Expr)>,
    pub budget: &'a Budget,
}

impl<'a> Scope<'a> {
    fn prelude(&self) -> Option<&'static Definitions> {
        self.with_prelude.then(|| prelude::of(self.calculus.family()))
    }

    pub fn lookup(&self, name: Symbol) -> Option<&'a Arc<Definition>> {
        let family = self.calculus.family();
        self.definitions.get(family, name).or_else(|| self.prelude()?.get(family, name))
    }

    /// The mode that an assumption gives to a free variable, and where it does.
    pub fn assumed_mode(&self, name: Symbol) -> Option<(Mode, &'a Span)> {
        let assumption = self.assumptions.iter().rfind(|assumption| assumption.name == name)?;
        assumption.mode.zip(assumption.span.as_ref()).filter(|_| self.calculus.has_modes())
    }

    /// The definitions that can be named here: the prelude's and then the user's, each in no order.
    pub fn visible(&self) -> impl Iterator<Item = &'a Arc<Definition>> + use<'a> {
        let (family, definitions) = (self.calculus.family(), self.definitions);
        let own = definitions.iter().filter(move |definition| definition.draft.calculus.family() == family);
        let inherited = self.prelude().into_iter().flat_map(Definitions::iter);
        inherited.filter(move |definition| definitions.get(family, definition.name).is_none()).chain(own)
    }

    /// Resolves and checks the right-hand side of a definition.
    pub fn draft_of_binding(&self, tree: &Tree, binding: &Binding, remarks: &mut Vec<Remark>) -> Result<Arc<Draft>> {
        let draft = super::resolve::resolve_binding(self, tree, binding, remarks)?;
        self.check_definition(&draft, remarks)?;
        Ok(draft)
    }
}
