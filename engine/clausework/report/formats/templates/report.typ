{% macro entries(all) %}
{% for entry in all %}
#entry({{ entry.number | string }}, {{ entry.anchor | string }}, [{{ entry.description }}], [{{ entry.citation }}], {{ entry.citation | length | safe }}
{%- if entry.beside %}, beside: [{{ entry.beside }}]{% endif %}
{%- if entry.breadth %}, breadth: {{ entry.breadth | round(1) | safe }}em{% endif %}
{%- if entry.verdict %}, verdict: [{{ entry.verdict }}]{% endif %}
{%- if entry.calls %}, sticky: true{% endif %}
{%- if entry.is_long %}, breakable: true{% endif %},
{% for line in entry.lines %}
  says({{ line.kind | string }}, {% if line.kind == "rule" %}{{ line.text | string }}{% else %}[{{ line.text }}]{% endif %}),
{% endfor %}
)
{% for call in entry.calls %}
#called[{{ call.title }}][
{{ entries(call.entries) }}]
{% endfor %}
{% endfor %}
{% endmacro %}
{% macro cells(table) %}
({% for head in table.heads %}[{{ head }}], {% endfor %}{% if table.leads_to %}[Page]{% endif %}),
{% for row in table.rows %}
  {% for cell in row %}[{{ cell }}], {% endfor %}{% if table.leads_to %}page-of({{ table.leads_to[loop.index0] | string }}),{% endif %}

{% endfor %}
{% endmacro %}
{% macro parts(all) %}
{% for part in all %}
#heading(level: 2)[{{ part.title }}]
{% for item in part.items %}
- {{ item }}
{% endfor %}
{% if part.table and part.table.kind == "given" %}
#abreast(({% for image in part.images %}({{ image.svg | string }}, [{{ image.title }} #faint[({{ image.citation }})]]), {% endfor %}),
{% for row in part.table.rows %}
  {% for cell in row %}[{{ cell }}], {% endfor %}

{% endfor %}
)
{% elif part.table %}
#tabled({{ part.table.kind | string }}, {{ cells(part.table) }})
{% else %}
{% for image in part.images %}
#pictured({{ image.svg | string }})[{{ image.title }} #faint[({{ image.citation }})]]
{% endfor %}
{% endif %}
{{ entries(part.entries) }}
{% endfor %}
{% endmacro %}
#set document(title: {{ title | string }})

#let faint = text.with(fill: luma(80))
#let small = text.with(size: 0.88em)
#let hairline = 0.3pt + luma(190)

// What is too wide is scaled down. Equations are broken to fit, so for them it is a last resort.
#let fitted(body, width) = context {
  let wide = measure(body).width
  if wide > width { scale(width / wide * 100%, reflow: true, box(width: wide, body)) } else { body }
}
#let badge(status, word) = {
  let (ink, paper, dash) = (
    "pass": (rgb("1a6334"), none, "solid"), "unchecked": (luma(70), none, "dashed"),
  ).at(status, default: (white, rgb("a31515"), "solid"))
  let stroke = (paint: if paper == none { ink } else { paper }, thickness: 0.6pt, dash: dash)
  if word.ends-with("IN PART") {
    (ink, paper) = (rgb("5c3a00"), rgb("ffd98a"))
    stroke = (paint: ink, thickness: 0.5pt, dash: "dashed")
  }
  box(fill: paper, stroke: stroke, inset: (x: 3pt), outset: (y: 2.2pt), text(7.5pt, ink, strong(word)))
}
#let tall(body) = box({
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  body
})
#let lines(..all) = for line in all.pos() {
  block(spacing: 0.55em, layout(size => fitted(tall(line), size.width)))
}
#let says(kind, body) = block(width: 100%, spacing: 0.65em, {
  let flagged = block.with(width: 100%, fill: luma(243), stroke: (left: 1.5pt), inset: (x: 5pt, y: 3pt))
  if kind == "flag" { flagged(small(body)) }
  else if kind == "rule" { flagged(raw(body)) }
  else if kind == "note" { small(faint(body)) }
  else if kind == "ground" { faint(body) }
  else { body }
})
#let entry(number, anchor, description, citation, letters, beside: none, breadth: 21.5em, verdict: none, sticky: false, breakable: false, ..said) = {
  let body = said.pos().join()
  let head = (strong(number), description, beside, align(right, small(faint(citation))))
  let indent = calc.max(2.4em, 0.5em * number.len() + 0.6em)
  block(width: 100%, spacing: 0pt, inset: (top: 3.2pt, bottom: 3.6pt), stroke: (top: hairline), breakable: breakable, sticky: sticky, {
    if anchor != "" [#metadata(none)#label(anchor)]
    let (middle, cited, level) = if beside == none { (0pt, 14em, top) } else { (breadth, calc.max(9.6, calc.min(14, 0.42 * letters)) * 1em, horizon) }
    block(sticky: body != none, spacing: 0pt, grid(columns: (indent, 1fr, middle, cited), column-gutter: (0pt, 4pt, 0pt), align: level, ..head))
    if body != none or verdict != none {
      block(above: 0.65em, inset: (left: indent), if verdict == none { body } else {
        grid(columns: (1fr, auto), column-gutter: 1em, body, verdict)
      })
    }
  })
}
#let called(title, body) = pad(left: 4pt, top: 1.5pt, bottom: 2pt, block(spacing: 0pt, stroke: (left: 1pt + luma(160)), inset: (left: 7pt), {
  set text(size: 8.7pt)
  block(sticky: true, below: 3.5pt, emph(faint(title)))
  body
}))
#let ids = {% if sheets | map(attribute="id") | map("length") | select("gt", 22) | list %}42mm{% else %}auto{% endif %}

