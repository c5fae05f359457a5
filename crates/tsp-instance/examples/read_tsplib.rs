//! Reads a TSPLIB file, and measures the tour that visits the cities in file order.
//!
//! Run it with `cargo run -p tsp-instance --example read_tsplib data/clustered1000.tsp`.

use tsp_instance::{Reader, Tour};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a TSPLIB file")?;
    let instance = Reader::new().read_file(path)?.into_instance();
    let length = instance.length(&Tour::in_order(instance.city_count()));
    println!("{}: {} cities, {length} in order", instance.name(), instance.city_count());
    Ok(())
}
