//! Random homework: most of it gets a lesson, every claim of every working is true, and steps change no result.
//!
//! `HUNT_ROUNDS` and `HUNT_SEED` make the run longer, or another one. `--nocapture` shows the share of each subject.

#[expect(dead_code, reason = "only the output of a run is read here")]
mod common;

use common::setting;
use serde_json::Value;

/// The share of each subject that a lesson must solve.
const LEAST_SHARE: f64 = 0.9;

fn instance(pattern: &str, random: &mut fastrand::Rng) -> String {
    "PQRABC".chars().fold(pattern.to_string(), |text, letter| {
        let (size, is_negative) = (random.u8(1..5), letter < 'P' && random.bool());
        let [plus, minus] = if is_negative { ["-", "+"] } else { ["+", "-"] };
        // A sign goes into the operator before it, as a person would write it, unless a power follows.
        let text = text.replace(&format!("{letter}^"), &format!("({}{size})^", if is_negative { "-" } else { "" }));
        let text = text.replace(&format!("+ {letter}"), &format!("{plus} {size}"));
        let text = text.replace(&format!("- {letter}"), &format!("{minus} {size}"));
        text.replace(letter, &if is_negative { format!("(-{size})") } else { size.to_string() })
    })
}

fn answers(flags: &[&str], statements: &[String]) -> Vec<Value> {
    let run = common::bezout(&[&["--json", "--keep-going"], flags].concat(), statements.join("\n"));
    let answers: Vec<Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(answers.len(), statements.len(), "{}", run.stderr);
    answers
}

fn claims(answer: &Value) -> Vec<String> {
    answer["steps"].as_array().unwrap().iter().filter_map(|step| Some(step["claim"].as_str()?.to_string())).collect()
}

/// The names that a working defines, as in `u = x^2`, each as often as it does so.
fn definitions(answer: &Value) -> Vec<&str> {
    let is_definition = |step: &&Value| ["substitute", "a new unknown"].iter().any(|reason| step["reason"] == *reason);
    let steps = answer["steps"].as_array().unwrap().iter().filter(is_definition);
    steps.map(|step| step["value"].as_str().unwrap().split(' ').next().unwrap()).collect()
}

/// What is wrong with the workings of one subject.
fn faults(subject: &str, exercises: &[String]) -> Vec<String> {
    let (watched, plain) = (answers(&["--steps"], exercises), answers(&[], exercises));
    let mut faults = Vec::new();
    let mut untaught = Vec::new();
    let mut all_claims = Vec::new();
    for ((exercise, watched), plain) in exercises.iter().zip(&watched).zip(&plain) {
        if watched["result"] != plain["result"]
            || watched["error"] != plain["error"]
            || plain["error"]["kind"] == "internal"
        {
            faults.push(format!("{exercise}: {} with steps, and {} without", watched["result"], plain));
        }
        let names = definitions(watched);
        if names.iter().enumerate().any(|(i, name)| names[..i].contains(name)) {
            faults.push(format!("{exercise}: a name is given twice"));
        }
        let is_taught = watched["steps"]
            .as_array()
            .unwrap()
            .iter()
            .any(|step| step["label"] == "line" || step["label"] == "=" || step["label"] == "matrix");
        if !is_taught {
            untaught.push(exercise.as_str());
        }
        all_claims.extend(claims(watched).into_iter().map(|claim| (exercise, claim)));
    }
    let verdicts = answers(&[], &all_claims.iter().map(|(_, claim)| claim.clone()).collect::<Vec<_>>());
    for ((exercise, claim), verdict) in
        all_claims.iter().zip(verdicts).filter(|(_, verdict)| verdict["result"] != "true")
    {
        faults.push(format!("{exercise} claims {claim}: {}", verdict["error"]["message"]));
    }
    let share = 1.0 - untaught.len() as f64 / exercises.len() as f64;
    println!(
        "{subject}: {:.0}% of {} taught, {} claims; not {untaught:?}",
        100.0 * share,
        exercises.len(),
        all_claims.len()
    );
    if share < LEAST_SHARE {
        faults.push(format!("{subject}: no lesson for {untaught:?}"));
    }
    faults
}

#[test]
fn homework_gets_true_lessons() {
    let mut random = fastrand::Rng::with_seed(setting("HUNT_SEED", 1));
    let mut found = Vec::new();
    for section in include_str!("homework.txt").split("\n[").skip(1) {
        let (subject, patterns) = section.split_once(']').unwrap();
        let patterns =
            patterns
                .lines()
                .filter(|line| !line.trim().is_empty())
                .collect::<Vec<_>>()
                .repeat(setting("HUNT_ROUNDS", 2) as usize);
        found.extend(faults(
            subject,
            &patterns.iter().map(|pattern| instance(pattern, &mut random)).collect::<Vec<_>>(),
        ));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}
