//! A table as Markdown or LaTeX. Whatever its cells hold stays text.

use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Sheet {
    title: String,
    headings: Vec<String>,
    rows: Vec<Row>,
    /// How to read the cells.
    pub(super) note: String,
}

#[derive(Serialize)]
struct Row {
    name: String,
    cells: Vec<String>,
    settings: String,
}

impl Sheet {
    pub(super) fn new(title: &str, headings: Vec<String>) -> Self {
        Self { title: title.into(), headings, rows: Vec::new(), note: String::new() }
    }

    pub(super) fn push(&mut self, name: String, cells: Vec<String>, settings: String) {
        self.rows.push(Row { name, cells, settings });
    }
}

pub(super) fn markdown(sheet: &Sheet) -> String {
    let escaped = |letter: char| match letter {
        '\\' | '|' | '*' | '_' | '<' | '[' | '`' | '&' | '$' | '~' => format!("\\{letter}"),
        _ if letter.is_control() => " ".into(),
        _ => letter.into(),
    };
    let line = |first: &str, cells: &[String], last: &str| {
        let all = std::iter::once(first).chain(cells.iter().map(String::as_str)).chain([last]);
        format!("| {} |\n", all.map(|text| text.chars().map(escaped).collect()).collect::<Vec<String>>().join(" | "))
    };
    let rule = line("---", &vec!["---:".into(); sheet.headings.len()], "---");
    let rows: String = sheet.rows.iter().map(|row| line(&row.name, &row.cells, &row.settings)).collect();
    format!("{}{rule}{rows}\n{}\n", line(&sheet.title, &sheet.headings, "Settings"), sheet.note)
}

/// The columns share the width of the text, and the settings stand below them.
pub(super) fn latex(sheet: &Sheet) -> String {
    let count = sheet.headings.len();
    let across = |text: &str| {
        format!(
            "\\multicolumn{{{}}}{{@{{}}p{{\\linewidth}}@{{}}}}{{\\raggedright {}}} \\\\\n",
            count + 1,
            in_latex(text)
        )
    };
    let line = |name: &str, cells: &[String]| {
        let cells: String = cells.iter().map(|cell| format!(" & \\raggedleft {}", in_latex(cell))).collect();
        format!("\\raggedright {}{cells} \\tabularnewline\n", in_latex(name))
    };
    let columns = format!("@{{}}p{{{:.3}\\linewidth}}", (790.0 / count as f64).floor() / 1000.0).repeat(count);
    let with_settings = sheet.rows.iter().filter(|row| !row.settings.is_empty());
    [
        format!("\\par\\noindent{{\\footnotesize\n\\begin{{tabular}}{{@{{}}p{{0.2\\linewidth}}{columns}@{{}}}}\n"),
        across(&sheet.title) + "\\hline\n" + &line("Method", &sheet.headings) + "\\hline\n",
        sheet.rows.iter().map(|row| line(&row.name, &row.cells)).collect(),
        "\\hline\n".to_string() + &across(&sheet.note),
        with_settings.map(|row| across(&format!("{}: {}", row.name, row.settings))).collect(),
        "\\end{tabular}}\\par\n".into(),
    ]
    .concat()
}

const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho varsigma sigma \
    tau upsilon phi chi psi omega";

/// Without packages, pdflatex has few letters beyond ASCII. Any other is written as its code, so that names stay distinct.
fn in_latex(text: &str) -> String {
    let spelled = |letter: char| match letter {
        '&' | '%' | '$' | '#' | '{' | '}' => format!("\\{letter}"),
        '_' => "\\_\\allowbreak{}".into(),
        '/' => "/\\allowbreak{}".into(),
        '\\' => "\\textbackslash{}".into(),
        '^' | '~' => format!("\\{letter}{{}}"),
        '<' | '>' | '|' => format!("${letter}$"),
        '"' => "''".into(),
        '±' => "$\\pm$".into(),
        'α'..='ω' => format!("$\\{}$", GREEK.split(' ').nth(letter as usize - 'α' as usize).unwrap_or_default()),
        ' '..='}' | 'À'..='ÿ' if !"ÐÞðþ".contains(letter) => letter.into(),
        _ if letter.is_control() => " ".into(),
        _ => format!("{{\\tiny U+{:04X}}}\\allowbreak{{}}", u32::from(letter)),
    };
    text.chars().map(spelled).collect::<String>().replace("$\\pm$ ", "$\\pm$")
}
