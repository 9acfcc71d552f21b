//! Embeds the runtime and draws: an operation string in, an SVG picture out.
//!
//! ```text
//! cargo run -p sympool-ops --example draw > flower.svg
//! cargo run -p sympool-ops --example draw -- 'ScFrPahdFyCad' > star.svg
//! ```

use std::error::Error;
use std::fmt::Write;

use sympool_ops::{HostError, Runtime, TableError};

const FLOWER: &str = "FnCakSdFtPfjeTFwCjbFoPeieTFrPdheTFyPcgcSaFnCaeFwCacSdFoCdb";

/// The host's own type of values.
enum Paint {
    Number(f64),
    Colour(&'static str),
}

/// The host's state. Each shape is drawn `copies` times around the centre.
struct Canvas {
    shapes: String,
    colour: &'static str,
    copies: u32,
    angle: f64,
}

impl Canvas {
    fn draw(&mut self, shape: &str) -> Result<(), HostError> {
        for copy in 0..self.copies {
            let angle = self.angle + 360.0 * f64::from(copy) / f64::from(self.copies);
            let colour = self.colour;
            writeln!(self.shapes, r#"<{shape} fill="{colour}" transform="rotate({angle})"/>"#)?;
        }
        Ok(())
    }
}

fn numbers<const N: usize>(arguments: &[Option<&Paint>]) -> Result<[f64; N], HostError> {
    let wrong = || HostError::from(format!("expected {N} numbers"));
    let mut numbers = Vec::new();
    for argument in arguments {
        match argument {
            Some(Paint::Number(number)) => numbers.push(*number),
            _ => return Err(wrong()),
        }
    }
    numbers.try_into().map_err(|_| wrong())
}

fn runtime() -> Result<Runtime<Canvas, Paint>, TableError> {
    let mut runtime: Runtime<Canvas, Paint> = Runtime::new();
    runtime.register_operation('F', "fill", |canvas, arguments| {
        let [Some(Paint::Colour(colour))] = arguments else {
            return Err("expected a colour".into());
        };
        canvas.colour = colour;
        Ok(())
    })?;
    runtime.register_operation('S', "symmetry", |canvas, arguments| {
        let [copies] = numbers(arguments)?;
        canvas.copies = (copies as u32).max(1);
        Ok(())
    })?;
    runtime.register_operation('T', "turn", |canvas, arguments| {
        let [] = numbers(arguments)?;
        canvas.angle += 180.0 / f64::from(canvas.copies);
        Ok(())
    })?;
    runtime.register_operation('C', "circle", |canvas, arguments| {
        let [distance, radius] = numbers(arguments)?;
        canvas.draw(&format!(r#"circle cy="{distance}" r="{radius}""#))
    })?;
    runtime.register_operation('P', "petal", |canvas, arguments| {
        let [base, tip, width] = numbers(arguments)?;
        let widest = (base + 2.0 * tip) / 3.0;
        canvas.draw(&format!(
            r#"path d="M0 {base}Q{width} {widest} 0 {tip}Q-{width} {widest} 0 {base}""#
        ))
    })?;

    let sizes = [0.0, 3.0, 8.0, 12.0, 18.0, 28.0, 42.0, 58.0, 76.0, 92.0, 100.0];
    let colours = [
        ('n', "#14213d"),
        ('t', "#2a9d8f"),
        ('o', "#f4a261"),
        ('r', "#e63946"),
        ('y', "#ffd166"),
        ('w', "#f1faee"),
    ];
    let table = runtime.table_mut();
    table.register_values(('a'..).zip(sizes.map(Paint::Number)))?;
    table.register_values(colours.map(|(character, colour)| (character, Paint::Colour(colour))))?;
    table.set_strict(true);
    Ok(runtime)
}

fn draw(text: &str) -> Result<String, Box<dyn Error>> {
    let mut canvas = Canvas { shapes: String::new(), colour: "black", copies: 1, angle: 0.0 };
    runtime()?.execute(text, &mut canvas)?;
    let frame = r#"xmlns="http://www.w3.org/2000/svg" width="280" height="280" viewBox="-100 -100 200 200""#;
    Ok(format!("<svg {frame}>\n{}</svg>\n", canvas.shapes))
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", draw(std::env::args().nth(1).as_deref().unwrap_or(FLOWER))?);
    Ok(())
}

#[test]
fn the_picture_in_the_docs_is_the_flower() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/images/flower.svg");
    assert_eq!(draw(FLOWER).unwrap(), std::fs::read_to_string(path).unwrap());
}
