#import "figure.typ": drawn
#import "fonts.typ": fonts, maths-font
#import "maths.typ": fitted, formula, sentence

// All text arrives as JSON strings, which Typst shows as they are and never reads as markup.
#let doc = json(bytes(sys.inputs.document))

#set document(title: doc.title)
#set page(paper: "a4", margin: (x: 15mm, top: 14mm, bottom: 17mm), footer-descent: 35%)
#set text(font: fonts, size: 10pt, lang: "en", region: "IN")
#set par(leading: 0.6em, spacing: 0.7em)
#set table(stroke: 0.4pt, inset: (x: 3pt, y: 3.5pt))
// Figures and words in a formula match the text around it; the maths font draws the rest.
#show math.equation: set text(
  font: ((name: "Noto Sans", covers: regex("[0-9A-Za-z.,?°%₹+−×÷=<>:/¼-¾⅐-⅞]")), maths-font, "Noto Sans"),
)

// The width beside a question's number, and the length of a figure's unit. Solutions are in two columns.
#let (room, unit) = if doc.solutions { (78mm, 0.62pt) } else { (170mm, 0.75pt) }
#let page-height = 297mm - 14mm - 17mm
#let prose(pieces) = sentence(pieces, room)

#let shown(option) = if "figure" in option { box(baseline: 100% - 0.8em, drawn(option.figure, unit)) } else if option.formula == none { prose(option.text) } else { formula(option.formula) }

#let footer(left, pages) = context text(size: 8pt, grid(
  columns: (1fr, auto), column-gutter: 2em, left, pages(),
))

#let page-of-set(end) = () => [Page #counter(page).get().first() of #counter(page).at(end).first()]

#let blank(label, filled) = grid(
  columns: (auto, 1fr), column-gutter: 4pt, align: bottom, pad(bottom: 2.5pt, label),
  block(width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 2.5pt), strong(filled)),
)

#let masthead(label) = grid(
  columns: (1fr, auto), column-gutter: 1em, align: (left, right + horizon),
  {
    if doc.school != "" { block(below: 9pt, text(size: 10.5pt, doc.school)) }
    text(size: 15pt, weight: "bold", doc.title)
  },
  if label != "" { box(stroke: 0.9pt, inset: (x: 8pt, y: 6pt), radius: 2pt, text(size: 12pt, strong(label))) },
)

#let numbered(number, body, breakable: false, gap: 11pt) = block(breakable: breakable, above: gap, grid(
  columns: (if number < 100 { 2.1em } else { 2.7em }, 1fr), strong[#number.], body,
))

#let data-table(rows) = table(
  columns: rows.first().len(), inset: (x: 0.55em, y: 0.45em), stroke: 0.5pt,
  align: (x, _) => horizon + if x == 0 { left } else { right },
  table.header(..rows.first().map(cell => strong(prose(cell)))),
  ..rows.slice(1).map(row => row.map(cell => [#prose(cell)])).flatten(),
)

// Figures that follow one another share a line if it has room. A figure keeps the words above it.
#let stimulus(blocks) = for (i, each) in blocks.enumerate() {
  if "figure" in each { box(drawn(each.figure, unit)) + h(8mm, weak: true) }
  else if "say" in each and "figure" in blocks.at(i + 1, default: (:)) { block(sticky: true, prose(each.say)) }
  else if "say" in each { par(prose(each.say)) }
  else {
    // A number cannot wrap, so a table that is too wide gets smaller type.
    block(context {
      let natural = measure(data-table(each.table.slice(1))).width
      set text(size: calc.min(1, 0.85 * room / natural) * 1em)
      data-table(each.table)
    })
  }
}

#let shared(run) = {
  block(below: 7pt, sticky: true, strong(run.heading))
  pad(left: 2.1em, stimulus(run.stimulus))
}

#let asking(question) = {
  par(prose(question.text))
  if question.options.len() > 0 {
    block(above: 7pt, grid(
      columns: (1fr,) * question.across, row-gutter: 6pt, column-gutter: 6pt, align: horizon,
      ..question.options.map(option => par(hanging-indent: 1.7em, box(width: 1.7em, option.label) + shown(option))),
    ))
  }
  if doc.space > 0 { block(height: doc.space * 1mm, spacing: 0pt) }
  if question.options.len() == 0 {
    block(above: 10pt, width: 100%, align(right)[Answer #box(width: 45mm, stroke: (bottom: 0.4pt), height: 1pt)])
  }
}

// `height` is the most that one page can give to the run.
#let ask(run, height) = if run.heading == none {
  for (i, question) in run.questions.enumerate() {
    numbered(run.first + i, if question.beside {
      grid(columns: (1fr, auto), column-gutter: 4mm, asking(question), drawn(run.stimulus.first().figure, unit))
    } else { stimulus(run.stimulus) + asking(question) })
  }
} else {
  let cells = run.questions.enumerate().map(((i, question)) => numbered(run.first + i, asking(question)))
  context {
    let tall(body) = measure(body, width: 180mm).height
    // Questions that must run over get the stimulus again, unless it would leave them no room.
    let repeat = tall(shared(run)) + calc.max(..cells.map(tall)) + 11pt < page-height
    let whole = grid(
      columns: 1fr, row-gutter: 11pt,
      if repeat { grid.header(shared(run)) } else { shared(run) },
      ..cells.map(grid.cell.with(breakable: false)),
    )
    block(above: 16pt, below: 16pt, breakable: tall(whole) + 16pt > height(), whole)
  }
}

