//! Seeded data for the examples, at any size.

use fastrand::Rng;
use serde_json::{Value, json};

/// The members of an enum.
fn names(prefix: &str, count: usize) -> Vec<String> {
    (0..count).map(|at| format!("{prefix}{at}")).collect()
}

/// A shuffled full grid, with this share of its cells given.
pub(crate) fn sudoku(side: usize, given: f64, seed: u64) -> Value {
    let (mut random, size) = (Rng::with_seed(seed), side * side);
    let mut shuffled = |count: usize| {
        let mut order = Vec::from_iter(0..count);
        random.shuffle(&mut order);
        order
    };
    let mut lines = || {
        Vec::from_iter(
            shuffled(side).into_iter().flat_map(|band| shuffled(side).into_iter().map(move |line| band * side + line)),
        )
    };
    let (rows, columns, digits) = (lines(), lines(), shuffled(size));
    let mut cell = |row: usize, column| {
        if random.f64() < given { 1 + digits[(row % side * side + row / side + column) % size] } else { 0 }
    };
    json!({"box": side, "given": Vec::from_iter(rows.iter().map(|&row| Vec::from_iter(columns.iter().map(|&column| cell(row, column)))))})
}

/// The clues of a picture of random rectangles, for gos and for gringo.
pub(crate) fn nonogram(side: usize, seed: u64) -> (Value, String) {
    let (mut random, mut picture) = (Rng::with_seed(seed), vec![vec![false; side]; side]);
    for _ in 0..2 * side {
        let [top, left, height, width] = [side, side, side / 4, side / 4].map(|most| random.usize(..most));
        picture
            .iter_mut()
            .skip(top)
            .take(height + 1)
            .for_each(|row| row.iter_mut().skip(left).take(width + 1).for_each(|cell| *cell ^= true));
    }
    let mut facts = format!("side({side}).\n");
    let mut clues = |kind: &str, cell: &dyn Fn(usize, usize) -> bool| {
        let clue = |line| {
            let cells = Vec::from_iter((0..side).map(|at| cell(line, at)));
            let runs: Vec<_> = cells.split(|filled| !filled).map(<[bool]>::len).filter(|&length| length > 0).collect();
            facts.extend(runs.iter().enumerate().map(|(at, length)| format!("run({kind}({line}),{at},{length}).\n")));
            json!({"count": runs.len(), "runs": runs})
        };
        (0..side).map(clue).collect::<Value>()
    };
    let (rows, columns) =
        (clues("row", &|row, at| picture[row][at]), clues("column", &|column, at| picture[at][column]));
    (json!({"height": side, "width": side, "rows": rows, "columns": columns}), facts)
}

pub(crate) fn schedule(tasks: usize, workers: usize, horizon: usize, seed: u64) -> Value {
    const SKILLS: usize = 3;
    let mut random = Rng::with_seed(seed);
    let knows =
        |worker| json!({"knows": Vec::from_iter((0..SKILLS).map(|skill| skill == worker % SKILLS || random.bool()))});
    let staff: Value = (0..workers).map(knows).collect();
    let task =
        |_| json!({"duration": random.usize(1..=6), "needs": ([(); SKILLS].map(|()| random.usize(..=workers / 4)))});
    let work: Value = (0..tasks).map(task).collect();
    let orders: Vec<_> = (tasks / 3..tasks).map(|then| json!({"first": random.usize(..then), "then": then})).collect();
    json!({
        "horizon": horizon, "skills": SKILLS, "workerCount": workers, "taskCount": tasks, "orderCount": orders.len(),
        "workers": staff, "tasks": work, "orders": orders,
    })
}

/// Prices are from 1 to 100.
pub(crate) fn auction(bids: usize, items: usize, size: usize, seed: u64) -> Value {
    let mut random = Rng::with_seed(seed);
    let names = names("i", items);
    let bid = |_| json!({"price": random.u32(1..=100), "items": random.choose_multiple(&names, size)});
    json!({"Item": names, "bids": (0..bids).map(bid).collect::<Value>()})
}

/// Weights and values are from 1 to 1,000, and stocks from 1 to 3. A third of it all fits.
pub(crate) fn knapsack(items: usize, seed: u64) -> Value {
    let mut random = Rng::with_seed(seed);
    let all = Vec::from_iter((0..items).map(|_| [1000, 1000, 3].map(|most| random.u32(1..=most))));
    let capacity = all.iter().map(|[weight, _, stock]| weight * stock).sum::<u32>() / 3;
    let all = all.iter().map(|[weight, value, stock]| json!({"weight": weight, "value": value, "stock": stock}));
    json!({"capacity": capacity, "itemCount": items, "items": all.collect::<Value>()})
}

/// Each job visits each machine once, for 1 to 10 time units.
pub(crate) fn job_shop(side: usize, seed: u64) -> Value {
    let mut random = Rng::with_seed(seed);
    let job = |_| {
        let mut machines = Vec::from_iter(0..side);
        random.shuffle(&mut machines);
        (machines, Vec::from_iter((0..side).map(|_| random.u32(1..=10))))
    };
    let (machine, duration): (Vec<_>, Vec<_>) = (0..side).map(job).unzip();
    json!({"jobs": side, "steps": side, "machine": machine, "duration": duration})
}

/// A model of about this many lines, which needs no data and has no errors.
pub(crate) fn long_model(lines: usize) -> String {
    let parts = lines / 10;
    let declarations = (0..parts).map(|part| format!("    /// The cells of part {part}.\n    var x{part}[n][n];\n"));
    let constraints = (0..parts).map(|part| {
        let next = (part + 1) % parts;
        format!(
            "    // Part {part} against the next.
    forall(i in 0..n - 1, j in 0..n - 1) {{
        x{part}[i][j] & x{next}[j][i] -> x{part}[j][i] | !x{next}[i][j];
        if (i < j) {{
            AMO([x{part}[i][k] | k in 0..n - 1 where k != j]);
        }};
    }};
    differ(x{part}[0][0], x{next}[1][1]);
"
        )
    });
    let (declarations, constraints): (String, String) = (declarations.collect(), constraints.collect());
    format!(
        "viewpoint:\n    param int n := 4;\n{declarations}predicates:\n    differ(var a, var b) {{ a <-> !b; }}\nconstraints:\n{constraints}"
    )
}
