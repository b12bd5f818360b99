// The look of a handout. printer.py sets `given` before this, and puts the worksheet after it.
// Each block holds the space above it, so heights simply add up.
#let rule = 0.5pt + luma(140)
#let gap = box(width: 1fr, height: 8mm, stroke: (bottom: rule))
#let text-width() = page.width - 32mm
#let text-height() = page.height - 28mm

#set document(title: given.title)
#set page(paper: given.paper, margin: (x: 16mm, y: 14mm), numbering: "1 / 1")
#set text(size: given.size * 1pt, lang: "en")
#set par(leading: 0.55em, spacing: 0.85em)
#set table(stroke: rule, inset: (x: 6pt, y: 4pt))
#show table: set align(left)
#show figure: set block(breakable: true)
#show math.equation.where(block: true): set block(spacing: 0.85em)
#show raw.where(block: true): it => block(width: 100%, fill: luma(246), inset: 5pt, it)

// The kinds of block.
#let spaced(above, body) = block(width: 100%, spacing: 0pt, inset: (top: above), body)
#let bare = spaced.with(0pt)
#let plain = spaced.with(0.85em)
#let centred(body) = plain(align(center, body))
#let section = spaced.with(1.25em)
#let question = spaced.with(1.15em)
#let room(body) = bare(pad(bottom: 1mm, body))
#let worked(body) = spaced(0.5em, block(
  width: 100%, inset: (left: 8pt, y: 0.3em), stroke: (left: 2pt + rgb("#009e73")), body,
))
#let title(body) = bare({
  show heading: set text(size: 17pt)
  let points = [#if given.answers [*Worked key* ·] #given.points points]
  grid(columns: (1fr, auto), align: bottom, body, points)
  if not given.answers {
    v(1mm, weak: true)
    grid(columns: (1fr, 1fr), column-gutter: 8mm, ..range(4).map(_ => [Name #gap]))
    v(1mm)
  }
})

// Room to write.
#show table.cell: it => if it.y > 0 and it.body == [] { box(width: 32mm, height: 10.3mm) } else { it }
#let ruled(count) = stack(..range(count).map(_ => block(width: 100%, gap)))
#let blanks(room, ..labels) = block(width: 100%, inset: (top: room), {
  let row = labels.pos().map(label => [#label #gap])
  if row.len() == 1 { row.insert(0, []) }
  grid(columns: (1fr,) * calc.min(row.len(), 4), column-gutter: 5mm, ..row)
})
#let spare-page = align(center, text(fill: luma(110))[Room for working])
#let axes = align(center, rect(width: 120mm, height: 56mm, stroke: (left: 0.8pt, bottom: 0.8pt)))
// A box to tick for each option, in as many columns as fit.
#let options(..listed) = context {
  let tick = box(width: 3.2mm, height: 3.2mm, baseline: 0.5mm, stroke: 0.6pt)
  let items = listed.pos().map(option => par(hanging-indent: 5mm)[#tick#h(1.8mm)#option])
  let widest = calc.max(..items.map(item => measure(item).width)) + 5mm
  let columns = (items.len(), 2, 1).find(count => count == 1 or count * widest < text-width())
  grid(columns: (1fr,) * columns, row-gutter: 0.7em, ..items)
}

// Pictures are printed at a share of their own size, or less if they would not fit.
#let fitted(path, alt, scale: given.scale, widest: 1) = {
  let (width, height) = measure(std.image(path))
  let limit = calc.min(scale, widest * text-width() / width, 0.6 * text-height() / height)
  std.image(path, width: limit * width, alt: alt)
}
#let picture(path, alt) = context align(center, fitted(path, alt))
#let still(path, caption) = context {
  let shown = fitted(path, caption)
  let words = text(size: 9pt, caption)
  if measure(shown).width < 0.74 * text-width() {
    grid(columns: (auto, 1fr), gutter: 3mm, align: horizon, shown, words)
  } else {
    stack(spacing: 1.5mm, align(center, shown), words)
  }
}
// pandoc writes an image in the text with this name.
#let image(path, alt: "", ..sizes) = context box(fitted(path, alt, scale: 0.75, widest: 0.7))
#let described(words, formula) = {
  set math.equation(alt: words)
  formula
}
#let horizontalrule = line(length: 100%, stroke: rule)
#let divider() = horizontalrule

// What printer.py asks: how tall a block is, and then on which page it was printed.
#let report-height(body) = context [
  #metadata(measure(body, width: text-width()).height / text-height()) <height>
]
#let report-page(runs-on, body) = block(width: 100%, spacing: 0pt, breakable: runs-on, {
  place(context [#metadata(here().page()) <page>])
  body
})

// A spoiler that was moved to a later page, and the pointer that it left behind.
// Their heights are those in pagination.py.
#let boxed(..arguments) = block(
  width: 100%, spacing: 0pt, outset: (x: 3mm), stroke: (x: 2pt + luma(140)), ..arguments,
)
#let box-title(words) = context boxed(height: 0.035 * text-height(), align(bottom, strong(words)))
#let pointer(words) = context block(
  height: 0.04 * text-height(),
  align(bottom, block(width: 100%, stroke: rule, inset: 5pt, emph(words))),
)
