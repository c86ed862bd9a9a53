//! The words of `--solver-command` and `--solver-arguments`.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::str::FromStr;

use super::Files;

const FORMULA: &str = "{formula}";
const ANSWER: &str = "{answer}";

/// A program and its first arguments.
#[derive(Clone)]
pub(crate) struct SolverCommand(Vec<String>);

/// The arguments that name the files.
#[derive(Clone)]
pub(crate) struct SolverArguments(Vec<String>);

fn words(text: &str) -> Result<Vec<String>, &'static str> {
    // Where `\` separates folders, it is not an escape.
    let text = if cfg!(windows) { text.replace('\\', "/") } else { text.to_owned() };
    shlex::split(&text).ok_or("the command has a quote that is not closed")
}

impl FromStr for SolverCommand {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let words = words(text)?;
        if words.is_empty() { Err("the command is empty") } else { Ok(Self(words)) }
    }
}

impl FromStr for SolverArguments {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let words = words(text)?;
        if !words.iter().any(|word| word.contains(FORMULA)) {
            return Err("the arguments need `{formula}`, which stands for the file that the solver reads");
        }
        Ok(Self(words))
    }
}

impl Default for SolverArguments {
    fn default() -> Self {
        Self(vec![FORMULA.into()])
    }
}

impl SolverCommand {
    pub(super) fn program(&self) -> &str {
        &self.0[0]
    }

    pub(super) fn with(&self, arguments: &SolverArguments, files: &Files, is_weighted: bool) -> Command {
        let mut words: Vec<OsString> = self.0[1..].iter().map(OsString::from).collect();
        words.extend(arguments.0.iter().map(|word| filled(word, files)));
        if Path::new(self.program()).file_stem().is_some_and(|name| name == "z3") {
            // z3 prints a MaxSAT solution only when asked, and with `-wcnf` it misreads plain CNF without a word.
            if is_weighted {
                words.insert(0, "-model".into());
            } else {
                words.retain(|word| word != "-wcnf");
            }
        }
        let mut command = Command::new(self.program());
        command.args(words);
        command
    }
}

/// The paths are put in after the text is split into words, so they may hold any character.
fn filled(word: &str, files: &Files) -> OsString {
    let mut result = OsString::new();
    for (at, piece) in word.split(FORMULA).enumerate() {
        if at > 0 {
            result.push(&files.formula);
        }
        for (at, piece) in piece.split(ANSWER).enumerate() {
            if at > 0 {
                result.push(&files.answer);
            }
            result.push(piece);
        }
    }
    result
}
