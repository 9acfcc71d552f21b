//! Seeded properties of the whole pipeline.

use fastrand::Rng;
use sympool_diagnostics::{Format, Source};
use sympool_intern::Pool;
use sympool_ops::syntax::{SyntaxKind, SyntaxTree};
use sympool_ops::{Options, Program, Table};

fn source(text: &str) -> Source {
    Source::new("generated", text)
}

fn parse(text: &str) -> SyntaxTree {
    SyntaxTree::parse(&source(text), &mut Pool::new())
}

fn format(text: &str) -> String {
    parse(text).format().into_result().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn compile(text: &str) -> Program {
    let outcome = Program::compile(&source(text), Options::new());
    outcome.into_result().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn comments(text: &str) -> Vec<String> {
    let elements = parse(text).syntax().descendants_with_tokens();
    let comments = elements.filter(|element| element.kind() == SyntaxKind::Comment);
    comments.map(|comment| comment.to_string().split_whitespace().collect()).collect()
}

/// Writes a valid program as a list of tokens.
struct Generator {
    rng: Rng,
    tokens: Vec<String>,
    values: Vec<String>,
    /// Each name with its number of parameters.
    callables: Vec<(String, usize)>,
}

impl Generator {
    fn program(seed: u64) -> Vec<String> {
        let callables = vec![("dot".into(), 1), ("größe-2".into(), 3)];
        let mut it =
            Generator { rng: Rng::with_seed(seed), tokens: vec![], values: vec![], callables };
        it.push("op dot ( x ) as 'a' ; op größe-2 ( x , .. ) ; let _ = 1 as '5' ;");
        for number in 0..it.rng.usize(..10) {
            match it.rng.usize(..5) {
                0 => it.def(number),
                1 => it.declare(&format!(
                    "as '{}'",
                    ["A", "b", "😀", "\\\\", "\\n", "\\'", "é", "\"", "`", "!"][number]
                )),
                _ => it.statement(0),
            }
        }
        it.tokens
    }

    fn push(&mut self, tokens: &str) {
        self.tokens.extend(tokens.split_whitespace().map(String::from));
    }

    fn list(&mut self, brackets: [&str; 2], count: usize, mut item: impl FnMut(&mut Self, usize)) {
        self.push(brackets[0]);
        for index in 0..count {
            item(self, index);
            if index + 1 < count || (brackets[0] == "(" && self.rng.bool()) {
                self.push(",");
            }
        }
        self.push(brackets[1]);
    }

    fn literal(&mut self, depth: usize) {
        let scalars = [
            "0",
            "-0",
            "1",
            "1.0",
            "2.5e-9",
            "1e21",
            "true",
            "null",
            r#""""#,
            r#""\u001b\"é\u{1F600}""#,
        ];
        let count = self.rng.usize(..3);
        match self.rng.usize(depth..8) {
            0 | 1 => self.list(["[", "]"], count, |it, _| it.literal(depth + 1)),
            2 => self.list(["{", "}"], count, |it, index| {
                it.push(&format!("\"k{}\" :", 9 - index));
                it.literal(depth + 1);
            }),
            _ => {
                let scalar = self.rng.choice(scalars).unwrap();
                self.push(scalar);
            }
        }
    }

    fn value(&mut self) {
        match self.rng.choice(&self.values).filter(|_| self.rng.bool()) {
            Some(name) => self.tokens.push(name.clone()),
            None => self.literal(0),
        }
    }

    fn declare(&mut self, clause: &str) {
        let name = format!("v{}", self.values.len());
        self.push(&format!("let {name} ="));
        self.value();
        self.push(&format!("{clause} ;"));
        self.values.push(name);
    }

    fn def(&mut self, number: usize) {
        let (outer, count) = (self.values.len(), self.rng.usize(..3));
        self.push(&format!("def d{number}"));
        self.list(["(", ")"], count, |it, index| {
            it.push(&format!("p{index}"));
            it.values.push(format!("p{index}"));
        });
        self.block(1);
        self.values.truncate(outer);
        self.callables.push((format!("d{number}"), count));
    }

    fn block(&mut self, depth: usize) {
        let outer = self.values.len();
        self.push("{");
        for _ in 0..self.rng.usize(..4) {
            self.statement(depth);
        }
        self.tokens.pop_if(|last| last == ";" && self.rng.bool());
        self.push("}");
        self.values.truncate(outer);
    }

    fn statement(&mut self, depth: usize) {
        match self.rng.usize(depth..9) {
            0..=2 => self.block(depth + 1),
            3 => self.declare(""),
            4 => self.push("`a5a\\u0035` ;"),
            _ => {
                let (name, count) = self.rng.choice(&self.callables).unwrap().clone();
                self.push(&name);
                self.list(["(", ")"], count, |it, _| it.value());
                self.push(";");
            }
        }
    }
}

fn spaced(tokens: &[String], rng: &mut Rng) -> String {
    let trivia = [
        " ",
        "\t",
        "\n",
        "\r\n",
        "\r",
        "\n\n\n",
        "\u{a0}",
        "// line \n",
        "/* b */",
        "/* t\r\nall */",
    ];
    let rarity = rng.usize(1..12);
    let mut text = String::new();
    for token in tokens {
        text += token;
        let extra = if rng.usize(..rarity) == 0 { rng.usize(1..4) } else { 0 };
        text.extend((0..extra).map(|_| rng.choice(trivia).unwrap()));
        text += if extra == 0 { " " } else { "" };
    }
    text
}

#[test]
fn formatting_is_idempotent_and_keeps_meaning_and_comments() {
    for seed in 0..600 {
        let text = spaced(&Generator::program(seed), &mut Rng::with_seed(seed));
        let formatted = format(&text);
        assert_eq!(format(&formatted), formatted, "seed {seed}");
        assert_eq!(comments(&formatted), comments(&text), "{text:?}");
        assert!(compile(&formatted).calls().eq(compile(&text).calls()), "{text:?}");
    }
}

#[test]
fn a_program_its_table_and_that_unpacked_make_the_same_calls() {
    let mut call_count = 0;
    for seed in 0..500 {
        let text = Generator::program(seed).join(" ");
        let program = compile(&text);
        let json = program.pack().into_result().unwrap().to_json();
        serde_json::from_str::<serde_json::Value>(&json).unwrap();
        let table = Table::from_json(&source(&json)).into_result().unwrap();
        assert!(table.diagnostics().is_empty(), "{json}");
        assert!(table.calls(table.sequence()).eq(program.calls()), "{text}");

        let unpacked = table.unpack().into_result().unwrap();
        assert_eq!(format(&unpacked), unpacked);
        assert!(compile(&unpacked).calls().eq(program.calls()), "{text}");
        call_count += program.calls().count();
    }
    assert!(call_count > 1000, "{call_count}");
}

#[test]
fn any_text_has_a_tree_with_that_text_and_never_panics() {
    let junk = [
        "\"", "'", "`", "\\", "/*", "“", "’", "\0", "-", ".", "..", "import", "let", "op", "def",
        "as", "_", "(", ")", "{", "}", "[", "]", ";", ",", ":", "=", "\n", "😀", "1e", "x",
        "\"k\"", "'c'",
    ];
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let mut tokens =
            if seed % 3 == 0 { vec![String::new(); 30] } else { Generator::program(seed) };
        for _ in 0..if seed % 3 == 0 { 30 } else { rng.usize(1..4) } {
            let index = rng.usize(..tokens.len());
            tokens[index] = if rng.usize(..4) == 0 { "" } else { rng.choice(junk).unwrap() }.into();
        }
        let text = tokens.join(rng.choice(["", " ", " ", "\n"]).unwrap());
        assert_eq!(parse(&text).syntax().text(), text.as_str());

        let outcome = Program::compile(&source(&text), Options::new().with_inference(rng.bool()));
        for diagnostic in outcome.diagnostics().iter().take(2) {
            assert!(diagnostic.render(Format::Rich).contains("generated:"));
        }
        if let Some(program) = outcome.value() {
            assert!(compile_again(&text).calls().eq(program.calls()), "{text:?}");
        }
        let json = Table::from_json(&source(&format!(r#"{{"values": {{"a": {text}}}}}"#)));
        assert_eq!(json.value().is_some(), json.diagnostics().is_empty());
    }
}

fn compile_again(text: &str) -> Program {
    Program::compile(&source(&format(text)), Options::new().with_inference(true))
        .into_result()
        .unwrap()
}
