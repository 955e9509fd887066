//! Typesetting of expressions and text into boxes, and the ports that draw them.
