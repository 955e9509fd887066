#set text(size: 11pt)
#set par(justify: true)
#set table(stroke: none)
#show link: set text(fill: rgb("#1f4e8c"))
#show raw.where(block: true): block.with(width: 100%, fill: luma(246), inset: 8pt, radius: 3pt)
#let numbered(number, equation) = grid(columns: (1fr, auto), align: horizon, equation, [(#number)])
#let code(body) = { set smartquote(enabled: false); text(0.8em, font: "DejaVu Sans Mono", body) }
#let callout = block.with(width: 100%, stroke: (left: 2pt + luma(180)), inset: (left: 10pt, y: 4pt))

