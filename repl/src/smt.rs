//! Stands in for an SMT solver. Standard output gets the responses and nothing else.

use std::io::{BufReader, Read};

use crate::FAILURE;
use crate::console::Stream;
use crate::options::Options;
use crate::progress::ProgressBar;

/// Gives the exit status.
pub fn run(input: impl Read + Send, options: &Options) -> Result<u8, String> {
    let mut kernel = options.kernel()?;
    let _progress = ProgressBar::attach(&mut kernel);
    let errors = kernel.run_smt(BufReader::new(input), |response| Stream::Output.line(response));
    Ok(if errors == Ok(0) { 0 } else { FAILURE })
}
