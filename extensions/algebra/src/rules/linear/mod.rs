//! Linear algebra beyond the arithmetic of matrices.

pub(crate) mod eigen;
pub(crate) mod elimination;
pub(crate) mod orthogonal;
pub(crate) mod subspace;
pub(crate) mod symbolic;
pub(crate) mod vector;
