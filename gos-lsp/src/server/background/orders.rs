//! What the user wants to know of a model.

use std::path::PathBuf;
use std::sync::Arc;

use gos_ide::Solved;

use crate::server::state::Revision;
use crate::server::threads::lock;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    /// After passing over this many.
    Solution {
        skip: u64,
    },
    Possible,
    Repair,
}

impl Question {
    pub(crate) const FIRST_SOLUTION: Self = Self::Solution { skip: 0 };

    pub(super) fn verb(self) -> &'static str {
        match self {
            Self::Solution { .. } => "Solving",
            Self::Possible => "Deducing",
            Self::Repair => "Repairing",
        }
    }
}

pub(crate) struct Order {
    pub(super) question: Question,
    pub(super) revision: Arc<Revision>,
    /// In place of the data file in use.
    pub(super) data: Option<PathBuf>,
    pub(super) assumptions: Vec<String>,
}

impl Order {
    pub(crate) fn new(
        question: Question,
        revision: Arc<Revision>,
        data: Option<PathBuf>,
        assume: Option<Vec<String>>,
    ) -> Self {
        Self { question, data, assumptions: assume.unwrap_or_else(|| revision.assumptions.clone()), revision }
    }

    /// For the solution after the one that is shown. Under other assumptions, that is the first.
    pub(crate) fn next(revision: Arc<Revision>, assume: Option<Vec<String>>) -> Self {
        let last = lock(&revision.known).solved.clone().filter(|last| last.solution.is_some());
        let Some(last) = last else { return Self::new(Question::FIRST_SOLUTION, revision, None, assume) };
        let assumptions = assume.unwrap_or_else(|| last.assumptions());
        let skip = if assumptions == last.assumptions() { last.report.count } else { 0 };
        Self { question: Question::Solution { skip }, revision, data: data_of(&last), assumptions }
    }

    /// Unless it is told otherwise, it is about the problem whose conflict is shown.
    pub(crate) fn repair(revision: Arc<Revision>, data: Option<PathBuf>, assume: Option<Vec<String>>) -> Self {
        let last = lock(&revision.known).solved.clone().filter(|last| last.report.conflict.is_some());
        let data = data.or_else(|| data_of(last.as_ref()?));
        Self::new(Question::Repair, revision, data, assume.or_else(|| Some(last?.assumptions())))
    }
}

fn data_of(solved: &Solved) -> Option<PathBuf> {
    Some(solved.job.sources().data()?.path().to_owned())
}