#let steps(list) = for (say, figure, working, wide) in list {
  if figure != none { block(sticky: true, prose(say)) + drawn(figure, unit) }
  let lead = if figure == none { prose(say) }
  if wide { par(lead) + par(fitted(working, room)) }
  else if working != none { par(lead + " " + h(0.4em, weak: true) + box(formula(working))) }
  else if lead != none { par(lead) }
}

#let solve(number, question, above) = numbered(number, breakable: question.long, gap: 13pt, {
  stimulus(above)
  par(prose(question.text))
  par[*Answer:* #strong[#question.answer.label #shown(question.answer)]]
  steps(question.steps)
  if question.table != none {
    set text(size: 7.5pt)
    // One cell holds a whole column of figures: a cell for each figure took a third of the key's time.
    let (headers, figures) = question.table
    table(columns: headers.len(), align: right, ..headers.map(strong), ..figures)
  }
  if question.shortcut.len() > 0 {
    block(sticky: true)[*Shortcut*]
    steps(question.shortcut)
  }
  if question.marking.len() > 0 {
    block(stroke: (left: 0.6pt), inset: (left: 5pt, y: 1pt), {
      question.marking.map(each => [#each.label #shown(each) — #text(style: "italic", prose(each.note))]).join(linebreak())
    })
  }
})

#if doc.answers != none {
  set page(footer: footer([#doc.title · Key], page-of-set(<answers>)))
  masthead("Key")
  let (headers, rows, lines) = doc.answers
  let across = rows.first().len() - 1
  set text(size: 8pt)
  let cells = rows.enumerate().map(((i, row)) => {
    if calc.rem(i, lines) == 0 {
      (table.hline(stroke: 0.8pt), table.cell(rowspan: lines, breakable: lines > 20, strong(row.first())))
    }
    row.slice(1).map(cell => [#prose(cell)])
  })
  block(above: 12pt, table(
    columns: (doc.caption-width * 1em, ..(1fr,) * across),
    align: (x, _) => horizon + if x > 0 and lines == 1 { center } else { left },
    inset: (x: 2pt, y: 4pt),
    ..if headers.len() > 0 { (table.header(..headers.map(strong)),) },
    ..cells.flatten(),
  ))
  [#metadata(none) <answers>]
}

#for (index, each) in doc.sets.enumerate() {
  let end = label("end-" + str(index))
  let named = (doc.title, if doc.solutions { "Solutions" } else { "" }, each.caption).filter(part => part != "")
  if doc.two-sided { pagebreak(weak: true, to: "odd") }
  page(columns: if doc.solutions { 2 } else { 1 }, footer: footer(named.join(" · "), page-of-set(end)), {
    counter(page).update(1)
    if doc.solutions {
      set text(size: 8.5pt)
      place(top, scope: "parent", float: true, clearance: 10pt, block(
        width: 100%, stroke: (bottom: 0.6pt), inset: (bottom: 6pt), text(size: 12pt, strong(named.slice(1).join(" · "))),
      ))
      for run in each.runs {
        if run.heading != none { block(above: 15pt, sticky: true, shared(run)) }
        for (i, question) in run.questions.enumerate() {
          solve(run.first + i, question, if run.heading == none { run.stimulus } else { () })
        }
      }
    } else {
      let head = {
        masthead(each.label)
        block(above: 16pt, grid(
          columns: (5fr, 2.2fr, 2.2fr), column-gutter: 10pt, align: bottom,
          blank[Name][#each.name], blank[Roll no.][#each.roll], blank[Date][],
        ))
        if doc.instructions != "" { block(above: 9pt, text(size: 9pt, doc.instructions)) }
        if each.advice != "" { block(above: 9pt, text(size: 9pt, each.advice)) }
        block(above: 9pt, line(length: 100%, stroke: 0.9pt))
      }
      head
      // The first run never leaves the head on a page by itself.
      for run in each.runs {
        ask(run, () => page-height - if run.first == 1 { measure(head, width: 180mm).height } else { 0pt })
      }
    }
    [#metadata(none)#end]
  })
}
