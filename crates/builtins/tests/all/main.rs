mod calculus;
mod hidden_zeros;
mod properties;
mod records;
mod width;
