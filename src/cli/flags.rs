//! The flags, and what is generated from them.

use crate::algebra::budget::{DEEPEST_NESTING, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::sorting::Arrange;
use crate::render::help;
use clap::{ArgMatches, ColorChoice, CommandFactory, Parser, ValueEnum};
use clap_complete::Shell;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

/// A computer algebra system that shows its work.
///
/// With no FILE and no -e it opens the prompt, or runs standard input if that is no terminal.
#[derive(Parser)]
#[command(
    name = "bezout",
    version,
    args_override_self = true,
    after_help = "Example:\n  bezout --steps -e 'gcd(x^4 - 1, x^2 + 2x + 1)'\n\n\
        Exit status: 0 fine, 1 a statement failed, 2 bad usage or an unreadable file, 130 interrupted."
)]
pub struct Flags {
    /// Scripts to run, in one environment; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Run this text; may be repeated
    #[arg(short, long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    expressions: Vec<String>,
    /// Open the prompt afterwards
    #[arg(short, long)]
    pub interactive: bool,
    /// Do not run init.cas, from the platform's configuration folder, before the prompt opens
    #[arg(long)]
    pub no_init: bool,

    /// Show the working; `auto` does so for a small gcd, xgcd or resultant at a terminal
    #[arg(long, value_name = "WHEN", default_value = "auto", default_missing_value = "always")]
    #[arg(num_args = 0..=1, require_equals = true)]
    pub steps: When,
    /// How to write results and steps
    #[arg(long, default_value = "text", overrides_with = "json")]
    pub format: Format,
    /// Short for --format json
    #[arg(long, overrides_with = "format")]
    pub json: bool,
    /// Write a whole LaTeX document: the comments as its prose, and each statement with its working and result
    #[arg(long, conflicts_with_all = ["json", "interactive"])]
    pub standalone: bool,

    /// Use colours; `auto` does so at a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto", default_missing_value = "always")]
    #[arg(num_args = 0..=1, require_equals = true)]
    pub color: ColorChoice,
    /// Threads for large computations [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Stop any statement that takes longer
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Go on after a statement fails
    #[arg(long)]
    pub keep_going: bool,
    /// Change a limit: nesting, recursion, degree, digits, terms, list, matrix or memory
    #[arg(long, value_name = "NAME=N", value_parser = limit)]
    pub limit: Vec<(Limit, u64)>,
    /// Print a man page, the manual of functions, or completions for a shell
    #[arg(long, value_name = "WHAT")]
    pub generate: Option<Artifact>,
    /// Make bezout known to Jupyter; this needs a build with the feature `jupyter`
    #[arg(long)]
    pub install_kernel: bool,
    /// Serve a notebook, on the ports of this connection file; Jupyter runs this
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["files", "expressions", "interactive", "json", "standalone"])]
    pub kernel: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum When {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Pretty,
    Latex,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Artifact {
    Man,
    Functions,
    Bash,
    Zsh,
    Fish,
    Powershell,
}

pub enum Input {
    File(PathBuf),
    Stdin,
    Text(String),
}

fn seconds(text: &str) -> Result<Duration, String> {
    text.parse::<f64>()
        .ok()
        .filter(|&seconds| seconds > 0.0)
        .map(|seconds| Duration::from_secs_f64(seconds.min(1e9)))
        .ok_or("expected a positive number of seconds".into())
}

fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=N")?;
    let limit = Limit::all()
        .find(|limit| limit.name() == name)
        .ok_or(format!("the limits are {}", Limit::all().map(Limit::name).collect_vec().join(", ")))?;
    let most = if limit == Limit::Nesting { DEEPEST_NESTING } else { 1 << 40 };
    Ok((
        limit,
        value
            .parse()
            .ok()
            .filter(|value| (1..=most).contains(value))
            .ok_or(format!("expected an integer from 1 to {most}"))?,
    ))
}

/// Lets `--color never` mean `--color=never`, although the value is optional and a file may follow the flag.
pub fn with_values_attached(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut joined: Vec<OsString> = Vec::new();
    for argument in arguments {
        let is_value = ["auto", "always", "never"].iter().any(|value| argument == *value);
        match joined.last_mut().filter(|flag| is_value && (*flag == "--color" || *flag == "--steps")) {
            Some(flag) => flag.extend(["=".into(), argument]),
            None => joined.push(argument),
        }
    }
    joined
}

impl Flags {
    /// Files and texts, in the order in which they were given.
    pub fn inputs(&self, matches: &ArgMatches) -> Vec<Input> {
        let places = |name: &str| matches.indices_of(name).into_iter().flatten();
        let files = self
            .files
            .iter()
            .map(|path| if path.as_os_str() == "-" { Input::Stdin } else { Input::File(path.clone()) });
        let mut inputs: Vec<_> = places("files")
            .zip(files)
            .chain(places("expressions").zip(self.expressions.iter().cloned().map(Input::Text)))
            .collect_vec();
        inputs.arrange_by_key(|(place, _)| *place);
        inputs.into_iter().map(|(_, input)| input).collect_vec()
    }
}

impl Artifact {
    pub fn text(self) -> String {
        let mut bytes = Vec::new();
        let mut complete = |shell: Shell| clap_complete::generate(shell, &mut Flags::command(), "bezout", &mut bytes);
        match self {
            Artifact::Functions => return help::manual(),
            Artifact::Bash => complete(Shell::Bash),
            Artifact::Zsh => complete(Shell::Zsh),
            Artifact::Fish => complete(Shell::Fish),
            Artifact::Powershell => complete(Shell::PowerShell),
            Artifact::Man => {
                clap_mangen::Man::new(Flags::command()).render(&mut bytes).expect("memory takes any write")
            }
        }
        String::from_utf8_lossy(&bytes).into()
    }
}
