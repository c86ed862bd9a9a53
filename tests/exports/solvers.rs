//! Running another solver on an export, and reading its answer back by the names in the file.

use std::collections::{HashMap, HashSet, VecDeque};
use std::process::Command;

use gos_solve::ExportFormat;

/// Debian's Sat4j.
const SAT4J: &str = "/usr/share/java/org.ow2.sat4j.core.jar:/usr/share/java/org.ow2.sat4j.pb.jar";

#[derive(Debug)]
pub(crate) struct Answer {
    /// Proven, and as the model counts it.
    pub(crate) optimum: Option<i64>,
    /// For each variable of the viewpoint, unless the answer leaves it open.
    pub(crate) values: Vec<Option<i64>>,
}

/// From the export, what the solver printed, and the paths.
type Reader = fn(&str, &str, &[String]) -> Option<Answer>;

/// `paths` name the variables of the viewpoint. Nothing if there is no solution.
pub(crate) fn solve(format: ExportFormat, text: &str, paths: &[String]) -> Option<Answer> {
    let (command, read): (&[&str], Reader) = match format {
        ExportFormat::Smt2 => (&["z3", "-T:60"], z3),
        ExportFormat::Fzn => (&["minizinc", "--solver", "gecode"], gecode),
        ExportFormat::Opb => {
            (&["java", "-XX:TieredStopAtLevel=1", "-cp", SAT4J, "org.sat4j.pb.LanceurPseudo2007"], sat4j)
        }
        // Without strata, RC2 is lost in a knapsack. With them, it fails where nothing is soft.
        _ if text.lines().all(|line| line.starts_with(['c', 'h'])) => (&["rc2.py", "-vv"], rc2),
        _ => (&["rc2.py", "-vv", "-l", "div"], rc2),
    };
    let name = format!("m.{}", format.name());
    let folder = crate::support::folder(&[(&name, text)]);
    let output = Command::new(command[0]).args(&command[1..]).arg(&name).current_dir(&folder).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {}: {error}", command[0]));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    read(text, &printed, paths)
}

fn number(word: &str) -> i64 {
    match word.trim() {
        "true" => 1,
        "false" => 0,
        digits => digits.parse().unwrap_or_else(|_| panic!("`{word}` is no number")),
    }
}

fn z3(_: &str, printed: &str, _: &[String]) -> Option<Answer> {
    let rest = printed.strip_prefix("sat\n").or_else(|| {
        assert!(printed.starts_with("unsat\n"), "{printed}");
        None
    })?;
    assert!(!rest.contains("(error"), "{printed}");
    // Each line ends with a value, as `3)`, `(- 3))` or `true))`.
    let value = |line: &str| {
        let (before, last) = line.trim_end_matches(')').rsplit_once(' ').unwrap();
        if before.ends_with("(-") { -number(last) } else { number(last) }
    };
    let (objectives, values) = rest.split_once("\n)\n").unwrap_or(("", rest));
    Some(Answer {
        optimum: objectives.lines().nth(1).map(value),
        values: values.lines().map(value).map(Some).collect(),
    })
}

fn gecode(text: &str, printed: &str, paths: &[String]) -> Option<Answer> {
    if printed.contains("=====UNSATISFIABLE=====") {
        return None;
    }
    assert!(
        printed.contains("----------") && (text.contains("solve satisfy") || printed.contains("==========")),
        "{printed}"
    );
    let mut named: HashMap<&str, VecDeque<i64>> = HashMap::new();
    for (name, value) in printed.lines().filter_map(|line| line.strip_suffix(';')?.split_once(" = ")) {
        let elements = value.rsplit_once('[').map_or(value, |(_, list)| list.trim_end_matches([']', ')']));
        named.insert(name, elements.split(',').map(number).collect());
    }
    let mut take =
        |name: &str| [name.to_owned(), format!("{name}_")].iter().find_map(|name| named.get_mut(&**name)?.pop_front());
    let mut value = |path: &String| {
        let whole = path.replace(']', "").replace(|mark: char| !mark.is_ascii_alphanumeric(), "_");
        take(path.split('[').next().unwrap())
            .or_else(|| take(&whole))
            .unwrap_or_else(|| panic!("no {path} in {printed}"))
    };
    let values = paths.iter().map(|path| Some(value(path))).collect();
    Some(Answer { values, optimum: take("objective") })
}

/// The true variables and the optimum, in the competitions' form.
fn competition(text: &str, printed: &str) -> Option<(HashSet<i64>, Option<i64>)> {
    if printed.contains("s UNSATISFIABLE") {
        return None;
    }
    assert!(
        printed.contains("s OPTIMUM FOUND") || (printed.contains("s SATISFIABLE") && !text.contains("min:")),
        "{printed}"
    );
    let tagged = |tag| printed.lines().filter_map(move |line| line.strip_prefix(tag));
    let literals = tagged("v ").flat_map(str::split_whitespace).map(|word| number(&word.replace('x', "")));
    let cost = tagged("o ").next_back().map(number);
    let formula = text
        .lines()
        .find_map(|line| line.get(1..)?.strip_prefix(" objective = ")?.strip_suffix(" cost")?.split_once(' '));
    let optimum = match formula {
        Some((offset, sign)) => Some(number(offset) + number(&format!("{sign}1")) * cost.unwrap_or(0)),
        None => cost,
    };
    Some((literals.filter(|&literal| literal > 0).collect(), optimum))
}

fn sat4j(text: &str, printed: &str, paths: &[String]) -> Option<Answer> {
    let (trues, optimum) = competition(text, printed)?;
    let value = |line: &str| {
        let (mut total, mut factor) = (0, 1);
        for word in line.rsplit_once(" = ").unwrap().1.split(' ') {
            match word.strip_prefix('x') {
                Some(variable) => total += std::mem::take(&mut factor) * i64::from(trues.contains(&number(variable))),
                None => factor = number(word),
            }
        }
        Some(total + factor)
    };
    Some(Answer { optimum, values: text.lines().skip(1).take(paths.len()).map(value).collect() })
}

fn rc2(text: &str, printed: &str, paths: &[String]) -> Option<Answer> {
    let (trues, optimum) = competition(text, printed)?;
    let mut values: HashMap<&str, i64> = HashMap::new();
    let comments = text.lines().filter_map(|line| line.strip_prefix("c ")?.split_once(' '));
    for (variable, meaning) in comments.filter(|(first, _)| *first != "objective") {
        let is_true = trues.contains(&number(variable));
        // An integer in binary, or with its greatest value in order, is left for the checker to complete.
        match meaning.split_once(" == ").or_else(|| meaning.split_once(" <= ")) {
            Some((path, value)) if is_true => _ = values.entry(path).or_insert(number(value)),
            Some(_) => {}
            None => _ = values.insert(meaning, is_true.into()),
        }
    }
    Some(Answer { optimum, values: paths.iter().map(|path| values.get(&**path).copied()).collect() })
}
