(comment) @comment
(string) @verbatim @atom
[(object) (array)] @separated
(pair key: (string) @key @string) @unordered
; By custom, such a key holds a comment.
(pair key: (string) @_key (#not-match? @_key "^\"(//|#|_?comment)")) @unique
