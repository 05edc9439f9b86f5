//! Prints a figure beside its target. Each function returns whether the target is met.

pub fn at_least(bound: f64, name: &str, figure: f64) -> bool {
    print(name, figure, &format!("at least {bound}"), figure >= bound)
}

pub fn at_most(bound: f64, name: &str, figure: f64) -> bool {
    print(name, figure, &format!("at most {bound}"), figure <= bound)
}

fn print(name: &str, figure: f64, target: &str, is_met: bool) -> bool {
    let verdict = if is_met { "met" } else { "MISSED" };
    println!("{name:44}{figure:>8.2}  {target}: {verdict}");
    is_met
}
