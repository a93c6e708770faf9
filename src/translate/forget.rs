//! The forgetful map from VCμ_M into restricted λμ_M (Section 2.4).

use super::Writer;
use crate::expr::{Kind, Mode, Term};

/// |let(P, v.c)| = bind(|P|, v.|c|)     |{P/p}c| = bind(ret |P|, p.|c|)
pub fn write(writer: &mut Writer<'_>, root: Term<'_>) {
    for term in root.parts() {
        writer.here(term);
        writer.out.push(term.node().with_mode(None));
        if term.kind() == Kind::Bind && term.mode() == Some(Mode::Name) {
            writer.out.open(Kind::Ret, None);
        }
    }
}
