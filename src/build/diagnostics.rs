//! The compiler's errors, read from its JSON output.

use lemmark_checks::evidence::Location;
use serde::Deserialize;

/// One error.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Its first line.
    pub message: String,
    /// All of it, as the compiler would print it.
    pub text: String,
    /// Where it is. For an error in a macro, that is where the macro is used.
    pub location: Option<Location>,
    has_code: bool,
}

impl Diagnostic {
    /// An error in the submission, at no known place.
    pub fn unplaced(message: String) -> Self {
        Self { text: format!("error: {message}\n"), message, location: None, has_code: true }
    }

    /// Whether it concerns the machine rather than any source.
    pub fn is_environmental(&self) -> bool {
        let of_the_source =
            ["undefined symbol", "undefined reference", "overflow", "recursion limit"];
        self.location.is_none()
            && !self.has_code
            && !of_the_source.iter().any(|words| self.text.contains(words))
    }
}

#[derive(Deserialize)]
struct Message {
    message: String,
    level: String,
    code: Option<Code>,
    spans: Vec<Span>,
    rendered: Option<String>,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
struct Span {
    file_name: String,
    line_start: u32,
    is_primary: bool,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    span: Span,
}

/// The errors among the lines of `output`. A use of `unsafe` counts as one. It comes as a forced
/// warning, since that is the one lint level that neither an attribute nor `--cap-lints` changes.
pub fn parse(output: &str) -> Vec<Diagnostic> {
    let messages = output.lines().filter_map(|line| serde_json::from_str::<Message>(line).ok());
    let error = |Message { mut message, level, code, spans, rendered }| {
        let mut text = rendered.unwrap_or_default();
        if code.as_ref().is_some_and(|it| it.code == "unsafe_code") {
            message = format!("unsafe code is not allowed: {message}");
            let place = text.lines().skip(1).filter(|line| !line.contains("--force-warn"));
            text = format!("error: {message}\n{}\n", place.collect::<Vec<_>>().join("\n"));
        } else if level != "error" || message.starts_with("aborting due to") {
            return None;
        }
        let mut span = spans.iter().find(|span| span.is_primary);
        while let Some(expansion) = span.and_then(|span| span.expansion.as_ref()) {
            span = Some(&expansion.span);
        }
        let location = span.map(|it| Location { file: it.file_name.clone(), line: it.line_start });
        Some(Diagnostic { message, text, location, has_code: code.is_some() })
    };
    messages.filter_map(error).collect()
}
