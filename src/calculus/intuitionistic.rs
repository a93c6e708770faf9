//! The rules of the intuitionistic subsystem of VCμ_M (Figure 6).

use super::monadic::{binding, disagreement, sequencing, sigma};
use super::{Calculus, Match, Rule, RuleFn};
use crate::expr::Kind::{App, Bind, Lam, Ret};
use crate::expr::Term;

pub const RULES: &[RuleFn] = &[beta, sigma, pi_let, eta_let];

/// (λv.P) V → let(ret V, v.P)     (λq.P) Q → {Q/q}P
fn beta(_: Calculus, term: Term<'_>) -> Option<Match<'_>> {
    let (function, u) = term.pair(App)?;
    let body = function.inside(Lam)?;
    Match::found(Rule::Beta(function.mode()), disagreement(function, u), move |out| {
        binding(out, function).copy(u).copy(body)
    })
}

/// let(let(P, v.Q), w.Q′) → let(P, v.(Q; w.Q′))     let({P/p}Q, w.Q′) → {P/p}(Q; w.Q′)
///
/// `Q; w.Q′` goes to the end R of Q's chain of lets and substitutions, and puts let(R, w.Q′) there.
fn pi_let(_: Calculus, outer: Term<'_>) -> Option<Match<'_>> {
    let (chain, continuation) = sequencing(outer).filter(|(chain, _)| chain.kind() == Bind)?;
    Match::found(Rule::PiLet, None, move |out| {
        let (mut rest, mut passed) = (chain, 0);
        while let Some((bound, body)) = rest.pair(Bind) {
            out.push(rest.node()).copy(bound);
            (rest, passed) = (body, passed + 1);
        }
        out.push(outer.node()).copy(rest).shifted_beyond(continuation, 1, passed)
    })
}

/// let(P, v.ret v) → P
fn eta_let(_: Calculus, bind: Term<'_>) -> Option<Match<'_>> {
    let (computation, body) = sequencing(bind)?;
    body.inside(Ret).filter(|v| v.is_index(0))?;
    Match::found(Rule::EtaLet, None, move |out| out.copy(computation))
}
