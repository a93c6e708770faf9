//! The embeddings into `modes` (Section 3.4), and the forgetful map out of it: only the modes change.

use super::Image;
use crate::expr::{Expr, Mode};

pub fn image(expr: &Expr, mode: Option<Mode>) -> Image {
    Image { expr: expr.remoded(mode), positions: (0..expr.size() as u32).collect() }
}
