//! Generated `.ops` source, with declarations, blocks, comments and operation strings among the calls.

use fastrand::Rng;

/// A program without diagnostics, of about this many lines.
pub fn program(lines: usize) -> String {
    let mut random = Rng::with_seed(0);
    let mut text = String::from(
        "op circle(x, y, d) as 'A';\nop rect(x, y, w, h) as 'B';\nop fill(colour);\n\
         let _ = 30 as 'a';\nlet _ = 20 as 'b';\n",
    );
    for n in 0..lines / 10 {
        let [x, y, z, earlier] = [1000, 1000, 256, n + 1].map(|limit| random.usize(..limit));
        text += &format!(
            "// Figure {n}.\n\
             let size-{n} = {x}.5;\n\
             def figure-{n}(x, y) {{\n    \
                 let pad = {z};\n    \
                 circle(x, y, size-{n}); rect(x, y, pad, {y});\n\
             }}\n\
             fill([{z}, 64, 0]); fill(\"teal\");\n\
             figure-{earlier}({x}, size-{earlier});\n\
             rect({x}, {y}, {z}, size-{n});\n\
             `AaabBabba`;\n"
        );
    }
    text
}
