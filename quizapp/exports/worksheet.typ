#import "figure.typ": drawn
#import "fonts.typ": fonts, maths-font
#import "maths.typ": fitted, formula, sentence

// All text arrives as JSON strings, which Typst shows as they are and never reads as markup.
#let doc = json(bytes(sys.inputs.document))

#set document(title: doc.title)
#let margin = if doc.compact { (x: 11mm, top: 11mm, bottom: 15mm) } else { (x: 15mm, top: 14mm, bottom: 17mm) }
#set page(paper: "a4", margin: margin, footer-descent: 35%)
#set text(font: fonts, size: 10pt, lang: "en", region: "IN")
#set par(leading: 0.6em, spacing: 0.7em)
#set table(stroke: 0.4pt, inset: (x: 3pt, y: 3.5pt))
// Figures and words in a formula match the text around it; the maths font draws the rest.
#show math.equation: set text(
  font: ((name: "Noto Sans", covers: regex("[0-9A-Za-z.,?°%₹+−×÷=<>:/¼-¾⅐-⅞]")), maths-font, "Noto Sans"),
)

// Solutions, and a compact paper, are in two columns.
#let solving = doc.solutions != none
#let narrow = solving or doc.compact
#let body-size = if solving { 8.5pt } else if doc.compact { 9pt } else { 10pt }
#let page-width = 210mm - 2 * margin.x
#let column-width = if narrow { 0.48 * page-width } else { page-width }
#let number-width = doc.number-width * body-size
#let marks-width = if not doc.marked { 0pt } else if solving { 8mm } else if narrow { 7mm } else { 10mm }
// The width between a question's number and its marks, and the length of a figure's unit.
#let room = column-width - number-width - marks-width - 2mm
#let unit = if narrow { 0.62pt } else { 0.75pt }
#let fit(figure) = drawn(figure, calc.min(unit, room / figure.width))
#let gap = if doc.compact { 8pt } else { 11pt }
#let page-height = 297mm - margin.top - margin.bottom
#let prose(pieces) = sentence(pieces, room)

#let shown(option, unit: unit) = if "figure" in option { box(baseline: 100% - 0.8em, drawn(option.figure, calc.min(unit, room / option.figure.width))) } else if option.formula == none { prose(option.text) } else { formula(option.formula) }

#let footer(left, pages) = context text(size: 8pt, grid(
  columns: (1fr, auto), column-gutter: 2em, left, pages(),
))

#let page-of-set(end) = () => [Page #counter(page).get().first() of #counter(page).at(end).first()]

#let blank(label, filled) = grid(
  columns: (auto, 1fr), column-gutter: 4pt, align: bottom, pad(bottom: 2.5pt, label),
  block(width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 2.5pt), strong(filled)),
)

#let masthead(label) = {
  let badge = if label != "" { box(stroke: 0.9pt, inset: (x: 8pt, y: 6pt), radius: 2pt, text(size: 12pt, strong(label))) }
  if doc.formal {
    grid(
      columns: (32mm, 1fr, 32mm), column-gutter: 2mm, align: (left + horizon, center + horizon, right + horizon),
      if doc.logo != none { drawn(doc.logo.first(), doc.logo.last() * 1mm) },
      {
        if doc.school != "" { block(below: 10pt, text(size: 15pt, strong(doc.school))) }
        text(size: if doc.school == "" { 15pt } else { 12.5pt }, strong(doc.title))
      },
      badge,
    )
  } else {
    grid(
      columns: (1fr, auto), column-gutter: 1em, align: (left, right + horizon),
      {
        if doc.school != "" { block(below: 9pt, text(size: 10.5pt, doc.school)) }
        text(size: 15pt, weight: "bold", doc.title)
      },
      badge,
    )
  }
}

// Whatever goes across both columns at the top of a page.
#let spanning(body) = place(top, scope: "parent", float: true, clearance: 10pt, block(width: 100%, body))

#let section-heading(section) = if section != none {
  if section.title != "" {
    block(above: 1.7 * gap, below: 7pt, sticky: true, width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 4pt), grid(
      columns: (1fr, auto), column-gutter: 1em, align: bottom, text(size: 1.1em, strong(section.title)), strong(section.worth),
    ))
  }
  if section.rubric != "" and not solving { block(sticky: true, text(size: 0.92em, emph(section.rubric))) }
}

// The first of an OR pair stays on the page of the second.
#let numbered(question, body, gap: gap) = {
  let marks = if doc.marked { (align(right, strong("[" + question.marks + "]")),) } else { () }
  block(breakable: question.long, above: gap, sticky: question.paired and not question.long and not solving, grid(
    columns: (number-width, 1fr, marks-width).slice(0, 2 + marks.len()), strong(question.number), body, ..marks,
  ))
  if question.paired { block(above: 8pt, sticky: true, width: 100%, align(center)[*OR*]) }
}

#let data-table(rows) = table(
  columns: rows.first().len(), inset: (x: 0.55em, y: 0.45em), stroke: 0.5pt,
  align: (x, _) => horizon + if x == 0 { left } else { right },
  table.header(..rows.first().map(cell => strong(prose(cell)))),
  ..rows.slice(1).map(row => row.map(cell => [#prose(cell)])).flatten(),
)

// Figures that follow one another share a line if it has room. A figure keeps the words above it.
#let stimulus(blocks) = for (i, each) in blocks.enumerate() {
  if "figure" in each { box(fit(each.figure)) + h(8mm, weak: true) }
  else if "say" in each and "figure" in blocks.at(i + 1, default: (:)) { block(sticky: true, prose(each.say)) }
  else if "say" in each { par(prose(each.say)) }
  else {
    // A number cannot wrap, so a table that is too wide gets smaller type.
    block(context {
      let natural = measure(data-table(each.table.slice(1))).width
      set text(size: calc.min(1, 0.85 * (room + marks-width) / natural) * 1em)
      data-table(each.table)
    })
  }
}

#let shared(run) = {
  block(below: 7pt, sticky: true, strong(run.heading))
  pad(left: number-width, stimulus(run.stimulus))
}

