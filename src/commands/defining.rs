//! Statements without a command, and `:assume`.

use super::{Call, stepping};
use crate::answer::Answer;
use crate::error::Result;
use crate::expr::Mode;
use crate::state::Assumed;
use crate::syntax::tree::{Binder, Binding, Tree};
use crate::syntax::{Expectation, LAST_RESULT, Remark, Statement, parse_assumptions, parse_statement, refuse_mark};
use crate::types::Assumption;
use crate::words::listed;

pub fn statement(call: &mut Call<'_>) -> Result<Answer> {
    match parse_statement(call.statement, call.budget)? {
        (tree, Statement::Expression(root)) => {
            let subject =
                call.reading(|scope, remarks| scope.subject(&tree, root, &Expectation::default(), remarks))?;
            let answer = stepping::evaluate(call, &subject.expr)?;
            if ["help", "quit", "exit"].contains(&call.statement.text()) && subject.expr.size() == 1 {
                call.remarks = vec![Remark::Note("Commands start with a colon: `:help`, `:quit`.".to_owned())];
            }
            call.state().make_current(subject);
            Ok(answer)
        }
        (tree, Statement::Definitions(bindings)) => {
            // Each sees the ones before it, and all are made or none.
            let before = (bindings.len() > 1).then(|| call.state().clone());
            let outcome = bindings.iter().try_for_each(|binding| define(call, &tree, binding));
            if let (Err(_), Some(before)) = (&outcome, before) {
                *call.state() = before;
            }
            outcome.map(|()| Answer::Defined(bindings.iter().map(|binding| binding.binder.variable.name).collect()))
        }
    }
}

fn define(call: &mut Call<'_>, tree: &Tree, binding: &Binding) -> Result<()> {
    let (name, calculus) = (binding.binder.variable.name, call.calculus());
    let draft = call.reading(|scope, remarks| scope.draft_of_binding(tree, binding, remarks))?;
    if name.as_str() == LAST_RESULT {
        let result = call.scope().elaborate(&draft, &mut Vec::new())?;
        call.state().remember(calculus, &result.expr);
    } else {
        call.state().definitions.define(name, draft, tree.span.at(binding.range.clone()));
    }
    Ok(())
}

pub fn assume(call: &mut Call<'_>) -> Result<Answer> {
    if call.argument.is_empty() {
        return Err(call.misused(call.argument.clone(), "`:assume` needs a name and a type"));
    }
    let calculus = call.calculus();
    let mut assumptions = Vec::new();
    for Binder { variable, annotation } in parse_assumptions(&call.argument, call.budget)? {
        let (Some(written), name) = (annotation, call.argument.at(variable.range.clone())) else { continue };
        written.check(calculus)?;
        refuse_mark(&variable, calculus, &name)?;
        let mut mode = variable.mark;
        if calculus.separates_values() {
            if mode.or(Mode::of_letter(variable.name)).is_some_and(|mode| mode != written.mode()) {
                return Err(written.ill_moded(name, " variable"));
            }
            mode = Some(written.mode());
        }
        if call.scope().lookup(variable.name).is_some() {
            call.remarks.push(Remark::Note(format!(
                "`{0}` is a defined name. The assumption holds for the free name, written `?{0}`.",
                variable.name
            )));
        }
        let span = call.argument.at(variable.range.start..written.span.range.end);
        assumptions.push(Assumption { name: variable.name, kind: None, mode, ty: written.ty, span: Some(span) });
    }
    let names = listed(assumptions.iter().map(|assumption| format!("`{}`", assumption.name)), "and");
    let text = call.argument.clone();
    let state = call.state();
    state.assumed.push(Assumed { calculus, after: state.definitions.made(), text });
    let in_force = &mut state.assumptions[calculus.family() as usize];
    in_force.retain(|old| assumptions.iter().all(|new| new.name != old.name));
    in_force.extend(assumptions);
    Ok(Answer::Done(format!("Assumed a type for {names}.")))
}
