//! Reads a challenge: its rules, its set-up script, and the script that wins it.

use std::collections::BTreeMap;

use super::goal::Goal;
use crate::game::Tool;
use crate::game::script::words::{self, Fault, Words, name_in, shortened};
use crate::game::script::{Script, ScriptError};
use crate::terrain::lattice_value;
use crate::world::generator::{Generator, Landscape};
use crate::world::text;

const MOST_GOALS: usize = 6;
const USAGES: [&str; 10] = [
    "title WORDS",
    "goal WORDS",
    "hint WORDS",
    "land TERRAIN SEED",
    "vary NAME LOW HIGH",
    "tools NAME...",
    "brush LARGEST",
    "earth VOLUME",
    "hold SECONDS",
    "want LABEL KIND X Z RADIUS ...",
];

#[derive(Clone, Debug)]
pub struct Challenge {
    pub title: String,
    /// In one line.
    pub goal: String,
    pub hint: String,
    pub land: Generator,
    pub tools: Vec<Tool>,
    pub largest_brush_m: f32,
    /// The most earth that a win may have moved.
    pub earth_m3: f64,
    /// How long all the goals must be met together.
    pub hold_s: f64,
    pub goals: Vec<Goal>,
    /// These two scripts have a blank line for each other line of the file, so that a fault in
    /// one is told with the file's line number.
    set_up: String,
    solution: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Rules,
    SetUp,
    Solution,
}

/// The numbers that `vary` has named.
struct Variables {
    seed: u64,
    values: BTreeMap<String, f64>,
}

impl Challenge {
    pub fn parse(text: &str, seed: u64) -> Result<Self, ScriptError> {
        let mut challenge = Self {
            title: String::new(),
            goal: String::new(),
            hint: String::new(),
            land: Generator::new(Landscape::Flat, 1),
            tools: Vec::new(),
            largest_brush_m: 16.0,
            earth_m3: 1000.0,
            hold_s: 2.0,
            goals: Vec::new(),
            set_up: String::new(),
            solution: String::new(),
        };
        let (mut part, mut variables) = (Part::Rules, Variables { seed, values: BTreeMap::new() });
        for (number, line) in (1..).zip(text.lines()) {
            challenge
                .read_line(line, &mut part, &mut variables)
                .map_err(|fault| ScriptError { line: number, fault })?;
            challenge.set_up.push('\n');
            challenge.solution.push('\n');
        }
        for (is_missing, name) in [
            (challenge.title.is_empty(), "title"),
            (challenge.goal.is_empty(), "goal"),
            (challenge.tools.is_empty(), "tools"),
            (challenge.goals.is_empty(), "want"),
        ] {
            if is_missing {
                return Err(ScriptError {
                    line: 1,
                    fault: format!("a challenge needs a `{name}` line"),
                });
            }
        }
        challenge.set_up()?;
        Script::parse_sealed(&challenge.solution)?;
        Ok(challenge)
    }

    pub fn set_up(&self) -> Result<Script, ScriptError> {
        Script::parse_sealed(&self.set_up)
    }

    /// A script for `loam run`. It may be empty.
    pub fn solution(&self) -> &str {
        self.solution.trim()
    }

    fn read_line(
        &mut self,
        line: &str,
        part: &mut Part,
        variables: &mut Variables,
    ) -> Result<(), Fault> {
        let words = words::split(line)?;
        let Some(first) = words.first() else { return Ok(()) };
        if first.starts_with('[') {
            let name = |part| if part == Part::SetUp { "[setup]" } else { "[solution]" };
            let mut words = Words::new(&words, "[setup]");
            *part = words.choice("part", &[Part::SetUp, Part::Solution], name)?;
            return words.end();
        }
        let filled: Vec<_> =
            words.iter().map(|word| variables.fill(word)).collect::<Result<_, _>>()?;
        let script = match part {
            Part::Rules => return self.read_rule(&filled, variables),
            Part::SetUp => &mut self.set_up,
            Part::Solution => &mut self.solution,
        };
        let quoted = |word: &String| {
            if word.contains([' ', '#']) || word.is_empty() {
                format!("\"{word}\"")
            } else {
                word.clone()
            }
        };
        *script += &Vec::from_iter(filled.iter().map(quoted)).join(" ");
        Ok(())
    }

