//! Runs a custom search, and then a GA with a custom crossover, through the solver.
//!
//! Neither one checks the time. The solver gives them a time limit and progress reports, and checks
//! their tours.

use std::time::Duration;

use tsp_solve::{
    City, Cost, Crossover, Ga, Gene, Instance, Interrupt, Parents, Pattern, Problem, Random,
    Search, Settings, Solver, Statistics, Status, Tour,
};

/// Reverses a random span of its tour, and keeps the result if it is shorter.
struct HillClimber {
    problem: Problem,
    random: Random,
    cities: Vec<City>,
    cost: Cost,
    trials: u64,
}

impl HillClimber {
    fn new(problem: Problem, seed: u64) -> Self {
        let cities = Vec::from(Tour::in_order(problem.city_count()));
        let cost = problem.tour_cost(&cities);
        Self { problem, random: Random::new(seed), cities, cost, trials: 0 }
    }
}

impl Search for HillClimber {
    /// A step this short need not check the interrupt, because the solver does so between steps.
    fn step(&mut self, _: &Interrupt) -> Status {
        let mut trial = self.cities.clone();
        let (a, b) = (self.random.below(trial.len()), self.random.below(trial.len()));
        trial[a.min(b)..=a.max(b)].reverse();
        let cost = self.problem.tour_cost(&trial);
        if cost < self.cost {
            self.cities = trial;
            self.cost = cost;
        }
        self.trials += 1;
        Status::Running
    }

    fn best_cost(&self) -> Cost {
        self.cost
    }

    fn best_tour(&self) -> Tour {
        Tour::new(self.cities.clone()).expect("a reversal keeps every city")
    }

    fn statistics(&self) -> Statistics {
        Statistics::new(self.trials, self.trials)
    }
}

/// The start of the first parent, and then the other cities in the order of the second.
struct HeadThenRest;

impl Crossover<Instance> for HeadThenRest {
    fn cross(
        &mut self,
        _: &Problem,
        [first, second]: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        let head = &first[..random.below(first.len())];
        let rest = second.iter().filter(|city| !head.contains(city));
        for (gene, &city) in child.iter_mut().zip(head.iter().chain(rest)) {
            *gene = city;
        }
        None
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance = Pattern::Uniform.generate(60, 0)?;
    let settings = Settings::new().time_limit(Duration::from_millis(200));

    let mut shown = f64::INFINITY;
    let climbed = Solver::new(&instance, &settings)
        .custom_search(|problem, seed| Ok(Box::new(HillClimber::new(problem, seed))))
        .on_progress(|progress| {
            if progress.best_length() < 0.8 * shown {
                shown = progress.best_length();
                println!("trial {}: {shown}", progress.evaluations());
            }
        })
        .run()?;
    println!("hill climber: {} ({})", climbed.length(), climbed.stop_reason());

    let ga = Ga::new().crossover(|| HeadThenRest);
    let evolved = Solver::new(&instance, &settings.open(true))
        .custom_search(|problem, seed| Ok(Box::new(ga.start(problem, seed)?)))
        .run()?;
    println!("GA, for a path: {} ({})", evolved.length(), evolved.stop_reason());
    Ok(())
}
