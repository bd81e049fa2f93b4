//! The LaTeX of random expressions means what they do: a small reader turns it back into the language.

mod common;

use fastrand::Rng;

/// Reads the mathematics that bezout writes, as a person would: a product binds no tighter than `/`.
struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn take(&mut self, token: &str) -> bool {
        self.0 = self.0.trim_start();
        let rest = self.0.strip_prefix(token);
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    fn until(&mut self, closing: &str) -> String {
        let inner = self.sum();
        assert!(self.take(closing), "expected {closing} at {}", self.0);
        format!("({inner})")
    }

    fn group(&mut self) -> String {
        assert!(self.take("{"), "expected a group at {}", self.0);
        self.until("}")
    }

    fn sum(&mut self) -> String {
        let mut text = if self.take("-") { "-".to_string() } else { String::new() } + &self.product();
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.take(sign)) {
            text = text + sign + &self.product();
        }
        text
    }

    fn product(&mut self) -> String {
        let mut text = self.power();
        loop {
            self.0 = self.0.trim_start();
            if self.0.is_empty() || ["+", "-", ")", "}", "\\right"].iter().any(|end| self.0.starts_with(end)) {
                return text;
            }
            let is_quotient = self.take("/") || self.take("\\mathbin{/}");
            self.take("\\cdot");
            text = text + if is_quotient { "/" } else { "*" } + &self.power();
        }
    }

    fn power(&mut self) -> String {
        let mut text = self.primary();
        if self.take("!") {
            text = format!("({text}!)");
        }
        if self.take("^") {
            text = format!("({text}^{})", self.group());
        }
        assert!(!self.take("^"), "a double superscript");
        text
    }

    fn primary(&mut self) -> String {
        let functions =
            [("\\sinh", "sinh"), ("\\sin", "sin"), ("\\cos", "cos"), ("\\log", "log"), ("\\arctan", "atan")];
        if let Some((_, name)) = functions.into_iter().find(|(command, _)| self.take(command)) {
            return name.to_string() + &self.primary();
        }
        match () {
            _ if self.take("(") => self.until(")"),
            _ if self.take("\\left|") => format!("abs{}", self.until("\\right|")),
            _ if self.take("\\frac") => format!("({}/{})", self.group(), self.group()),
            _ if self.take("\\sqrt") => format!("sqrt{}", self.group()),
            _ if self.take("\\mathrm{e}^") => format!("exp{}", self.group()),
            _ if self.take("\\mathrm{i}") => "I".into(),
            _ if self.take("\\pi") => "pi".into(),
            _ => {
                let digits = self.0.find(|c: char| !c.is_ascii_digit()).unwrap_or(self.0.len());
                let (word, rest) = self.0.split_at(digits.max(1));
                assert!(word.chars().all(char::is_alphanumeric), "cannot read {}", self.0);
                self.0 = rest;
                word.into()
            }
        }
    }
}

fn expression(random: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return ["x", "y", "n", "2", "3", "pi", "I", "(2n)", "(x + 1)", "n!"][random.usize(..10)].into();
    }
    let shapes = [
        "(A + B)",
        "(A - B)",
        "(A*B)",
        "(A/(B + z))",
        "(z^(A/(B*w)))",
        "((A + z)^B)",
        "(-A)",
        "(z^(1/(2A + w)))",
        "(z^(1/(3n)))",
        "sin(A)",
        "exp(A)",
        "log(A + z)",
        "sqrt(A)",
        "abs(A + z)",
        "atan(A + z)",
        "(A^2)",
        "((A + z)^(-2/3))",
    ];
    let shape = shapes[random.usize(..shapes.len())];
    shape.replace('A', &expression(random, depth - 1)).replace('B', &expression(random, depth - 1))
}

#[test]
fn latex_means_what_the_value_is() {
    let mut random = Rng::with_seed(1);
    let texts: Vec<String> = (0..300).map(|k| expression(&mut random, 1 + k % 2)).collect();
    let written = common::bezout(&[], texts.iter().map(|text| format!("latex({text})\n")).collect::<String>()).output();
    assert_eq!(written.lines().count(), texts.len());
    let check = |(latex, text): (&str, &String)| {
        let bare = latex.replace("\\Bigl", "").replace("\\Bigr", "").replace("\\allowbreak ", "");
        let mut reader = Reader(&bare);
        let read = reader.sum();
        assert_eq!(reader.0, "", "{latex}");
        format!("assert({read} == {text})\n")
    };
    let checks: String = written.lines().zip(&texts).map(check).collect();
    assert_eq!(common::bezout(&[], checks + "print(\"ok\")").output(), "ok\n");
}

#[test]
fn a_document_holds_no_character_that_latex_lacks() {
    let script = "# x ≤ 2 ≠ π, √2 and 2ⁿ\nsolve(x² ≤ 4 and x ≠ 1)\nprint(\"a ≥ b\")\nsteps diff(θ²·α, θ)\n1 ≤ ∞ ≤\n";
    let document = common::bezout(&["--standalone", "--keep-going"], script).stdout;
    assert!(document.contains("\\le") && document.is_ascii(), "{document}");
}
