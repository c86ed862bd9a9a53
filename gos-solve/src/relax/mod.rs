//! The linear relaxation of a flat problem, and exact deductions from it.
