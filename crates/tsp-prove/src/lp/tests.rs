use tsp_core::Interrupt;

use super::*;

const COLUMNS: usize = 40;

/// Lehmer's generator, which is simple to repeat for another solver.
struct Draws(u64);

impl Draws {
    fn below(&mut self, bound: u64) -> f64 {
        self.0 = self.0 * 48_271 % 2_147_483_647;
        (self.0 % bound) as f64
    }

    /// A row that is tight, or nearly so, where every value is a half.
    fn row(&mut self, lp: &mut Lp, is_equation: bool) {
        let entry = |column| (column, if self.below(4) == 0.0 { self.below(7) - 3.0 } else { 0.0 });
        let entries: Vec<Entry> = (0..COLUMNS as u32).map(entry).filter(|it| it.1 != 0.0).collect();
        let at_half = entries.iter().map(|entry| entry.1 / 2.0).sum();
        if is_equation {
            lp.add_equation(entries, at_half);
        } else {
            lp.add_inequality(entries, at_half - self.below(2));
        }
    }
}

fn solve(lp: &mut Lp) -> Solution {
    lp.solve(Limits {
        cutoff: 1e6,
        stops_at_cutoff: true,
        iterations: 10_000,
        interrupt: &Interrupt::new(),
    })
}

/// What the duals prove, by weak duality.
fn dual_bound(lp: &Lp, duals: &[f64]) -> f64 {
    let mut costs: Vec<f64> = lp.columns.iter().map(|column| column.cost).collect();
    let mut bound = 0.0;
    for (row, &dual) in lp.rows.iter().zip(duals) {
        let dual = if row.slack.upper > 0.0 { dual.max(0.0) } else { dual };
        bound += dual * row.right_side;
        for &(column, entry) in &row.entries {
            costs[column as usize] -= dual * entry;
        }
    }
    let least = |(cost, column): (&f64, &Variable)| (cost * column.lower).min(cost * column.upper);
    bound + costs.iter().zip(&lp.columns).map(least).sum::<f64>()
}

/// Solves the programme, checks that the duals prove the result, and returns the optimum if there
/// is one.
fn checked_optimum(lp: &mut Lp) -> Option<f64> {
    let Solution { status, objective, values, duals, .. } = solve(lp);
    if status != Status::Optimal {
        assert!(dual_bound(lp, &duals) > 1e6, "{status:?}");
        return None;
    }
    for row in &lp.rows {
        let slack = factors::dot(&row.entries, &values) - row.right_side;
        assert!((-1e-6..row.slack.upper + 1e-6).contains(&slack));
    }
    let cost: f64 = lp.columns.iter().zip(&values).map(|(column, value)| column.cost * value).sum();
    assert!((cost - objective).abs() < 1e-6 && (dual_bound(lp, &duals) - objective).abs() < 1e-6);
    Some(objective)
}

/// Returns three optima: of a random programme, after adding rows, and after fixing some columns.
fn optima(seed: u64) -> [Option<f64>; 3] {
    let draws = &mut Draws(seed);
    let mut lp = Lp::default();
    (0..COLUMNS).for_each(|_| lp.add_column(draws.below(21) - 10.0));
    (0..25).for_each(|row| draws.row(&mut lp, row < 10));
    let first = checked_optimum(&mut lp);
    (0..30).for_each(|_| draws.row(&mut lp, false));
    let second = checked_optimum(&mut lp);
    (0..3).for_each(|column| lp.fix(column, draws.below(2)));
    [first, second, checked_optimum(&mut lp)]
}

#[test]
fn warm_starts_agree_with_highs() {
    const NONE: f64 = f64::INFINITY;
    // From HiGHS 1.16.1, which solved each programme afresh.
    let expected = [
        [-74.0194816, -46.1133158, NONE],
        [-116.1005359, -89.2591485, -72.6430815],
        [-100.1457494, -65.7900394, -15.1812658],
        [-101.6416051, -73.8121130, -28.6978362],
        [-59.6267808, -32.0603593, -14.8259416],
        [-104.0348575, -73.7233716, -56.1287560],
        [-37.3814288, -6.3488061, 10.7520130],
        [-109.6857047, -82.2010175, NONE],
        [-59.3412001, -21.5949726, 9.5053825],
        [-74.2728247, -49.2369895, -28.1275726],
        [-58.6043803, -33.4827360, NONE],
        [-74.3278033, -38.5075357, NONE],
    ];
    for (seed, expected) in (1..).zip(expected) {
        for (ours, theirs) in optima(seed).into_iter().zip(expected) {
            assert!(ours.map_or(theirs == NONE, |ours| (ours - theirs).abs() < 1e-6), "{seed}");
        }
    }
}

#[test]
fn the_duals_prove_every_optimum_and_every_infeasibility() {
    let infeasible = (100..300).filter(|&seed| optima(seed)[2].is_none()).count();
    assert!((20..180).contains(&infeasible));
}

#[test]
fn idle_rows_can_be_removed_and_columns_added() {
    let draws = &mut Draws(7);
    let mut lp = Lp::default();
    (0..COLUMNS).for_each(|_| lp.add_column(draws.below(21) - 10.0));
    (0..40).for_each(|row| draws.row(&mut lp, row < 5));
    let before = solve(&mut lp);
    let binding: Vec<bool> = (0..40).map(|row| lp.is_binding(row)).collect();
    let used: Vec<bool> =
        (0..COLUMNS).map(|it| lp.is_basic(it) || before.values[it] > 0.0).collect();
    lp.retain_rows(&binding);
    lp.retain_columns(&used);
    assert!(lp.rows.len() < 40 && lp.columns.len() < COLUMNS);
    assert!((checked_optimum(&mut lp).unwrap() - before.objective).abs() < 1e-6);

    lp.add_column(-100.0);
    lp.add_entry(0, (lp.columns.len() as u32 - 1, 1.0));
    assert!(checked_optimum(&mut lp).unwrap() < before.objective - 1.0);
}

#[test]
fn a_singular_basis_is_repaired() {
    let mut lp = Lp::default();
    for cost in [1.0, 2.0, 5.0] {
        lp.add_column(cost);
    }
    lp.add_inequality(vec![(0, 1.0), (1, 1.0)], 1.5);
    lp.add_inequality(vec![(0, 2.0), (1, 2.0), (2, 1.0)], 4.5);
    for index in 0..2 {
        lp.columns[index].status = BasisStatus::Basic;
        lp.rows[index].slack.status = BasisStatus::AtLower;
    }
    assert_eq!(checked_optimum(&mut lp), Some(5.5));
}
