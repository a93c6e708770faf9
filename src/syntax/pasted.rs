//! The lines of a trace as mutilde prints it, so that one can be pasted after `:check`.

const RULE_STARTS: [&str; 11] = ["β", "σ", "π", "η", "δ", "beta", "sigma", "pi", "eta", "delta", "case"];
const REMARK_STARTS: [&str; 5] = ["critical pair:", "A normal form", "A head normal form", "A value, after", "prints "];

/// For a line such as `3 βᵥ → …`: the rule, and the length from the number to the arrow's end.
pub fn trace_step(line: &str) -> Option<(&str, usize)> {
    let line = line.trim_start();
    let (rule, rest) = line.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start().split_once(' ')?;
    let after = ["→", "->"].iter().find_map(|arrow| rest.trim_start().strip_prefix(arrow))?;
    RULE_STARTS.iter().any(|start| rule.starts_with(start)).then_some((rule, line.len() - after.len()))
}

/// Whether the line underlines a redex, or is a sentence about the trace.
pub fn is_trace_remark(line: &str) -> bool {
    let line = line.trim();
    REMARK_STARTS.iter().any(|start| line.starts_with(start))
        || (!line.is_empty() && line.chars().all(|c| "─^".contains(c)))
}

/// Whether the line can only be the rest of a chain.
pub fn continues_a_chain(line: &str) -> bool {
    line.starts_with(['=', '→']) || line.starts_with("->") || trace_step(line).is_some() || is_trace_remark(line)
}
