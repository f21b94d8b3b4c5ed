//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use habicht::{Format, Kernel};

pub enum Action {
    Prompt,
    Script(PathBuf),
    /// A notebook of Mathematica.
    Cells(PathBuf),
    Evaluate(String),
    /// An SMT-LIB script, in a file or on standard input.
    Smt(Option<PathBuf>),
    Test {
        paths: Vec<PathBuf>,
        update: bool,
    },
}

pub struct Options {
    pub action: Action,
    pub format: Format,
    pub json: bool,
    pub has_tree: bool,
    /// The name of the script and its arguments.
    pub script_line: Vec<String>,
    threads: Option<usize>,
    time_limit: Option<Duration>,
    memory_limit: Option<u64>,
}

const AFTER_HELP: &str = "\
With no arguments it reads inputs from the terminal or from standard input.
Exit status: 0; 1 if a message was issued or a test failed; 2 for wrong usage or syntax.";

fn command() -> Command {
    let option = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).help(help).global(true)
    };
    let test = Command::new("test").about("Run notebooks and compare their outputs").args([
        Arg::new("PATH")
            .required(true)
            .num_args(1..)
            .value_parser(value_parser!(PathBuf))
            .help("A text, Markdown or Jupyter file, or a folder of them"),
        Arg::new("update")
            .long("update")
            .action(ArgAction::SetTrue)
            .help("Rewrite the outputs that differ"),
    ]);
    Command::new("habicht")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Exact polynomial algebra in the Wolfram Language")
        .after_help(AFTER_HELP)
        .disable_help_subcommand(true)
        .subcommand(test)
        .args([
            Arg::new("FILE")
                .value_parser(value_parser!(PathBuf))
                .help("Run a script and show only what it prints, or a FILE.nb or FILE.smt2"),
            Arg::new("ARGUMENT")
                .num_args(1..)
                .allow_hyphen_values(true)
                .conflicts_with("smt")
                .help("Given to the script in $ScriptCommandLine"),
            Arg::new("no-tree")
                .long("no-tree")
                .action(ArgAction::SetTrue)
                .help("Leave the tree out of the answers of --format json"),
            Arg::new("smt")
                .long("smt")
                .action(ArgAction::SetTrue)
                .conflicts_with("eval")
                .help("Answer SMT-LIB commands from FILE or from standard input"),
            Arg::new("eval")
                .short('e')
                .long("eval")
                .value_name("EXPR")
                .allow_hyphen_values(true)
                .action(ArgAction::Append)
                .conflicts_with("FILE")
                .help("Print the value of EXPR"),
            option("format", "FORMAT", "How values are written")
                .value_parser(["plain", "input", "full", "tex", "json"])
                .default_value("plain"),
            option("threads", "N", "The number of threads [default: one for each core]")
                .value_parser(value_parser!(u16).range(1..)),
            option("time-limit", "SECONDS", "Abort an input that takes longer")
                .value_parser(seconds),
            option("memory-limit", "BYTES", "Abort an input that needs more, such as 500M or 2G")
                .value_parser(bytes),
        ])
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).parse().ok();
    number
        .and_then(|number| Duration::try_from_secs_f64(number).ok())
        .filter(|limit| !limit.is_zero())
        .ok_or("expected a positive number of seconds")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].to_uppercase();
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|&prefix| unit.trim_end_matches('B').trim_end_matches('I') == prefix);
    let size = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024_f64.powi(power as i32));
    size.filter(|&size| size >= 1.0)
        .map(|size| size as u64)
        .ok_or("expected a positive size such as 500M or 2G")
}

impl Options {
    pub fn from_command_line() -> Self {
        // After the name of a script, `test` is an argument like any other.
        let as_script = command().args_conflicts_with_subcommands(true).try_get_matches().ok();
        let has_script = |own: &ArgMatches| {
            own.get_one::<PathBuf>("FILE").is_some_and(|path| path.as_os_str() != "test")
        };
        let matches = as_script.filter(has_script).unwrap_or_else(|| command().get_matches());
        let ends_in = |path: &PathBuf, kind: &str| {
            path.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind))
        };
        let is_smt = |path| ends_in(path, "smt2");
        let script = matches.get_one::<PathBuf>("FILE").map(|path| path.display().to_string());
        let arguments = matches.get_many::<String>("ARGUMENT").into_iter().flatten().cloned();
        let action = match (
            matches.subcommand(),
            matches.get_one::<PathBuf>("FILE"),
            matches.get_many::<String>("eval"),
        ) {
            (Some((_, test)), None, None) => Action::Test {
                paths: test.get_many("PATH").into_iter().flatten().cloned().collect(),
                update: test.get_flag("update"),
            },
            (Some(_), _, _) => command()
                .error(
                    clap::error::ErrorKind::ArgumentConflict,
                    "`test` cannot be combined with a script or -e",
                )
                .exit(),
            (_, path, _) if matches.get_flag("smt") || path.is_some_and(is_smt) => {
                Action::Smt(path.cloned())
            }
            (_, Some(path), _) if ends_in(path, "nb") => Action::Cells(path.clone()),
            (_, Some(path), _) => Action::Script(path.clone()),
            (_, _, Some(texts)) => Action::Evaluate(Vec::from_iter(texts.cloned()).join("\n")),
            _ => Action::Prompt,
        };
        let format = matches.get_one::<String>("format").map_or("", String::as_str);
        Self {
            action,
            json: format == "json",
            has_tree: !matches.get_flag("no-tree"),
            script_line: script.into_iter().chain(arguments).collect(),
            format: match format {
                "input" => Format::Input,
                "full" => Format::Full,
                "tex" => Format::Tex,
                _ => Format::Plain,
            },
            threads: matches.get_one::<u16>("threads").map(|&count| count.into()),
            time_limit: matches.get_one("time-limit").copied(),
            memory_limit: matches.get_one("memory-limit").copied(),
        }
    }

    pub fn kernel(&self) -> Result<Kernel, String> {
        let mut kernel = Kernel::new();
        // Work that starts on a thread of the pool is shared out sooner than work handed to it.
        let cores = || std::thread::available_parallelism().map_or(1, usize::from).min(1024);
        kernel
            .set_threads(self.threads.unwrap_or_else(cores))
            .map_err(|error| error.to_string())?;
        kernel.set_time_limit(self.time_limit);
        self.limit_memory(&mut kernel);
        Ok(kernel)
    }

    pub fn limit_memory(&self, kernel: &mut Kernel) {
        kernel.set_memory_limit(self.memory_limit.or_else(crate::memory::default_limit));
    }
}