#let asking(question) = {
  par(prose(question.text))
  if question.options.len() > 0 {
    // Drawn options share one scale, at which the widest fits beside its letter.
    let widest = calc.max(1, ..question.options.filter(option => "figure" in option).map(option => option.figure.width))
    let shared-unit = calc.min(unit, ((room + 6pt) / question.across - 6pt - 1.7 * body-size) / widest)
    block(above: 7pt, grid(
      columns: (1fr,) * question.across, row-gutter: 6pt, column-gutter: 6pt, align: horizon,
      ..question.options.map(option => par(hanging-indent: 1.7em, box(width: 1.7em, option.label) + shown(option, unit: shared-unit))),
    ))
  }
  if question.space > 0 { block(height: question.space * 1mm, spacing: 0pt) }
  if question.line {
    block(above: 10pt, width: 100%, align(right)[Answer #box(width: 45mm, stroke: (bottom: 0.4pt), height: 1pt)])
  }
}

// `height` is the most that one page can give to the run.
#let ask(run, height) = if run.heading == none {
  for question in run.questions {
    numbered(question, if question.beside {
      grid(columns: (1fr, auto), column-gutter: 4mm, asking(question), fit(run.stimulus.first().figure))
    } else { stimulus(run.stimulus) + asking(question) })
  }
} else {
  let cells = run.questions.map(question => numbered(question, asking(question)))
  context {
    let tall(body) = measure(body, width: column-width).height
    // Questions that must run over get the stimulus again, unless it would leave them no room.
    let repeat = tall(shared(run)) + calc.max(..cells.map(tall)) + 11pt < page-height
    let whole = grid(
      columns: 1fr, row-gutter: gap,
      if repeat { grid.header(shared(run)) } else { shared(run) },
      ..cells.zip(run.questions).map(((cell, question)) => grid.cell(breakable: question.long, cell)),
    )
    block(above: gap + 5pt, below: gap + 5pt, breakable: tall(whole) + 16pt > height(), whole)
  }
}

// A line of working, with what it earns in the margin beside its end.
#let earning(marks, body) = if marks == "" { body } else {
  block(width: 100%, body + place(bottom + right, dx: marks-width, marks))
}

#let steps(list) = for (say, figure, working, wide, marks) in list {
  earning(marks, {
    if figure != none { block(sticky: true, prose(say)) + fit(figure) }
    let lead = if figure == none { prose(say) }
    if wide { par(lead) + par(fitted(working, room)) }
    else if working != none { par(lead + " " + h(0.4em, weak: true) + box(formula(working))) }
    else if lead != none { par(lead) }
  })
}

#let solve(question, above) = numbered(question, gap: 13pt, {
  stimulus(above)
  par(prose(question.text))
  let answer = earning(question.answer-marks, par[*Answer:* #strong[#question.answer.label #shown(question.answer)]])
  if question.steps.any(step => step.last() != "") { steps(question.steps) + answer } else { answer + steps(question.steps) }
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
  for note in doc.notes { block(above: 8pt, text(size: 9pt, note)) }
  [#metadata(none) <answers>]
}

#for (index, each) in doc.sets.enumerate() {
  let end = label("end-" + str(index))
  let named = (doc.title, if solving { doc.solutions } else { "" }, each.caption).filter(part => part != "")
  if doc.two-sided { pagebreak(weak: true, to: "odd") }
  page(columns: if narrow { 2 } else { 1 }, footer: footer(named.join(" · "), page-of-set(end)), {
    counter(page).update(1)
    if solving {
      set text(size: body-size)
      spanning(block(
        width: 100%, stroke: (bottom: 0.6pt), inset: (bottom: 6pt), text(size: 12pt, strong(named.slice(1).join(" · "))),
      ))
      for run in each.runs {
        section-heading(run.section)
        if run.heading != none { block(above: 15pt, sticky: true, shared(run)) }
        for question in run.questions { solve(question, if run.heading == none { run.stimulus } else { () }) }
      }
    } else {
      let head = {
        set text(size: 10pt)
        masthead(each.label)
        if doc.facts != ("", "") { block(above: 10pt, strong(grid(columns: (1fr, auto), ..doc.facts))) }
        block(above: 16pt, grid(
          columns: (5fr, 2.2fr, 2.2fr), column-gutter: 10pt, align: bottom,
          blank[Name][#each.name], blank[Roll no.][#each.roll], blank[Date][],
        ))
        if doc.instructions != "" { block(above: 9pt, text(size: 9pt, doc.instructions)) }
        if each.advice != "" { block(above: 9pt, text(size: 9pt, each.advice)) }
        block(above: 9pt, line(length: 100%, stroke: 0.9pt))
      }
      if doc.compact { spanning(head) } else { head }
      set text(size: body-size)
      // The first run never leaves the head on a page by itself.
      for (i, run) in each.runs.enumerate() {
        section-heading(run.section)
        let above() = measure(if i == 0 { head } + section-heading(run.section), width: page-width).height
        ask(run, () => page-height - above())
      }
    }
    [#metadata(none)#end]
  })
}