    fn read_rule(&mut self, line: &[String], variables: &mut Variables) -> Result<(), Fault> {
        let usage = Words::new(line, "").choice("rule", &USAGES, name_in)?;
        let (rest, mut words) = (&line[1..], Words::new(&line[1..], usage));
        match name_in(usage) {
            "title" => return sentence(rest, 40).map(|title| self.title = title),
            "goal" => return sentence(rest, 80).map(|goal| self.goal = goal),
            "hint" => return sentence(rest, 200).map(|hint| self.hint = hint),
            "want" if self.goals.len() == MOST_GOALS => {
                return Err(format!("a challenge can want at most {MOST_GOALS} things"));
            }
            "want" => return Goal::parse(rest).map(|goal| self.goals.push(goal)),
            "land" => {
                let terrain = words.choice("terrain", &Landscape::ALL, Landscape::name)?;
                self.land = Generator::new(terrain, words.number("SEED", 0.0..=1e15)? as u64);
            }
            "vary" => {
                let (name, low) = (words.text("NAME")?, words.number("LOW", -1e7..=1e7)?);
                variables.add(name, low, words.number("HIGH", low..=1e7)?)?;
            }
            "tools" => {
                while self.tools.is_empty() || !words.is_empty() {
                    self.tools.push(words.choice("tool", &Tool::ALL, Tool::name)?);
                }
            }
            "brush" => self.largest_brush_m = words.number("LARGEST", 1.0..=1000.0)? as f32,
            "earth" => self.earth_m3 = words.number("VOLUME", 0.0..=1e9)?,
            "hold" => self.hold_s = words.number("SECONDS", 0.0..=600.0)?,
            name => unreachable!("{name} is among the usages, and nothing reads it"),
        }
        words.end()
    }
}

fn sentence(words: &[String], most_letters: usize) -> Result<String, Fault> {
    let sentence = words.join(" ").replace(char::is_control, "");
    match sentence.chars().count() {
        0 => Err("its words are missing".into()),
        letters if letters > most_letters => {
            Err(format!("it can have at most {most_letters} letters, and has {letters}"))
        }
        _ => Ok(sentence),
    }
}

impl Variables {
    /// Seed 0 gives the middle of every range.
    fn add(&mut self, name: &str, low: f64, high: f64) -> Result<(), Fault> {
        if !name.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
            return Err("a name is made of letters, digits and `_`".into());
        }
        let draw =
            lattice_value(self.seed as i32, (self.seed >> 32) as i32, self.values.len() as u32);
        let share = if self.seed == 0 { 0.5 } else { 0.5 + 0.5 * f64::from(draw) };
        self.values.insert(name.to_lowercase(), low + (high - low) * share);
        Ok(())
    }

    /// Turns `$name`, `$name+5` or `$name-5` into a number, and leaves any other word as it is.
    fn fill(&self, word: &str) -> Result<String, Fault> {
        let Some(sum) = word.strip_prefix('$') else { return Ok(word.into()) };
        let sum = sum.to_lowercase().replace(['−', '–'], "-");
        let (name, offset) = sum.split_at(sum.find(['+', '-']).unwrap_or(sum.len()));
        let Some(value) = self.values.get(name) else {
            let name = shortened(name);
            let near = text::nearest(name, self.values.keys().map(String::as_str));
            let guess = near.map(|near| format!(" Did you mean `${near}`?")).unwrap_or_default();
            return Err(format!("no `vary` line before this one names `${name}`.{guess}"));
        };
        let offset = if offset.is_empty() {
            0.0
        } else {
            Words::new(&[offset.into()], "").number("what is added", -1e7..=1e7)?
        };
        Ok((((value + offset) * 100.0).round() / 100.0).to_string())
    }
}
