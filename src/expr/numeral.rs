//! Church numerals, which are described in a few words however large they are.

use super::{Kind, Mode, Node, Symbol, Term};

/// How `s u` is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Application {
    Direct,
    /// `μa.⟨s | u :: a⟩`
    Sequent,
}

/// `λs.λz.s (… (s z))`, with one mode throughout.
#[derive(Clone, Copy, Debug)]
pub struct Numeral {
    pub value: usize,
    pub mode: Option<Mode>,
    pub application: Application,
    /// Those of s and z.
    pub names: [Symbol; 2],
}

impl Numeral {
    /// Saturates.
    pub fn size(self) -> usize {
        let per_unit = match self.application {
            Application::Direct => 2,
            Application::Sequent => 5,
        };
        self.value.saturating_mul(per_unit).saturating_add(3)
    }

    /// Appends its nodes, without their sizes.
    pub fn write(self, out: &mut Vec<Node>) {
        let var = |index| Node::var(index, self.mode);
        out.extend(self.names.map(|name| Node::named(Kind::Lam, self.mode, name)));
        match self.application {
            Application::Direct => {
                out.extend(std::iter::repeat_n([Node::plain(Kind::App, None), var(1)], self.value).flatten());
                out.push(var(0));
            }
            Application::Sequent => {
                let (mu, cut) = (Node::named(Kind::Mu, None, Symbol::A), Node::plain(Kind::Cut, None));
                for depth in 1..=self.value {
                    out.extend([mu, cut, var(depth + 1), Node::plain(Kind::Stack, self.mode)]);
                }
                out.push(var(self.value));
                out.extend(std::iter::repeat_n(Node::covar(0), self.value));
            }
        }
    }
}

impl Term<'_> {
    /// The value of a Church numeral whose every mode is `mode`.
    pub fn numeral_value(self, mode: Option<Mode>) -> Option<usize> {
        let inner = self.inside(Kind::Lam)?;
        let mut body = inner.inside(Kind::Lam).filter(|_| self.mode() == mode && inner.mode() == mode)?;
        let (mut value, mut z) = (0, 0);
        while !body.is_index(z) {
            let (s, argument) = match body.pair(Kind::App) {
                Some(application) => application,
                None => {
                    let (s, stack) = body.inside(Kind::Mu)?.pair(Kind::Cut)?;
                    z += 1;
                    (s, stack.pair(Kind::Stack).filter(|(_, a)| a.is_index(0) && stack.mode() == mode)?.0)
                }
            };
            if !s.is_index(z + 1) {
                return None;
            }
            (body, value) = (argument, value + 1);
        }
        Some(value)
    }
}
