use radicand_icons::note::{Block, FormatContext, Position};

use crate::notes::testing::{REGISTRY, read, sketch, write};

const NOTEBOOK: &str = r##"{
 "cells": [
  {
   "cell_type": "markdown",
   "id": "a",
   "metadata": {"tags": []},
   "source": [
    "# Title $\\def\\h{1}$\n",
    "\n",
    "so $$\\h$$\n"
   ]
  },
  {
   "cell_type": "code",
   "id": "b",
   "outputs": [
    {"output_type": "stream", "text": ["10%\r100%\n", "\u001b[31mdone\u001b[0m\n"]},
    {"output_type": "display_data", "data": {"text/latex": "$x$", "text/plain": "x"}},
    {"output_type": "display_data", "data": {"image/png": "AA\nAA", "text/html": "<script>"}}
   ],
   "source": "run()"
  },
  {
   "cell_type": "markdown",
   "id": "c",
   "source": []
  }
 ],
 "metadata": {"x": 1.50},
 "nbformat": 4
}
"##;

#[test]
fn cells_and_outputs_are_shown_and_saved_as_they_were() {
    let note = read("ipynb", NOTEBOOK);
    let blocks: Vec<_> = note.blocks().map(|block| sketch(block.text())).collect();
    assert_eq!(
        blocks,
        [
            "Title ⟨\\def\\h{1}⟩",
            "so⟪\\h⟫",
            "run()",
            "100%\ndone",
            "⟨x⟩",
            "‹image data:image/png;base64,AAAA›",
            ""
        ]
    );
    assert!(note.formulas().all(|(_, formula)| formula.problems().is_empty()));
    assert_eq!(write("ipynb", &note), NOTEBOOK);
    assert_eq!(write("ipynb", &read("rad", &write("rad", &note))), NOTEBOOK);
    assert!(
        write("md", &note)
            .starts_with("# Title $\\def\\h{1}$\n\nso $$\\h$$\n\n```python\nrun()\n```\n")
    );
}

#[test]
fn saving_changes_only_the_edited_cells() {
    let typed = |block| {
        let mut note = read("ipynb", NOTEBOOK);
        note.insert(Position::new(block, 0, 0), &"é\" ".into());
        write("ipynb", &note)
    };
    assert_eq!(typed(1), NOTEBOOK.replace("\"so ", "\"é\\\" so "));
    assert_eq!(typed(2), NOTEBOOK.replace("\"run", "\"é\\\" run"));
    assert_eq!(typed(6), NOTEBOOK.replace("\"source\": []", "\"source\": [\n    \"é\\\" \"\n   ]"));
}

#[test]
fn cells_come_and_go() {
    let mut note = read("ipynb", NOTEBOOK);
    note.splice_blocks(6..6, [Block::paragraph("new".into())]);
    note.splice_blocks(3..6, []);
    note.splice_blocks(0..2, []);
    let saved: serde_json::Value = serde_json::from_str(&write("ipynb", &note)).unwrap();
    assert_eq!(
        saved["cells"],
        serde_json::json!([
            {"cell_type": "code", "id": "b", "outputs": [], "source": "run()"},
            {"cell_type": "markdown", "id": "cell-1", "metadata": {}, "source": ["new"]},
            {"cell_type": "markdown", "id": "c", "source": []},
        ])
    );
}

#[test]
fn other_json_is_refused() {
    let error = FormatContext::new(&REGISTRY).read("ipynb", b"{\n\"worksheets\": []}").unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("the file is not a notebook of format 4: missing field `cells` at line 2")
    );
}
