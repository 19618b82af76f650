//! `cyclens man`: one page for all commands, from their help.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;

use super::Arguments;

const CLOSING: &str = r#".SH "EXIT STATUS"
0 if all was done, 1 if \fBcheck\fR fails on a function, and 2 if something failed.
.SH ENVIRONMENT
.TP
.B CYCLENS_CACHE_DIR
The folder of the cache.
.TP
.B CYCLENS_LOG
The least level that the server logs, from \fBerror\fR to \fBtrace\fR.
.SH FILES
.TP
.B cyclens.toml
The settings of the source files below it. \fBcyclens schema\fR describes them.
"#;

pub fn write(out: &mut dyn Write) -> io::Result<()> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let page = Man::new(program.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    writeln!(out, ".SH COMMANDS")?;
    for command in program.get_subcommands() {
        let (part, mut roff) = (Man::new(command.clone()), Vec::new());
        part.render_description_section(&mut roff)?;
        roff.extend(b".PP\n");
        part.render_synopsis_section(&mut roff)?;
        part.render_options_section(&mut roff)?;
        writeln!(out, ".SS {}", command.get_name())?;
        for line in String::from_utf8_lossy(&roff).lines().filter(|it| !it.starts_with(".SH")) {
            writeln!(out, "{line}")?;
        }
    }
    out.write_all(CLOSING.as_bytes())
}
