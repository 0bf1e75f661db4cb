// Draws pages that are already laid out. All text comes as JSON strings, which are never evaluated.
#let book = json(bytes(sys.inputs.book))

#set document(title: book.title)
#set page(width: book.width * 1pt, height: book.height * 1pt, margin: 0pt)
#set text(
  lang: "en",
  fallback: false,
  features: (rlig: 0), // by which EB Garamond would raise the 2 of x^2
  overhang: false,
  cjk-latin-spacing: none,
  top-edge: "baseline",
  bottom-edge: "baseline",
)
#show heading: none

#let styles = book.styles.map(((family, style, weight, size, kerning)) => text.with(
  font: family,
  style: style,
  weight: weight,
  size: size * 1pt,
  kerning: kerning,
))
#let at(x, y, body) = place(top + left, dx: x * 1pt, dy: y * 1pt, body)

#for sheet in book.sheets {
  page({
    for (y, level, title) in sheet.bookmarks {
      at(0, y, heading(level: level, title))
    }
    for (x, y, style, tracking, opens, piece) in sheet.pieces {
      // Typst trims a Chinese bracket that begins a line, so there an empty box begins it.
      at(x, y, if opens { box() } + styles.at(style)(tracking: tracking * 1pt, piece))
    }
    for (x, y, width, height) in sheet.rules {
      at(x, y, rect(width: width * 1pt, height: height * 1pt, fill: black))
    }
  })
}
