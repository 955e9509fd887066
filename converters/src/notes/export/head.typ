#set text(size: 11pt)
#set par(justify: true)
#set table(stroke: none)
#show link: set text(fill: rgb("#1f4e8c"))
#show raw.where(block: true): block.with(width: 100%, fill: luma(246), inset: 8pt, radius: 3pt)
#let numbered(number, equation) = grid(columns: (1fr, auto), align: horizon, equation, [(#number)])
#let code(body) = { set smartquote(enabled: false); text(0.8em, font: "DejaVu Sans Mono", body) }
#let callout(tone, body) = block(width: 100%, stroke: (left: 2pt + tone), fill: tone.lighten(94%), inset: 9pt, body)
#let heading-of-box(tone, body) = block(sticky: true, text(fill: tone, strong(body)))
#let caption(body) = align(center, text(0.92em, body))
#let missing(body) = box(stroke: 0.5pt + luma(190), inset: 4pt, radius: 3pt, emph(body))

