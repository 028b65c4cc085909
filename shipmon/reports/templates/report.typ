// Lays out the values of reports/layout.py. Strings from there are shown as they are and never evaluated.
#let report = json(bytes(sys.inputs.report))
#let (navy, grey, rule, tint) = ("#12395b", "#616e7c", "#d5dbe1", "#f1f5f9").map(rgb)

#set document(title: report.kind + ": " + report.title)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, number-width: "tabular", fill: rgb("#1f2933"), ligatures: false, hyphenate: false)
#set par(leading: 0.55em, spacing: 0.85em)
#set page(paper: "a4", margin: (x: 17mm, top: 17mm, bottom: 20mm), footer: context {
  set text(size: 8pt, fill: grey)
  grid(columns: (1fr, auto), column-gutter: 2em, report.footer, counter(page).display("1 / 1", both: true))
})
#show heading.where(level: 1): it => block(
  width: 100%, above: 1.4em, below: 0.7em, inset: (bottom: 5pt), stroke: (bottom: 0.7pt + navy), sticky: true,
  text(size: 13.5pt, fill: navy, it.body),
)

#let caption(title) = block(above: 1.3em, below: 0.7em, sticky: true, text(weight: "bold", fill: navy, title))
#let remark(note) = if note != "" { block(above: 0.7em, text(size: 8.5pt, fill: grey, note)) }

#let figures(it) = block(above: 1.3em, below: 1.3em, breakable: false, grid(
  columns: (1fr,) * it.figures.len(), column-gutter: 4pt, fill: tint, inset: (x: 6pt, y: 8pt),
  ..it.figures.map(item => stack(
    spacing: 6pt,
    text(size: 9pt, fill: grey, item.name),
    text(size: if item.text.len() > 10 { 10.5pt } else { 13pt }, weight: "bold", fill: navy, item.text)
      + text(size: 8pt, " " + item.unit),
    text(size: 9pt, item.change),
  )),
))

#let cell(column, value) = if column.is_rating and value in report.rating_colours {
  box(
    fill: rgb(report.rating_colours.at(value)), radius: 2pt, outset: (y: 2pt), inset: (x: 4pt),
    text(fill: white, weight: "bold", value),
  )
} else { value }

#let data-table(it) = block(breakable: it.rows.len() > 14, above: 1.3em, {
  caption(it.title)
  set text(size: 9pt)
  table(
    columns: it.columns.map(column => column.width * 1fr),
    align: it.columns.map(column => if column.numeric { right } else if column.is_rating { center } else { left }),
    inset: (x, _) => (left: if x > 0 and not it.columns.at(x).numeric { 10pt } else { 4pt }, right: 4pt, y: 3.8pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + navy } else { 0.4pt + rule }),
    fill: (_, y) => if y == it.rows.len() + 1 { tint },
    table.header(..it.columns.map(column => {
      text(weight: "bold", column.name)
      if column.unit != "" { linebreak() + text(fill: grey, column.unit) }
    })),
    ..it.rows.map(row => it.columns.zip(row).map(pair => table.cell(breakable: false, cell(..pair)))).flatten(),
    ..it.total.map(strong),
  )
  remark(it.note)
})

#text(size: 9pt, fill: grey, tracking: 0.6pt, upper(report.kind))
#block(above: 0.9em, below: 1.1em, text(size: 23pt, weight: "bold", fill: navy, report.title))
#text(fill: grey, report.subtitle)
#if report.warning != "" { block(width: 100%, fill: rgb("#fff4d6"), inset: 6pt, radius: 2pt, report.warning) }

#for section in report.sections {
  heading(section.title)
  for it in section.blocks {
    if it.kind == "text" {
      par(if it.lead { text(size: 12.5pt, it.text) } else { it.text })
    } else if it.kind == "points" {
      list(spacing: 0.7em, ..it.points.map(((name, says)) => if name == "" { says } else { strong(name) + [: ] + says }))
    } else if it.kind == "figures" {
      figures(it)
    } else if it.kind == "table" {
      data-table(it)
    } else {
      block(breakable: false, above: 1.3em, {
        caption(it.title)
        image(bytes(it.svg), format: "svg", width: 100%, alt: it.sentence)
        remark(it.sentence)
      })
    }
  }
}
