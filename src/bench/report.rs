//! The figures of a run, as a table or as JSON.

use std::fmt;

use serde_json::{Value, json};

#[derive(Clone, Copy)]
pub enum Figure {
    /// Milliseconds, which the table also gives in floors.
    Ms(f64),
    Ratio(f64),
    Megabytes(f64),
    Number(f64),
}

pub struct Row {
    /// Its path in the JSON, with dots between the parts.
    key: String,
    label: String,
    figure: Figure,
    target: Option<f64>,
}

impl Row {
    /// The most it should be: in floors for a time, and otherwise in its own unit.
    pub fn within(&mut self, target: f64) {
        self.target = Some(target);
    }
}

#[derive(Default)]
pub struct Report {
    pub adapter: String,
    pub floor_ms: f64,
    rows: Vec<Row>,
}

impl Report {
    pub fn add(
        &mut self,
        key: impl Into<String>,
        label: impl Into<String>,
        figure: Figure,
    ) -> &mut Row {
        self.rows.push_mut(Row { key: key.into(), label: label.into(), figure, target: None })
    }

    pub fn to_json(&self) -> Value {
        let mut json = json!({"adapter": self.adapter, "floor_ms": self.floor_ms});
        for row in &self.rows {
            let (Figure::Ms(value)
            | Figure::Ratio(value)
            | Figure::Megabytes(value)
            | Figure::Number(value)) = row.figure;
            *row.key.split('.').fold(&mut json, |object, part| &mut object[part]) = value.into();
        }
        json
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{}\nOne floor is {:.2} ms. Times are medians unless they say otherwise.\n",
            self.adapter, self.floor_ms
        )?;
        let width = self.rows.iter().map(|row| row.label.chars().count()).max().unwrap_or(0);
        for row in &self.rows {
            let (text, judged) = match row.figure {
                Figure::Ms(ms) => {
                    (format!("{ms:9.2} ms {:7.2} floors", ms / self.floor_ms), ms / self.floor_ms)
                }
                Figure::Ratio(ratio) => (format!("{ratio:9.2} ×"), ratio),
                Figure::Megabytes(megabytes) => (format!("{megabytes:9.0} MB"), megabytes),
                Figure::Number(number) => {
                    (format!("{number:9.0$}", if number.fract() == 0.0 { 0 } else { 2 }), number)
                }
            };
            let verdict = row.target.map(|target| {
                format!("target {target}: {}", if judged <= target { "met" } else { "missed" })
            });
            write!(
                f,
                "\n{}",
                format!("{:width$} {text:29} {}", row.label, verdict.unwrap_or_default())
                    .trim_end()
            )?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_nest_in_json_and_times_are_judged_in_floors() {
        let mut report = Report { floor_ms: 10.0, ..Report::default() };
        report.add("frame_ms.low", "Low", Figure::Ms(30.0)).within(4.0);
        report.add("frame_ms.high", "High", Figure::Ms(300.0)).within(20.0);
        assert_eq!(report.to_json()["frame_ms"], json!({"low": 30.0, "high": 300.0}));
        assert!(
            report.to_string().contains("target 4: met")
                && report.to_string().contains("target 20: missed")
        );
    }
}
