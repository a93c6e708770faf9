//! `:compare`, `:prove` and `:verify`.

use super::Call;
use crate::answer::Answer;
use crate::calculus::Calculus;
use crate::error::{Code, Error, Result};
use crate::syntax::{Subject, parse_type};
use crate::teach::prove::Verdict;
use crate::teach::{compare, prove, verify};
use crate::types::Annotation;
use crate::words::listed;

pub fn compare(call: &mut Call<'_>) -> Result<Answer> {
    let subject = call.subject()?;
    let comparison = compare::compare(&subject, &call.scope())?;
    call.state().examined = Some(subject);
    Ok(Answer::Comparison(comparison))
}

pub fn prove(call: &mut Call<'_>) -> Result<Answer> {
    let calculus = call.calculus();
    if !calculus.is_sequent() {
        let help = "switch with `:calculus modes`; `:translate` then brings a proof into `vc` and `lambda`";
        return Err(Error::new(
            Code::Unavailable,
            format!("`:prove` works in the sequent calculi, and {calculus} is none of them"),
            help,
        ));
    }
    if call.argument.is_empty() {
        return Err(call.misused(call.argument.clone(), "`:prove` needs a formula"));
    }
    let written = parse_type(&call.argument, &call.scope())?;
    written.check(calculus)?;
    let formula = written.ty.map_modes(|mode| mode.or(calculus.mode_or_none(call.scope().default)));
    let verdict = prove::prove(&formula, calculus, call.budget)?;
    if let Verdict::Proof(proof) = &verdict {
        let subject = Subject { annotations: vec![Annotation::of_root(formula.clone())], ..proof.clone().into() };
        // The type checker has the last word.
        call.scope().solve(&subject)?;
        call.state().make_current(subject);
        call.state().remember(calculus, proof);
    }
    Ok(Answer::Decided(formula, verdict))
}

pub fn verify(call: &mut Call<'_>) -> Result<Answer> {
    let calculus: Calculus = call.calculus();
    let default = verify::default_size(calculus);
    let size = match call.argument.text() {
        "" => default,
        text => text.parse().ok().filter(|size| (1..=verify::LARGEST_SIZE).contains(size)).ok_or_else(|| {
            call.misused(call.argument.clone(), &format!("the size is a number from 1 to {}", verify::LARGEST_SIZE))
        })?,
    };
    if size > default && call.engine.watch.host().is_confined() {
        return Err(Error::new(
            Code::UnsafeBudget,
            format!("`--safe` allows `:verify` up to size {default}"),
            "leave the size out",
        ));
    }
    let report = verify::verify(calculus, size, &|stepper, expr| stepper.steps(expr), call.budget)?;
    let failed = listed(report.surprises(calculus).map(|tally| tally.claim.title()), "and");
    if failed.is_empty() {
        return Ok(Answer::Verified(report));
    }
    call.partial = Some(Answer::Verified(report));
    Err(Error::new(
        Code::Counterexample,
        format!("found a counterexample to {failed}"),
        "`:graph E` and `:type E` show what happens; please report it",
    ))
}
