//! What the leader of a team tells the others before a search: the instance and the settings.

use std::time::Instant;

use tsp_instance::{Snapshot, SnapshotReader, Team};

use crate::{
    Checkpoint, City, Instance, Interrupt, Length, Metric, Settings, SolveError, Solver, Tour,
};

/// Takes part in the search that the team's leader runs with [`Solver::team`], until it ends.
///
/// A leader that has nothing to solve must call [`dismiss`] in its place.
///
/// # Errors
/// If this process cannot start its threads. Every other error is the leader's to report.
pub fn assist(team: Team, interrupt: Interrupt) -> Result<(), SolveError> {
    let message = team.gather(|_| ()).swap_remove(0);
    let Some((instance, settings, initial, resumed)) = read(&mut Snapshot::read(&message)) else {
        return Ok(());
    };
    let solver = Solver::new(&instance, &settings).interrupt(interrupt).team(team);
    match resumed
        .into_iter()
        .fold(initial.into_iter().fold(solver, Solver::initial_tour), Solver::resume)
        .run()
    {
        Err(error @ SolveError::Threads(_)) => Err(error),
        _ => Ok(()),
    }
}

/// Tells the processes that wait in [`assist`] that there will be no search.
pub fn dismiss(team: &Team) {
    team.gather(|_| ());
}

pub(crate) fn send(
    team: &Team,
    instance: &Instance,
    settings: &Settings,
    started: Instant,
    initial: Option<&Tour>,
    resumed: Option<&Checkpoint>,
) {
    team.gather(|message| {
        write_instance(instance, message);
        message.push_lists(initial.iter().map(|tour| tour.cities()));
        let time_limit =
            settings.time_limit.map(|limit| (limit - started.elapsed().as_secs_f64()).max(0.0));
        message.push_bytes(
            &serde_json::to_vec(&Settings { time_limit, ..settings.clone() })
                .expect("settings are plain data"),
        );
        resumed.inspect(|checkpoint| message.push_bytes(&checkpoint.to_bytes()));
    });
}

fn read(
    reader: &mut SnapshotReader<'_>,
) -> Option<(Instance, Settings, Option<Tour>, Option<Checkpoint>)> {
    let instance = read_instance(reader)?;
    let initial = reader.tours(instance.city_count())?.pop();
    let settings = serde_json::from_slice(reader.bytes()?).ok()?;
    Some((
        instance,
        settings,
        initial,
        reader.bytes().map(Checkpoint::from_bytes).transpose().ok()?,
    ))
}

/// Numbers and labels are left out, since only the leader writes anything.
fn write_instance(instance: &Instance, message: &mut Snapshot) {
    let cities = instance.city_count() as City;
    let is_whole =
        matches!(instance.leg(0, 0), Some(Length::Integer(_))) && !instance.has_missing_roads();
    message.push(cities.into());
    message.push_bytes(
        instance.metric().map_or(if is_whole { "whole" } else { "real" }, Metric::name).as_bytes(),
    );
    match instance.points() {
        Some(points) => points.iter().flatten().for_each(|value| message.push(value.to_bits())),
        None => (0..cities).flat_map(|from| (0..cities).map(move |to| (from, to))).for_each(
            |(from, to)| {
                let real =
                    || instance.leg(from, to).map_or(f64::INFINITY, Length::as_f64).to_bits();
                message.push(if is_whole {
                    instance.cost(from, to).cast_unsigned()
                } else {
                    real()
                });
            },
        ),
    }
    message.push_cities(
        &instance.fixed_edges().edges().iter().flat_map(|&(a, b)| [a, b]).collect::<Vec<_>>(),
    );
}

fn read_instance(reader: &mut SnapshotReader<'_>) -> Option<Instance> {
    let (cities, kind) =
        (reader.count(Instance::MAX_POINTS)?, str::from_utf8(reader.bytes()?).ok()?);
    let metric: Option<Metric> = kind.parse().ok();
    let count = cities * if metric.is_some() { 3 } else { cities };
    let numbers = (0..count).map(|_| reader.number()).collect::<Option<Vec<u64>>>()?.into_iter();
    let instance = match metric {
        Some(metric) => Instance::from_points(
            numbers.as_slice().as_chunks::<3>().0.iter().map(|point| point.map(f64::from_bits)),
            metric,
        ),
        None if kind == "whole" => {
            Instance::from_matrix(cities, &numbers.map(u64::cast_signed).collect::<Vec<_>>())
        }
        None => {
            Instance::from_real_matrix(cities, &numbers.map(f64::from_bits).collect::<Vec<_>>())
        }
    };
    let fixed: Vec<_> = reader.cities(cities)?.as_chunks().0.iter().map(|&[a, b]| (a, b)).collect();
    instance.and_then(|instance| instance.with_fixed_edges(&fixed)).ok()
}