#let tabled(kind, heads, ..cells) = context {
  // As wide as the column's longest cell, within bounds.
  let snug(column, most) = calc.min(most.pt(), calc.max(
    ..(heads + cells.pos()).chunks(heads.len()).map(row => measure(row.at(column)).width.pt() + 7.5),
  )) * 1pt
  table(
    columns: if kind == "columns" { heads.len() } else if kind == "checks" {
      (1fr, snug(1, 24mm), snug(2, 26mm), auto, snug(4, 46mm), auto).slice(0, heads.len())
    } else {
      (
        calcs: (ids, 1fr, 1fr, auto, auto, auto), errata: (35mm, 1fr, 2.2fr, auto),
        rows: (auto, ids, 1fr, 1.3fr, 1.05fr, auto, auto), results: (1fr, auto, 25%, 36mm, auto),
      ).at(kind).slice(0, heads.len())
    },
    align: (x, _) => if kind == "calcs" and x > 2 { right } else { left },
    stroke: (_, y) => if y > 0 { (top: hairline) },
    inset: (x, _) => (left: if x > 0 { 7pt } else { 0pt }, right: if kind == "columns" { 7pt } else { 0pt }, y: if kind in ("calcs", "rows") { 3.8pt } else { 2.8pt }),
    table.header(..heads.map(head => small(faint(strong(head))))),
    ..cells,
  )
}
#let page-of(anchor) = context counter(page).at(label(anchor)).first()
#let pictured(svg, caption, zoom: 0.85) = block(breakable: false, width: 100%, layout(size => align(center, {
  let wide = measure(image(bytes(svg), format: "svg")).width
  image(bytes(svg), format: "svg", width: calc.min(wide * zoom, size.width))
  block(above: 4pt, small(caption))
})))
// Each input divides its row in its own way, so that a long symbol or value narrows no other.
#let given(symbol, description, value) = block(width: 100%, breakable: false, stroke: (top: hairline), inset: (y: 2.8pt), layout(size => {
  let indent = 2.3em.to-absolute()
  set par(hanging-indent: indent, leading: 0.4em)
  grid(
    columns: (1fr, calc.min(measure(value).width + 0.1pt, 0.4 * size.width)), column-gutter: 9pt,
    par(box(width: calc.max(indent, measure(symbol).width + 7pt), symbol) + description),
    align(right, value),
  )
}))
// The inputs run down two columns that end level. The sketch heads the first, or stands above both:
// whichever takes less of the page. The whole goes to the next page sooner than break.
#let abreast(pictures, ..cells) = layout(size => {
  let wide = calc.max(0pt, ..pictures.map(each => measure(image(bytes(each.first()), format: "svg")).width))
  let drawn(zoom) = pictures.map(each => pictured(..each, zoom: zoom) + v(5pt)).join()
  let rows = cells.pos().chunks(3).map(row => given(..row))
  let gutter = 16pt
  let flowed(head, left) = {
    let tall(body, width) = measure(body, width: width).height
    let (first, second) = (tall([#head], left), rows.map(row => tall(row, size.width - gutter - left)))
    let count = 0
    for row in rows {
      let is-few = pictures == () and rows.len() <= 6
      if not is-few and first + tall(row, left) >= second.slice(count).sum() { break }
      first += tall(row, left)
      count += 1
    }
    grid(columns: (left, 1fr), column-gutter: gutter, [#head#rows.slice(0, count).join()], [#rows.slice(count).join()])
  }
  let half = (size.width - gutter) / 2
  let left = calc.max(wide * 0.7, calc.min(wide * 0.85, half), size.width * 0.3)
  let ways = (drawn(0.75) + flowed(none, half),)
  if pictures != () and left <= size.width * 0.6 { ways.push(flowed(drawn(0.85), left)) }
  let (height, way) = ways.map(way => (measure(way, width: size.width).height, way)).sorted(key: each => each.first()).first()
  block(breakable: height > 0.8 * size.height, way)
})

{% include "page.typ" %}
#show: page-style
#set par(leading: 0.55em, spacing: 0.7em)
#set block(spacing: 0pt)
#set list(spacing: 0.6em)
#set smartquote(enabled: false)
#show math.equation: set text(font: ("New Computer Modern Math", "Libertinus Serif"), fill: black)
#show link: set text(rgb("14508c"))
#show heading.where(level: 1): it => block(width: 100%, above: 16pt, below: 7pt, sticky: true, inset: (bottom: 5pt), stroke: (bottom: 1pt), text(13pt, it.body))
#show heading.where(level: 2): it => block(above: 11pt, below: 5pt, sticky: true, text(8.5pt, tracking: 0.5pt, upper(it.body)))

#heading[{{ title }}]
#block(width: 100%, fill: luma(243), inset: 7pt)[{{ overall }}]
{{ parts(summary + rows) }}
{% if basis %}
#heading[Basis]
{{ parts(basis) }}
{% endif %}
{% for sheet in sheets %}
#state("calc").update({{ sheet.id | truncate(10, true, "…", 0) | string }})
#pagebreak(weak: true)
#heading[{{ sheet.title }} #h(1fr) {{ sheet.badge }}]#label({{ sheet.anchor | string }})
{% for text in sheet.about %}
#par[{{ text }}]
{% endfor %}
{{ parts(sheet.first + sheet.working) }}
{% endfor %}
