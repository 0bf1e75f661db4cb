"""A critical edition for print. One layout model, `Book`, becomes a PDF or LaTeX."""
