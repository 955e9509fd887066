//! `radicand generate`: the files that are made from the program's own tables.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::CommandFactory;
use radicand_model::Registry;

#[derive(clap::Subcommand)]
pub(super) enum Arguments {
    /// Write the manual pages into a folder
    Man { folder: PathBuf },
    /// Print a shell's completions
    Completions { shell: clap_complete::Shell },
    /// Print the reference of commands and keys, as Markdown
    #[cfg(feature = "window")]
    Keys,
}

#[cfg_attr(not(feature = "window"), expect(unused_variables))]
pub(super) fn run(arguments: Arguments, registry: Registry) -> Result<()> {
    let mut program = super::Arguments::command();
    match arguments {
        Arguments::Man { folder } => clap_mangen::generate_to(program, &folder)
            .with_context(|| format!("cannot write into {}", folder.display())),
        Arguments::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut program, "radicand", &mut script);
            super::print(String::from_utf8(script)?.trim_end())
        }
        #[cfg(feature = "window")]
        Arguments::Keys => super::print(crate::shell::default_reference(registry).trim_end()),
    }
}
