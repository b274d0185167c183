//! `loam import` and `loam export`.
