// The design of every PDF report. pdf.py supplies the content.
#let report = json(bytes(sys.inputs.report))
#let (ink, muted, accent) = (rgb("#16242e"), rgb("#51626e"), rgb("#0b6485"))
#let (hairline, wash) = (0.4pt + rgb("#d3dbe0"), rgb("#f2f6f8"))
#let tones = (plain: muted, good: rgb("#0a6b4d"), bad: rgb("#b3261e"), doubtful: rgb("#8a5700"))
#tones.insert("unconfirmed", tones.doubtful)

#set document(title: report.title)
#set text(font: "Noto Sans", size: 9pt, fill: ink, lang: report.language)
#set page(
  paper: "a4",
  margin: (x: 17mm, top: 17mm, bottom: 20mm),
  footer: context text(7pt, muted)[
    #report.made · #report.words.footer
    #h(1fr) #counter(page).display("1 / 1", both: true)
  ],
)
#show heading.where(level: 1): set text(19pt, weight: 600)
#show heading.where(level: 2): set text(13pt, weight: 600)
#show heading.where(level: 2): set block(above: 20pt, below: 10pt)
#show heading.where(level: 3): set text(9.5pt, weight: 600)
#show heading.where(level: 3): set block(above: 13pt, below: 7pt)

#let note(words) = if words != "" { block(above: 5pt, text(7.5pt, muted, words)) }
#let notice(colour, body) = block(
  width: 100%, inset: 8pt, fill: colour.lighten(90%), stroke: (left: 2.5pt + colour), body,
)
// A long word, such as a file's name, may break anywhere rather than run off the page.
#show regex("\\S{32,}"): word => word.text.clusters().join(sym.zws)

#let listing(columns, header, cells, align: left, size: 8pt) = text(size, table(
  columns: columns,
  align: align,
  inset: (x: 3pt, y: 3.6pt),
  stroke: (_, _) => (bottom: hairline),
  ..if header.len() > 0 {
    (table.header(..header, table.hline(stroke: 0.8pt + ink)),)
  },
  ..cells,
))

#let data-table(one) = {
  let count = one.columns.len()
  let groups = one.columns.fold((), (found, column) => {
    if found.len() > 0 and found.last().at(0) == column.group { found.last().at(1) += 1 }
    else { found.push((column.group, 1)) }
    found
  })
  let header = if groups.len() > 1 {
    groups.map(((name, span)) => table.cell(
      colspan: span, align: center, stroke: (bottom: if name != "" { hairline }), text(muted, name),
    ))
  } else { () }
  if one.columns.any(column => column.heading != "") {
    header += one.columns.map(column => table.cell(
      align: bottom + if column.is_number { right } else { left },
      text(weight: 600, column.heading) + if column.unit != "" { text(muted)[ (#column.unit)] },
    ))
  }
  let is-wide = count > 8
  block(breakable: one.rows.len() > 14, {
    heading(level: 3, [#one.title #h(4pt) #text(7pt, weight: 400, tones.doubtful, one.tag)])
    listing(
      one.columns.map(column => column.width * 1fr),
      header,
      one.rows.flatten(),
      align: one.columns.map(column => if column.is_number { right } else { left }),
      size: if count > 13 { 5.8pt } else if is-wide { 6.8pt } else { 8pt },
    )
    note(one.note)
  })
}

#let picture(one) = block(breakable: false, {
  heading(level: 3, one.title)
  image(bytes(one.svg), format: "svg", width: 100%, alt: one.title)
  if one.at("legend", default: ()).len() > 0 {
    block(above: 5pt, text(7.5pt, muted, one.legend.map(swatch => box[
      #box(circle(radius: 2.8pt, fill: rgb(swatch.colour))) #swatch.label
    ]).join(h(6pt))))
  }
  note(one.note)
})

#let blocks(all) = {
  let is-half(at) = at < all.len() and all.at(at).at("is_half", default: false)
  let at = 0
  while at < all.len() {
    let one = all.at(at)
    if is-half(at) {
      let pair = all.slice(at, at + if is-half(at + 1) { 2 } else { 1 })
      block(above: 13pt, grid(columns: (1fr, 1fr), gutter: 14pt, ..pair.map(half => if half.kind == "table" { data-table(half) } else { picture(half) })))
      at += pair.len() - 1
    } else if one.kind == "table" { data-table(one) }
    else if one.kind != "text" { picture(one) }
    else {
      let body = one.paragraphs.map(par).join()
      if one.tone == "plain" { body }
      else { notice(if one.tone == "warning" { rgb("#b87400") } else { accent }, body) }
    }
    at += 1
  }
}

#text(accent, weight: 600)[ecomarpol]
#v(-8pt)
= #report.title
#text(muted, report.subtitle)

#if report.figures.len() > 0 {
  let count = report.figures.len()
  grid(
    columns: (1fr,) * if count > 5 { calc.ceil(count / calc.ceil(count / 4)) } else { count },
    gutter: 6pt,
    inset: 7pt,
    ..report.figures.map(one => grid.cell(fill: wash, stroke: (top: 2pt + accent), stack(
      spacing: 6pt,
      text(8pt, muted, one.label),
      [#text(14pt, weight: 600, one.value) #text(muted, one.unit)],
      ..if one.note != "" { (text(7pt, tones.at(one.tone), one.note),) },
    ))),
  )
}
#if report.warnings.len() > 0 { notice(rgb("#b87400"), text(8pt, list(..report.warnings))) }
#if report.leading.len() > 0 {
  notice(accent, text(8pt)[
    #text(weight: 600, report.words.leading)
    #enum(..report.leading)
    #report.unconfirmed
  ])
} else { note(report.unconfirmed) }

#for section in report.sections {
  if section.heading != "" { heading(level: 2, section.heading) }
  blocks(section.blocks)
}

#if report.provenance != "" {
  pdf.attach("provenance.json", bytes(report.provenance), mime-type: "application/json")
}
#if report.inputs.len() > 0 [
  == #report.words.inputs
  #listing((2fr, 3fr), (), report.inputs.flatten())
]
#if report.assumptions.len() > 0 [
  == #report.words.assumptions
  #block(sticky: true)[#report.words.defaults]
  #for group in report.assumptions {
    heading(level: 3, [#group.heading #h(4pt) #text(7.5pt, weight: 400, muted, group.meaning)])
    listing(
      (3fr, 2fr, 4fr),
      ("default", "value", "source").map(name => text(weight: 600, report.words.at(name))),
      group.rows.map(((label, value, source)) => (label, value, text(muted, source))).flatten(),
      size: 7pt,
    )
  }
]
