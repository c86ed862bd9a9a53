//! What a job is doing, for another thread to show.

use std::sync::{Mutex, PoisonError};

use crate::standing::Standing;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Phase {
    #[default]
    Reading,
    Grounding {
        clauses: u64,
    },
    Solving {
        clauses: u64,
    },
    Improving(Standing),
    Listing {
        found: u64,
    },
    Explaining {
        suspects: usize,
    },
    Proving {
        clauses: u64,
    },
    Deducing {
        unsettled: usize,
    },
}

/// Displays as a short phrase, such as "solving 1200 clauses".
#[derive(Debug, Default)]
pub struct Progress(Mutex<Phase>);

impl Progress {
    pub(crate) fn set(&self, phase: Phase) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = phase;
    }
}

impl std::fmt::Display for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self.0.lock().unwrap_or_else(PoisonError::into_inner) {
            Phase::Reading => write!(f, "reading"),
            Phase::Grounding { clauses } => write!(f, "grounding: {clauses} clauses so far"),
            Phase::Solving { clauses } => write!(f, "solving {clauses} clauses"),
            Phase::Improving(standing) => write!(f, "optimising: {standing}"),
            Phase::Listing { found } => write!(f, "listing solutions: {found} so far"),
            Phase::Explaining { suspects } => write!(f, "explaining: {suspects} suspects left"),
            Phase::Proving { clauses } => write!(f, "writing a proof for {clauses} clauses"),
            Phase::Deducing { unsettled } => write!(f, "deducing: {unsettled} variables left"),
        }
    }
}
