//! Numbers and rings.
