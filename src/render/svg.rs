//! A picture as an SVG document.

use crate::algebra::collecting::Collect;
use crate::symbolic::plot::Picture;
use crate::symbolic::plot::shape::Point;
use crate::symbolic::plot::window::{tick_label, ticks};

const COLOURS: [&str; 6] = ["#1f6fb4", "#d62728", "#2a9235", "#9440b0", "#138f9c", "#c77700"];
const SIDE: f64 = 600.0;
const NAMESPACE: &str = r#"xmlns="http://www.w3.org/2000/svg""#;
const FONT: &str = r#"font-family="sans-serif" font-size="13""#;
const STROKE: &str = r#"stroke-linecap="round" stroke-linejoin="round" clip-path="url(#frame)""#;
const MARGIN: f64 = 60.0;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, " ")
}

pub fn document(picture: &Picture) -> String {
    let place = |point: Point| {
        let [u, v] = picture.unit_position(point);
        [MARGIN + u * SIDE, MARGIN / 2.0 + (1.0 - v) * SIDE]
    };
    let path = |points: &[Point]| {
        format!(
            "M{}",
            points
                .iter()
                .map(|&point| {
                    let [x, y] = place(point);
                    format!("{x:.1} {y:.1}")
                })
                .collect_vec()
                .join(" ")
        )
    };
    let text = |[x, y]: Point, anchor: &str, colour: &str, text: &str| {
        format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{colour}">{}</text>"#, escaped(text))
    };
    let stroke = |data: &str, colour: &str, width: f64| {
        format!(r#"<path d="{data}" fill="none" stroke="{colour}" stroke-width="{width}" {STROKE}/>"#)
    };
    let [[left, right], [bottom, top]] = picture.window;
    let height = SIDE + 1.3 * MARGIN + 20.0 * picture.curves.len() as f64;
    let frame = format!(r#"x="{MARGIN}" y="{}" width="{SIDE}" height="{SIDE}""#, MARGIN / 2.0);
    let mut parts = vec![
        format!(
            r#"<svg {NAMESPACE} width="{0}" height="{height}" viewBox="0 0 {0} {height}" {FONT}>"#,
            SIDE + 1.5 * MARGIN
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        format!(r##"<clipPath id="frame"><rect {frame}/></clipPath><rect {frame} fill="none" stroke="#888"/>"##),
    ];
    for (axis, value) in
        [0, 1].into_iter().flat_map(|axis| ticks(picture.window[axis]).into_iter().map(move |value| (axis, value)))
    {
        let ends = if axis == 0 { [[value, bottom], [value, top]] } else { [[left, value], [right, value]] };
        let [x, y] = place(ends[0]);
        parts.push(stroke(&path(&ends), if value == 0.0 { "#555" } else { "#e4e4e4" }, 1.0));
        parts.push(if axis == 0 {
            text([x, y + 18.0], "middle", "#333", &tick_label(value))
        } else {
            text([x - 6.0, y + 4.0], "end", "#333", &tick_label(value))
        });
    }
    parts.push(text([MARGIN + SIDE + 14.0, MARGIN / 2.0 + SIDE], "middle", "#333", &picture.axes[0]));
    parts.push(text([MARGIN, MARGIN / 2.0 - 10.0], "middle", "#333", &picture.axes[1]));
    for (index, (curve, colour)) in picture.curves.iter().zip(COLOURS.iter().cycle()).enumerate() {
        parts.push(stroke(&curve.paths.iter().map(|points| path(points)).collect::<String>(), colour, 2.0));
        parts.push(text([MARGIN, SIDE + 1.2 * MARGIN + 20.0 * index as f64], "start", colour, &curve.label));
    }
    parts.extend(picture.marks.iter().map(|&point| {
        let [x, y] = place(point);
        format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="4" fill="black"/>"#)
    }));
    parts.join("\n") + "\n</svg>\n"
}
