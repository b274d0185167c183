//! A line's words, read as the numbers and names that its command takes.

use std::ops::RangeInclusive;

use crate::world::{Place, PlayState, text};

/// What is wrong with a line. The caller adds its number.
pub type Fault = String;

/// Splits a line at spaces, up to its comment. A word processor's curly quotes count as quotes.
pub fn split(line: &str) -> Result<Vec<String>, Fault> {
    let (mut words, mut word, mut is_quoted) = (Vec::new(), None::<String>, false);
    for letter in line.chars() {
        match letter {
            '"' | '“' | '”' | '„' => {
                is_quoted = !is_quoted;
                word.get_or_insert_default();
            }
            char::REPLACEMENT_CHARACTER | '\0' => {
                return Err("this is not UTF-8 or UTF-16 text; save the file as UTF-8".into());
            }
            '#' if !is_quoted => break,
            // A zero-width space comes along with text copied from a web page.
            '\u{200B}' => {}
            _ if letter.is_whitespace() && !is_quoted => words.extend(word.take()),
            _ => word.get_or_insert_default().push(letter),
        }
    }
    if is_quoted {
        return Err("a double quote is opened and never closed".into());
    }
    words.extend(word);
    Ok(words)
}

/// The words after a command.
pub struct Words<'a> {
    rest: &'a [String],
    /// How the command is written, such as `look HEADING PITCH`.
    usage: &'a str,
}

impl<'a> Words<'a> {
    pub fn new(rest: &'a [String], usage: &'a str) -> Self {
        Self { rest, usage }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn text(&mut self, what: &str) -> Result<&'a str, Fault> {
        let word = self.rest.split_off_first().map(String::as_str);
        word.ok_or_else(|| format!("{what} is missing; write `{}`", self.usage))
    }

    /// Takes the next word if it is this one.
    pub fn takes(&mut self, word: &str) -> bool {
        let is_next = self.rest.first().is_some_and(|next| next.eq_ignore_ascii_case(word));
        is_next && self.rest.split_off_first().is_some()
    }

    pub fn number(&mut self, what: &str, range: RangeInclusive<f64>) -> Result<f64, Fault> {
        let allowed = format!("from {} to {}", range.start(), range.end());
        self.number_as(what, range, &allowed)
    }

    /// As `number`, with the range told in the caller's words.
    pub fn number_as(
        &mut self,
        what: &str,
        range: RangeInclusive<f64>,
        allowed: &str,
    ) -> Result<f64, Fault> {
        let word = self.text(what)?;
        let parse = |text: &str| text.replace(['−', '–'], "-").parse::<f64>().ok();
        match parse(word) {
            Some(value) if range.contains(&value) => Ok(value),
            None if word.contains(',') && parse(&word.replace(['.', ','], "")).is_some() => {
                Err(format!(
                    "{} has a comma: write a decimal point in place of a decimal comma, \
                     and only spaces between numbers",
                    quoted(word)
                ))
            }
            _ => Err(format!("{what} must be a number {allowed}, not {}", quoted(word))),
        }
    }

    pub fn place(&mut self) -> Result<Place, Fault> {
        let x = self.number("X", PlayState::REACH_M)?;
        Ok(Place::new(x, self.number("Z", PlayState::REACH_M)?))
    }

    /// One of `choices`, by its name in either letter case.
    pub fn choice<T: Copy>(
        &mut self,
        what: &str,
        choices: &[T],
        name: impl Fn(T) -> &'static str,
    ) -> Result<T, Fault> {
        let word = self.text(&format!("the {what}"))?;
        let found = choices.iter().copied().find(|&each| name(each).eq_ignore_ascii_case(word));
        found.ok_or_else(|| unknown(what, word, choices.iter().map(|&each| name(each))))
    }

    pub fn on_or_off(&mut self) -> Result<bool, Fault> {
        self.choice("value", &[true, false], |on| if on { "on" } else { "off" })
    }

    pub fn end(self) -> Result<(), Fault> {
        match self.rest.first() {
            Some(word) => {
                Err(format!("{} is one word too many; write `{}`", quoted(word), self.usage))
            }
            None => Ok(()),
        }
    }
}

/// Refuses a name, with the nearest one if any is near, and the whole list.
pub fn unknown<'a>(what: &str, word: &str, names: impl Iterator<Item = &'a str>) -> Fault {
    let names: Vec<_> = names.collect();
    let guess = did_you_mean(word, names.iter().copied());
    format!("there is no {what} {}.{guess} Choose from: {}", quoted(word), names.join(", "))
}

/// A sentence that offers the nearest name, after a space. It is empty if no name is near.
pub fn did_you_mean<'a>(word: &str, names: impl Iterator<Item = &'a str>) -> String {
    // Comparing two words takes memory in proportion to the product of their lengths.
    let nearest = text::nearest(shortened(word), names);
    nearest.map(|name| format!(" Did you mean `{name}`?")).unwrap_or_default()
}

/// The first word of a usage, such as `look` of `look HEADING PITCH`.
pub fn name_in(usage: &'static str) -> &'static str {
    usage.split_once(' ').map_or(usage, |(name, _)| name)
}

fn quoted(word: &str) -> String {
    format!("`{}`", shortened(word).replace(char::is_control, "?"))
}

/// A file that is no script at all can have a word of any length.
pub fn shortened(word: &str) -> &str {
    word.char_indices().nth(60).map_or(word, |(end, _)| &word[..end])
}
