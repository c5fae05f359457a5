//! The ratio test, which chooses the variable that enters the basis.
//!
//! As the duals move, one reduced cost after another reaches zero. A variable with two bounds can
//! then flip to its other one, and the duals move on for as long as the objective still rises (the
//! *long step* of Fourer 1994). Of those that reach zero at about the same time, the largest pivot
//! is taken (Harris 1973).

/// A reduced cost may have the wrong sign by this much.
pub const DUAL_TOLERANCE: f64 = 1e-9;
/// A value may be outside its bounds by this much.
pub const PRIMAL_TOLERANCE: f64 = 1e-7;
/// A shorter step is taken, if there is one, to avoid a smaller pivot.
const MIN_SAFE_PIVOT: f64 = 1e-4;

/// A variable whose reduced cost moves towards zero.
#[derive(Debug, Clone, Copy)]
pub struct Breakpoint {
    pub variable: usize,
    /// How fast it moves, which is also the size of its pivot.
    pub rate: f64,
    /// The step at which it gets there.
    pub step: f64,
    /// The distance between the variable's bounds.
    pub range: f64,
}

#[derive(Debug, Clone, Copy)]
pub enum Choice {
    /// The variable `entering` enters the basis, and those of the first `flipped` breakpoints move
    /// to their other bounds.
    Enter { entering: Breakpoint, flipped: usize },
    /// The objective rises without end, at this slope.
    Unbounded { slope: f64 },
}

/// Chooses the entering variable, and reorders the `breakpoints`. `slope` is how far the leaving
/// variable is outside its bounds.
pub fn choose(breakpoints: &mut [Breakpoint], mut slope: f64) -> Choice {
    let mut passed = 0;
    let mut last_safe = None;
    while passed < breakpoints.len() {
        let group = next_group(&mut breakpoints[passed..]);
        let mut entering = group[0];
        for breakpoint in group {
            slope -= breakpoint.rate * breakpoint.range;
            if breakpoint.rate > entering.rate {
                entering = *breakpoint;
            }
        }
        let choice = Choice::Enter { entering, flipped: passed };
        if entering.rate >= MIN_SAFE_PIVOT {
            last_safe = Some(choice);
        }
        if slope <= PRIMAL_TOLERANCE {
            return last_safe.unwrap_or(choice);
        }
        passed += group.len();
    }
    Choice::Unbounded { slope }
}

/// Moves to the front the nearest breakpoint, and those that the tolerance cannot tell from it.
fn next_group(breakpoints: &mut [Breakpoint]) -> &[Breakpoint] {
    let mut max_step = f64::INFINITY;
    for breakpoint in breakpoints.iter() {
        if breakpoint.step < max_step {
            max_step = max_step.min(breakpoint.step + DUAL_TOLERANCE / breakpoint.rate);
        }
    }
    let mut size = 0;
    for index in 0..breakpoints.len() {
        if breakpoints[index].step <= max_step {
            breakpoints.swap(size, index);
            size += 1;
        }
    }
    // If the steps are NaN, none was selected. Taking one anyway ensures progress.
    &breakpoints[..size.max(1)]
}
