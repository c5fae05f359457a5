//! The progress bar, which is shown only on a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tsp_solve::Progress;

const REDRAW: Duration = Duration::from_millis(100);

#[derive(Debug)]
pub struct Bar {
    bar: ProgressBar,
    drawn: Option<Instant>,
}

impl Bar {
    /// A bar that fills towards the time limit, or a spinner if there is none.
    pub fn new(time_limit: Option<f64>, is_wanted: bool) -> Self {
        let (bar, template) = match time_limit {
            _ if !is_wanted => (ProgressBar::hidden(), ""),
            Some(seconds) => {
                (ProgressBar::new((seconds * 1e3) as u64), "{elapsed:>4} [{bar:30}] {msg}")
            }
            None => (ProgressBar::new_spinner(), "{elapsed:>4} {spinner} {msg}"),
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = bar.with_style(style.progress_chars("=> ")).with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(REDRAW);
        }
        Self { bar, drawn: None }
    }

    pub fn is_shown(&self) -> bool {
        !self.bar.is_hidden()
    }

    pub fn show(&mut self, progress: &Progress<'_>) {
        if self.bar.is_hidden() || self.drawn.is_some_and(|drawn| drawn.elapsed() < REDRAW) {
            return;
        }
        self.drawn = Some(Instant::now());
        self.bar.set_position(progress.elapsed().as_millis() as u64);
        self.bar.set_message(message(
            progress.best_length(),
            progress.lower_bound(),
            progress.generations(),
        ));
    }
}

fn message(best: f64, bound: Option<f64>, generations: u64) -> String {
    let places = if best.fract() == 0.0 { 0 } else { 3 };
    let rest = match bound {
        Some(bound) if bound > 0.0 => {
            format!("bound {bound:.places$}, gap {:.3}%", 100.0 * (best / bound - 1.0).max(0.0))
        }
        Some(bound) => format!("bound {bound:.places$}"),
        None => format!("generation {generations}"),
    };
    format!("best {best:.places$}, {rest}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_and_its_gap_take_the_place_of_the_generation() {
        assert_eq!(message(2002.0, None, 7), "best 2002, generation 7");
        assert_eq!(message(2002.0, Some(2000.0), 7), "best 2002, bound 2000, gap 0.100%");
        assert_eq!(message(-1.5, Some(-2.0), 7), "best -1.500, bound -2.000");
    }
}
